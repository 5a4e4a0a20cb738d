/**
 * An editable text, coloured and completed by prism-code-editor. A copy behind it has a note beside
 * each line, and marks a mistake.
 */
import { createEditor } from "prism-code-editor";
import { autoComplete, strictFilter } from "prism-code-editor/autocomplete";
import { cursorPosition } from "prism-code-editor/cursor";
import { readCatalog } from "../../engine/catalog.ts";
import type { Catalog } from "../../engine/description.ts";
import type { ModelError } from "../../engine/errors.ts";
import { loadEngine } from "../../engine/load.ts";
import { formatCount } from "../../plots/format.ts";
import { type Child, h, setProse, setText } from "../../ui/dom.ts";
import { type Known, knownTo, LANGUAGE } from "./language.ts";
import { manualLink } from "./manual-link.ts";

/** Half-typed text is nearly always a mistake, so it isn't run until the typing pauses. */
const TYPING_PAUSE_MS = 300;
const MOST_MARKED_LINES = 400;

/** A text of the lab's state. */
export interface Source {
  /** Its name among the controls. */
  name: string;
  label: string;
  placeholder: string;
  read(): string;
  write(text: string): void;
  known: Known;
}

/** What stands beside the lines, which are counted from 1. */
export interface Margin {
  notes: Map<number, { role: string } | { value: string; times: number }>;
  /** The same for a screen reader. */
  spoken: string;
  /** The time over which the notes appear, from the top down. */
  revealMs?: number;
}

const NO_MARGIN: Margin = { notes: new Map(), spoken: "" };

function markedLine(line: string, offset: number, mistake?: ModelError): Child[] {
  const start = (mistake?.start ?? -1) - offset;
  if (!mistake || mistake.end === 0 || start < 0 || start > line.length) return [line];
  const end = Math.max(start + 1, mistake.end - offset);
  return [line.slice(0, start), h("mark", {}, line.slice(start, end) || " "), line.slice(end)];
}

export class Editor {
  readonly #code = createEditor(
    undefined,
    { language: LANGUAGE, value: "", lineNumbers: false, wordWrap: true },
    cursorPosition(),
    autoComplete({ filter: strictFilter }),
  );
  readonly #field = this.#code.textarea;
  readonly #copy = h("div", { class: "editor-copy", "aria-hidden": "true" });
  readonly #reading = h("p", { hidden: true });
  readonly #mistake = h("p", { class: "mistake" });
  readonly #element = h(
    "div",
    {},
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
    private readonly source: Source,
    signal: AbortSignal,
  ) {
    let catalog: Catalog | undefined;
    knownTo.set(this.#code, () => ({ ...source.known(), catalog }));
    // Where the engine can't load, the lab says so itself.
    const learn = async (): Promise<void> => {
      catalog = await loadEngine().then(readCatalog, () => undefined);
    };
    this.#field.addEventListener("focus", learn, { once: true });
    this.#element.dataset.control = source.name;
    this.#element.append(manualLink(`editor of the ${source.name}`) ?? "");
    this.#reading.id = `${source.name}-reading`;
    this.#mistake.id = `${source.name}-mistake`;
    const attributes = {
      "aria-label": source.label,
      "aria-describedby": `${this.#mistake.id} ${this.#reading.id}`,
      autocorrect: "off",
      placeholder: source.placeholder,
    };
    for (const [name, value] of Object.entries(attributes)) this.#field.setAttribute(name, value);
    // The library's Escape drops the focus, which would lose a keyboard user's place.
    this.#code.keyCommandMap.Escape = undefined;
    this.#field.addEventListener("input", () => {
      clearTimeout(this.#timer);
      this.#timer = setTimeout(() => this.commit(), TYPING_PAUSE_MS);
      this.#drawCopy(NO_MARGIN);
    });
    // The list is in the page only while it is open.
    this.#code.on("selectionChange", () =>
      this.#element.querySelector("[role=listbox]")?.setAttribute("aria-label", "Names"),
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
    this.source.write(this.#stored);
  }

  update(margin = NO_MARGIN, mistake?: ModelError): HTMLElement {
    const text = this.source.read();
    if (text !== this.#stored) {
      clearTimeout(this.#timer);
      this.#timer = undefined;
      this.#stored = text;
      this.#code.setOptions({ value: text });
    }
    if (this.#timer !== undefined) return this.#element;

    setText(this.#reading, margin.spoken);
    setProse(this.#mistake, mistake?.message ?? "");
    this.#field.setAttribute("aria-invalid", String(mistake !== undefined));
    this.#drawCopy(margin, mistake);
    return this.#element;
  }

  pointAt({ start, end }: ModelError): void {
    this.#field.focus();
    this.#field.setSelectionRange(start, end);
  }

  #drawCopy({ notes, revealMs = 0 }: Margin, mistake?: ModelError): void {
    const text = this.#timer === undefined ? this.source.read() : this.#field.value;
    const key = JSON.stringify([text, [...notes], mistake?.start, mistake?.end]);
    if (key === this.#drawn) return;
    this.#drawn = key;

    const all = text.split("\n");
    const lines = all.slice(0, MOST_MARKED_LINES);
    if (all.length > lines.length) lines.push(all.slice(lines.length).join("\n"));
    let offset = 0;
    const rows = lines.map((line, i) => {
      const note = notes.get(i + 1);
      const attributes = { "data-line": i + 1, "data-role": note && "role" in note && note.role };
      const row = h("div", attributes, ...markedLine(line, offset, mistake));
      if (note && "value" in note) {
        const count = note.times > 1 && h("small", {}, `${formatCount(note.times)}×`);
        const value = h("span", { class: "line-value" }, h("span", {}, count, note.value));
        row.append(value);
        const delay = (revealMs * [...notes.keys()].indexOf(i + 1)) / notes.size;
        if (revealMs)
          value.animate({ opacity: [0, 1] }, { delay, duration: 150, fill: "backwards" });
      }
      offset += line.length + 1;
      return row;
    });
    this.#copy.replaceChildren(...rows);
  }
}
