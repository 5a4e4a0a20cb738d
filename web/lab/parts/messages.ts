/** What a lab says in words: why it can't run, why a run can't be trusted, and what it assumed. */
import { ModelError, toError } from "../../engine/errors.ts";
import { withoutTerms } from "../../engine/warnings.ts";
import { formatPercent } from "../../plots/format.ts";
import { acceptanceOf, type LabResult } from "../../state/result.ts";
import { type Child, h, prose, resize, setProse, setText } from "../../ui/dom.ts";
import { withSymbols } from "../../ui/symbols.ts";
import type { Announcement, Lab } from "../api.ts";
import { type Driver, Stopped } from "../running/driver.ts";
import { panelNames, warningsOf } from "../running/moment.ts";
import { manualLink } from "./manual-link.ts";
import { ghostNote, shownReadings } from "./readings.ts";

const MOST_NAMES = 12;

function listed(items: string[]): string {
  const rest = items.length - MOST_NAMES;
  return items.slice(0, MOST_NAMES).join(", ") + (rest > 0 ? ` and ${rest} more` : "");
}

/** What stays in sight: what was assumed about the model, and acceptance by parameter. */
function notesOn(result: LabResult, withAcceptance: boolean): string[] {
  const { description, warnings } = result;
  const lines = description.notes.filter((note) => !warnings.includes(note));
  const rates = description.parameters.flatMap(({ name }, i) => {
    const rate = acceptanceOf(result, i);
    return Number.isNaN(rate) ? [] : [`\`${name}\` ${formatPercent(rate)}`];
  });
  const isTelling = rates.length > 1 && !rates.every((rate) => rate.endsWith(" 100%"));
  if (isTelling && withAcceptance) lines.push(`Accepted, by parameter: ${listed(rates)}.`);
  return [...ghostNote(result), ...lines];
}

/** A list that folds away under a heading, and is hidden while it is empty. */
class FoldedList {
  readonly #heading = h("summary");
  readonly #list: HTMLElement;
  readonly element: HTMLDetailsElement;

