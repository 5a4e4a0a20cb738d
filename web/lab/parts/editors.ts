/** A lab's editors: of its model, of its own step, and of its second run's step. */
import type { Statement } from "../../engine/description.ts";
import { ModelError } from "../../engine/errors.ts";
import type { Settings, Step } from "../../engine/types.ts";
import { formatNumber } from "../../plots/format.ts";
import { comparedPatch, comparedSettings } from "../../state/state.ts";
import type { Lab } from "../api.ts";
import type { Driver } from "../running/driver.ts";
import { Editor, type Margin, type Source } from "./editor.ts";

const MOST_SPOKEN = 50;
/** In a quicker step the values come all at once. */
const LEAST_REVEAL_MS = 600;

function byLine<T extends { line: number }>(items: T[]): [number, T[]][] {
  const lines = new Map<number, T[]>();
  for (const item of items) lines.set(item.line, [...(lines.get(item.line) ?? []), item]);
  return [...lines];
}

function spoken(readings: [line: number, words: string][]): string {
  const first = readings.slice(0, MOST_SPOKEN);
  return first.map(([line, words]) => `Line ${line}: ${words}.`).join(" ");
}

/** The roles of the statements that begin on each line. */
function roleMargin(statements: Statement[]): Margin {
  const lines = byLine(statements).map(
    ([line, all]) => [line, [...new Set(all.map(({ role }) => role))]] as const,
  );
  return {
    notes: new Map(lines.map(([line, roles]) => [line, { role: roles[1] ? "several" : roles[0] }])),
    spoken: spoken(lines.map(([line, roles]) => [line, roles.join()])),
  };
}

type Lines = NonNullable<Step["lines"]>;

function valueText({ values, length, logical }: Lines[number]): string {
  const cells = values.map((value) => {
    if (value === null || Number.isNaN(value)) return logical ? "NA" : "NaN";
    if (logical) return value ? "TRUE" : "FALSE";
    if (!Number.isFinite(value)) return value > 0 ? "Inf" : "−Inf";
    // A number that was typed, or counted, needs no trailing zeros.
    const isShort = Number(value.toPrecision(3)) === value && Math.abs(value) >= 1e-4;
    return isShort && Math.abs(value) < 1e9 ? String(value).replace("-", "−") : formatNumber(value);
  });
  return cells.join(", ") + (length > values.length ? ", …" : "") || "empty";
}

function valueMargin(lines: Lines, stepMs = 0): Margin {
  const notes = byLine(lines).map(([line, all]) => {
    const times = Math.max(...all.map((each) => each.times));
    // On a line that ran many times, the last condition need not have led to the last value.
    return [line, { times, value: all.map(valueText).join(times > 1 ? "; " : " → ") }] as const;
  });
  const readings = notes.map(([line, { times, value }]): [number, string] => [
    line,
    times > 1 ? `ran ${times} times, last ${value}` : value,
  ]);
  const isStill = matchMedia("(prefers-reduced-motion: reduce)").matches;
  return {
    notes: new Map(notes),
    spoken: spoken(readings),
    revealMs: stepMs < LEAST_REVEAL_MS || isStill ? 0 : 0.75 * stepMs,
  };
}

type Kind = "model" | "step" | "secondStep";

export class Editors {
  readonly #sources: Record<Kind, Source>;
  /** Each is made when it is first shown, as most never are. */
  readonly #made = new Map<Kind, Editor>();

  constructor(
    private readonly lab: Lab,
    private readonly driver: Driver,
  ) {
    const { store } = lab;
    const columns = (): string[] => Object.keys(store.state.data);
    const model: Source = {
      name: "model",
      label: "Model",
      placeholder: "y ~ dnorm(mu, 1)\nmu ~ dnorm(0, 10)",
      read: () => store.state.model,
      write: (text) => store.patch({ model: text }),
      known: () => ({ columns: columns() }),
    };
    const stepOf = (settings: () => Settings): Omit<Source, "name" | "label" | "write"> => ({
      placeholder: "# R code, whose last value is the next point\ncurrent",
      read: () => String(settings().step ?? this.#usual?.text ?? ""),
      known: () => ({
        columns: columns(),
        step: this.#usual ?? { text: "", functions: [], names: [] },
      }),
    });
    const step: Source = {
      ...stepOf(() => store.state.settings),
      name: "step",
      label: "Your step, in R",
      write: (text) => store.patch({ settings: { step: text } }),
    };
    const secondStep: Source = {
      ...stepOf(() => comparedSettings(store.state.settings, store.state.compare ?? {})),
      name: "compare.step",
      label: "The second run's step, in R",
      write: (text) => store.patch(comparedPatch(store.state, { step: text })),
    };
    this.#sources = { model, step, secondStep };
  }

  #editor(kind: Kind): Editor {
    const editor = this.#made.get(kind) ?? new Editor(this.#sources[kind], this.lab.signal);
    this.#made.set(kind, editor);
    return editor;
  }

  get #usual() {
    return this.driver.model?.outline.usualStep;
  }

  #mistakeIn(source: ModelError["source"]): ModelError | undefined {
    const { failure } = this.driver;
    return failure instanceof ModelError && failure.source === source ? failure : undefined;
  }

  /** This and the next two bring an editor up to date, and return it. */
  model(): HTMLElement {
    const { model } = this.driver;
    const isRead = model?.text === this.lab.store.state.model;
    const statements = isRead ? model.outline.description.statements : [];
    return this.#editor("model").update(roleMargin(statements), this.#mistakeIn("model"));
  }

  step(): HTMLElement {
    const margin = valueMargin(this.driver.lines, this.lab.stepMs);
    return this.#editor("step").update(margin, this.#mistakeIn("step"));
  }

  secondStep(): HTMLElement {
    return this.#editor("secondStep").update();
  }

  commit(): void {
    for (const editor of this.#made.values()) editor.commit();
  }

  pointAt(mistake: ModelError): void {
    this.#editor(mistake.source).pointAt(mistake);
  }
}
