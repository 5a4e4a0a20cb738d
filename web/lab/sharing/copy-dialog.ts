/** Shows text to copy. It is always on view, since a sandboxed page may not use the clipboard. */
import { h } from "../../ui/dom.ts";
import type { Lab } from "../api.ts";

export interface Snippet {
  label: string;
  text: string;
  hint: string;
}

async function copy(field: HTMLTextAreaElement, status: HTMLElement): Promise<void> {
  field.select();
  try {
    await navigator.clipboard.writeText(field.value);
    status.textContent = "Copied.";
  } catch {
    status.textContent = document.execCommand("copy") ? "Copied." : "Press Ctrl+C or ⌘C to copy.";
  }
}

/** The first snippet is copied at once. */
export function showToCopy(lab: Lab, title: string, snippets: Snippet[], warning?: string): void {
  const parts = snippets.map(({ label, text, hint }) => {
    const field = h("textarea", { readonly: true, rows: 4, spellcheck: "false" }, text);
    const status = h("span", { class: "hint", role: "status" });
    const button = h("button", { class: "primary", onclick: () => copy(field, status) }, "Copy");
    const box = h(
      "div",
      { class: "stack" },
      h("label", { class: "stack" }, h("strong", {}, label), field),
      h("p", { class: "hint" }, hint),
      h("div", { class: "row" }, button, status),
    );
    return { box, button };
  });
  const dialog = h(
    "dialog",
    { class: "share", "aria-label": title, onclose: () => dialog.remove() },
    h(
      "div",
      { class: "stack" },
      warning && h("p", { class: "warning" }, warning),
      ...parts.map(({ box }) => box),
      h("button", { class: "quiet", onclick: () => dialog.close() }, "Close"),
    ),
  );
  lab.root.append(dialog);
  dialog.showModal();
  parts[0].button.click();
}