  constructor(kind: string) {
    this.#list = h("ul", { class: kind });
    this.element = h("details", { hidden: true }, this.#heading, this.#list);
  }

  show(heading: string, lines: string[]): void {
    this.element.hidden = lines.length === 0;
    setText(this.#heading, heading);
    fill(this.#list, lines);
  }
}

function fill(list: HTMLElement, lines: string[]): void {
  for (const [i, item] of resize(list, lines.length, () => h("li")).entries()) {
    setProse(item, lines[i]);
  }
}

/** The line of a mistake, cut to its neighbourhood, with the mistake marked. */
function excerpt(text: string, { start, end }: ModelError): HTMLElement {
  const before = text
    .slice(Math.max(0, start - 60), start)
    .split("\n")
    .at(-1);
  const [line] = text.slice(start, start + 120).split("\n");
  const length = Math.max(1, end - start);
  return h("pre", {}, before, h("mark", {}, line.slice(0, length) || " "), line.slice(length));
}

/** Does something to a lab, and announces what it throws or rejects with. */
export async function attempt<L extends Lab>(lab: L, act: (lab: L) => unknown): Promise<void> {
  try {
    await act(lab);
  } catch (error) {
    lab.announce(toError(error).message, { error: true });
  }
}

export class Messages {
  readonly #announced = h("div", { role: "status" });
  readonly #failure = h("div", { role: "alert" });
  /** Goes above the plots. */
  readonly urgent = h("div", { class: "urgent" }, this.#announced, this.#failure);
  readonly #warning = h("ul", { class: "warnings", tabindex: -1 });
  readonly #moreWarnings = new FoldedList("warnings");
  readonly #sampling = new FoldedList("notes sampling");
  readonly #notes = h("ul", { class: "notes" });
  /** Goes below them, where coming and going during a drag moves neither plot nor slider. */
  readonly remarks = h(
    "div",
    { class: "remarks" },
    this.#warning,
    this.#moreWarnings.element,
    this.#notes,
    this.#sampling.element,
  );
  #failureShown: Error | undefined;

  constructor(
    private readonly lab: Lab,
    private readonly driver: Driver,
    private readonly pointAt: (mistake: ModelError) => void,
  ) {}

  announce(message: string, { undo, error, alongside, offer }: Announcement = {}): void {
    const { store } = this.lab;
    const { state, previous } = store;
    const dismiss = (): void => {
      box.remove();
      offer?.decline?.();
    };
    const takeBack = (): void => {
      dismiss();
      if (store.state === state) store.undo();
      else if (previous) {
        store.load(previous);
        this.announce("What you had changed since then was taken back too.", { undo: true });
      }
    };
    const box = h(
      "div",
      { class: error ? "error notice" : "notice" },
      h("p", {}, ...prose(message)),
      error && manualLink(`notice: ${message}`),
      offer && h("button", { class: "primary", onclick: offer.accept }, offer.label),
      undo && h("button", { onclick: takeBack }, "Undo"),
      h("button", { class: "quiet", onclick: dismiss }, "Dismiss"),
    );
    if (alongside) this.#announced.append(box);
    else this.#announced.replaceChildren(box);
  }

  showWarnings(): void {
    this.#moreWarnings.element.open = true;
    this.#warning.focus();
  }

  update(): void {
    const { result, failure } = this.driver;
    const fresh = failure ? undefined : result;
    const shown = shownReadings(this.lab);
    const known = { rhat: shown.includes("rhat"), ess: shown.includes("ess") };
    const written = (lines: string[] = []): string[] =>
      lines.map((line) =>
        withSymbols(withoutTerms(line, known), this.lab.store.state.view.symbols),
      );
    const warnings = written(fresh && warningsOf(fresh));
    // Side by side, each run's warnings are under its own picture.
    const isBeside = fresh?.compare && panelNames(fresh.state).includes("compare");
    const inSight = isBeside ? 0 : 1;
    const more = warnings.slice(inSight);
    const count = `${more.length} more ${more.length > 1 ? "warnings" : "warning"}`;
    fill(this.#warning, warnings.slice(0, inSight));
    this.#moreWarnings.show(isBeside ? "Warnings about the first run" : count, more);
    fill(this.#notes, written(fresh && notesOn(fresh, shown.includes("acceptance"))));
    this.#sampling.show("How it was sampled", written(fresh?.notes));
    if (failure === this.#failureShown) return;
    this.#failureShown = failure;
    if (!failure) this.#failure.replaceChildren();
    else this.#failure.replaceChildren(h("div", { class: "error" }, ...this.#explain(failure)));
  }

  #explain(failure: Error): Child[] {
    const { driver, lab } = this;
    const { model, settings } = lab.store.state;
    const source = failure instanceof ModelError ? failure.source : undefined;
    const text = source === "step" ? (settings.step ?? driver.step?.text ?? "") : model;
    const button = (name: string, label: string, onclick: () => void): HTMLElement =>
      h("button", { "data-control": name, onclick }, label);
    const mistake = failure instanceof ModelError && failure.end > 0 ? failure : undefined;
    // A ModelError from a model that compiled is about where its chains start.
    const isStart = source === "model" && driver.model?.compiled === model;
    const dropStart = (): void => lab.store.patch({ settings: { init: null } });

    const line = `Line ${mistake?.line}${source === "step" ? " of the step" : ""}`;
    const place = mistake && h("b", {}, `${line}, column ${mistake.column}: `);
    return [
      h("p", {}, place, ...prose(failure.message)),
      mistake && excerpt(text, mistake),
      h(
        "div",
        { class: "row" },
        mistake && button("mend", `Edit the ${source}`, () => this.pointAt(mistake)),
        isStart && settings.init && button("restart", "Choose a start for me", dropStart),
        failure instanceof Stopped && button("resume", "Run again", () => driver.resume()),
        !(failure instanceof Stopped) && manualLink(`${source ?? "run"}: ${failure.message}`),
        driver.result && h("span", {}, "The plots are out of date: they show the last good run."),
      ),
    ];
  }
}
