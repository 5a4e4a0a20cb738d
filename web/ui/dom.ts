/** Builds elements without parsing markup, so that text always stays text. */

export type Child = Node | string | false | null | undefined;

type Attributes = Record<string, string | number | boolean | undefined | ((event: Event) => void)>;

/** `h("button", { class: "quiet", onclick: go }, "Go")`. A false attribute is left out. */
export function h<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  attributes: Attributes = {},
  ...children: Child[]
): HTMLElementTagNameMap[Tag] {
  const element = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === "function") element.addEventListener(name.slice("on".length), value);
    else if (value === true) element.setAttribute(name, "");
    else if (value !== false && value !== undefined) element.setAttribute(name, String(value));
  }
  element.append(...children.filter((child): child is Node | string => Boolean(child)));
  return element;
}

/** A message with its `quoted` parts set as code. */
export function prose(text: string): Child[] {
  return text.split(/`([^`]*)`/).map((part, i) => (i % 2 ? h("code", {}, part) : part));
}

/** Leaves equal text alone, so that it costs no layout and screen readers don't repeat it. */
export function setText(element: Element, text: string): void {
  if (element.textContent !== text) element.textContent = text;
}

/** Makes `children` the element's own, moving none that is in place: a move would end a drag. */
export function setChildren(parent: Element, children: readonly Element[]): void {
  const wanted = new Set(children);
  for (const child of [...parent.children]) if (!wanted.has(child)) child.remove();
  for (const [i, child] of children.entries()) {
    if (parent.children[i] !== child) parent.insertBefore(child, parent.children[i] ?? null);
  }
}

/** A hidden field that asks for a file when it is clicked. */
export function filePicker(use: (file: File) => void, accept?: string): HTMLInputElement {
  const picker = h("input", { type: "file", accept, hidden: true });
  picker.addEventListener("change", () => {
    const [file] = picker.files ?? [];
    // The same file, once corrected, can then be chosen again.
    picker.value = "";
    if (file) use(file);
  });
  return picker;
}

export function download(name: string, content: Blob): void {
  const href = URL.createObjectURL(content);
  h("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

const shownProse = new WeakMap<Element, string>();

/** Like `setText`, for a message with `quoted` parts. */
export function setProse(element: Element, text: string): void {
  if (shownProse.get(element) === text) return;
  shownProse.set(element, text);
  element.replaceChildren(...h("span", {}, ...prose(text)).childNodes);
}

/** Gives an element `count` children, and keeps those that it has. */
export function resize(
  parent: Element,
  count: number,
  make: (index: number) => Element,
): Element[] {
  while (parent.children.length > count) parent.lastElementChild?.remove();
  while (parent.children.length < count) parent.append(make(parent.children.length));
  return [...parent.children];
}
