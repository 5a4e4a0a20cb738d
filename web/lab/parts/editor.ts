/** The editable model text. A copy behind it shows how each line was read, and marks a mistake. */
import type { Statement } from "../../engine/description.ts";
import { ModelError } from "../../engine/errors.ts";
import type { Store } from "../../state/store.ts";
import { type Child, h, setProse, setText } from "../../ui/dom.ts";
import type { ModelText } from "../controls/model-text.ts";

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

export class Editor {
  readonly #field = h("textarea", {
    "aria-label": "Model",
    "aria-describedby": "model-mistake model-reading",
    spellcheck: "false",
    autocapitalize: "off",
    autocomplete: "off",
    autocorrect: "off",
    placeholder: "y ~ dnorm(mu, 1)\nmu ~ dnorm(0, 10)",
  });
  readonly #copy = h("div", { class: "editor-copy", "aria-hidden": "true" });
  readonly #reading = h("p", { id: "model-reading", hidden: true });
  readonly #mistake = h("p", { id: "model-mistake", class: "mistake" });
  readonly element = h(
    "div",
    { "data-control": "model" },
    h("div", { class: "editor" }, h("div", { class: "editor-text" }, this.#copy, this.#field)),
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
    this.#field.addEventListener("input", () => {
      clearTimeout(this.#timer);
      this.#timer = setTimeout(() => this.commit(), TYPING_PAUSE_MS);
      this.#drawCopy(new Map());
    });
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
      this.#field.value = text;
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
