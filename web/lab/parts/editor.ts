/**
 * The editable model text, coloured and completed by prism-code-editor. A copy behind it shows how
 * each line was read, and marks a mistake.
 */
import { createEditor } from "prism-code-editor";
import { autoComplete, strictFilter } from "prism-code-editor/autocomplete";
import { cursorPosition } from "prism-code-editor/cursor";
import { readCatalog } from "../../engine/catalog.ts";
import type { Catalog, Statement } from "../../engine/description.ts";
import { ModelError } from "../../engine/errors.ts";
import { loadEngine } from "../../engine/load.ts";
import type { Store } from "../../state/store.ts";
import { type Child, h, setProse, setText } from "../../ui/dom.ts";
import type { ModelText } from "../controls/model-text.ts";
import { knownTo, LANGUAGE } from "./language.ts";

/** Half-typed text is nearly always a mistake, so it isn't run until the typing pauses. */
const TYPING_PAUSE_MS = 300;
const MOST_MARKED_LINES = 400;

/** The roles of the statements that begin on each line, counted from 1. */
function rolesByLine(statements: Statement[]): Map<number, string[]> {
  const roles = new Map<number, string[]>();
  for (const { line, role } of statements) {
    roles.set(line, [...new Set([...(roles.get(line) ?? []), role])]);
  }
  return roles;
}

function markedLine(line: string, offset: number, mistake?: ModelError): Child[] {
  const start = (mistake?.start ?? -1) - offset;
  if (!mistake || mistake.end === 0 || start < 0 || start > line.length) return [line];
  const end = Math.max(start + 1, mistake.end - offset);
  return [line.slice(0, start), h("mark", {}, line.slice(start, end) || " "), line.slice(end)];
}

const FIELD = {
  "aria-label": "Model",
  "aria-describedby": "model-mistake model-reading",
  autocorrect: "off",
  placeholder: "y ~ dnorm(mu, 1)\nmu ~ dnorm(0, 10)",
};

export class Editor {
  readonly #code = createEditor(
    undefined,
    { language: LANGUAGE, value: "", lineNumbers: false, wordWrap: true },
    cursorPosition(),
    autoComplete({ filter: strictFilter }),
  );
  readonly #field = this.#code.textarea;
  readonly #copy = h("div", { class: "editor-copy", "aria-hidden": "true" });
  readonly #reading = h("p", { id: "model-reading", hidden: true });
  readonly #mistake = h("p", { id: "model-mistake", class: "mistake" });
  readonly element = h(
    "div",
    { "data-control": "model" },
    h(
      "div",
      { class: "editor" },
      h("div", { class: "editor-text" }, this.#copy, this.#code.container),
    ),
    this.#reading,
    this.#mistake,
  );
  #timer: ReturnType<typeof setTimeout> | undefined;
  /** The state's text when it was last put in the field, which gives every line end as \n. */
  #stored: string | undefined;
  #drawn = "";

  constructor(
    private readonly store: Store,
    signal: AbortSignal,
  ) {
    let catalog: Catalog | undefined;
    knownTo.set(this.#code, () => ({ columns: Object.keys(store.state.data), catalog }));
    // Where the engine can't load, the lab says so itself.
    const learn = async (): Promise<void> => {
      catalog = await loadEngine().then(readCatalog, () => undefined);
    };
    this.#field.addEventListener("focus", learn, { once: true });
    for (const [name, value] of Object.entries(FIELD)) this.#field.setAttribute(name, value);
    // The library's Escape drops the focus, which would lose a keyboard user's place.
    this.#code.keyCommandMap.Escape = undefined;
    this.#field.addEventListener("input", () => {
      clearTimeout(this.#timer);
      this.#timer = setTimeout(() => this.commit(), TYPING_PAUSE_MS);
      this.#drawCopy(new Map());
    });
    // The list is in the page only while it is open.
    this.#code.on("selectionChange", () =>
      this.element.querySelector("[role=listbox]")?.setAttribute("aria-label", "Names"),
    );
    for (const type of ["change", "blur"]) this.#field.addEventListener(type, () => this.commit());
    signal.addEventListener("abort", () => this.commit());
  }

  /** Puts whatever has been typed into the state, without waiting for the pause. */
  commit(): void {
    if (this.#timer === undefined) return;
    clearTimeout(this.#timer);
    this.#timer = undefined;
    this.#stored = this.#field.value;
    this.store.patch({ model: this.#stored });
  }

  update(model: ModelText | undefined, failure: Error | undefined): void {
    const { model: text } = this.store.state;
    if (text !== this.#stored) {
      clearTimeout(this.#timer);
      this.#timer = undefined;
      this.#stored = text;
      this.#code.setOptions({ value: text });
    }
    if (this.#timer !== undefined) return;

    const mistake = failure instanceof ModelError ? failure : undefined;
    const roles = rolesByLine(model?.text === text ? model.outline.description.statements : []);
    const readings = [...roles].slice(0, 50).map(([line, role]) => `Line ${line}: ${role}.`);
    setText(this.#reading, readings.join(" "));
    setProse(this.#mistake, mistake?.message ?? "");
    this.#field.setAttribute("aria-invalid", String(mistake !== undefined));
    this.#drawCopy(roles, mistake);
  }

  pointAt({ start, end }: ModelError): void {
    this.#field.focus();
    this.#field.setSelectionRange(start, end);
  }

  #drawCopy(roles: Map<number, string[]>, mistake?: ModelError): void {
    const text = this.#timer === undefined ? this.store.state.model : this.#field.value;
    const key = JSON.stringify([text, [...roles], mistake?.start, mistake?.end]);
    if (key === this.#drawn) return;
    this.#drawn = key;

    const all = text.split("\n");
    const lines = all.slice(0, MOST_MARKED_LINES);
    if (all.length > lines.length) lines.push(all.slice(lines.length).join("\n"));
    let offset = 0;
    const rows = lines.map((line, i) => {
      const role = roles.get(i + 1);
      const attributes = {
        "data-line": i + 1,
        "data-role": role && (role[1] ? "several" : role[0]),
      };
      const row = h("div", attributes, ...markedLine(line, offset, mistake));
      offset += line.length + 1;
      return row;
    });
    this.#copy.replaceChildren(...rows);
  }
}
