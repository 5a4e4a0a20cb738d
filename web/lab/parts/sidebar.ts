/** The controls beside the plots: the few that `controls` names, and the rest in folds. */
import { ModelError } from "../../engine/errors.ts";
import { comparedPatch, comparedSettings, type LabState } from "../../state/state.ts";
import { h, setChildren } from "../../ui/dom.ts";
import { Widgets } from "../../ui/widgets.ts";
import type { Lab } from "../api.ts";
import { type Grouped, modelControls } from "../controls/model-controls.ts";
import { panelControls } from "../controls/panel-controls.ts";
import { rowControls, runControls, samplerControls } from "../controls/run-controls.ts";
import { stepControls } from "../controls/step-controls.ts";
import type { Subject } from "../controls/tuning-controls.ts";
import { DATA_TITLE, dataSection } from "../data/section.ts";
import type { Driver } from "../running/driver.ts";
import { Editors } from "./editors.ts";

/** A control, or a larger part that is made when it is first shown. */
type Item = Grouped | { kind: "part"; name: string; group?: string; element(): HTMLElement };

const USUAL_SLIDERS = 6;

function isNamed({ name, group }: Item, wanted: string): boolean {
  return name === wanted || group === wanted || name.startsWith(`${wanted}.`);
}

/** What is shown when `controls` is not given: the first few numbers that the author chose. */
function usualNames(items: Item[], { model, settings }: LabState): string[] {
  if (model.trim() === "") return ["model"];
  const isChosen = (item: Item): boolean =>
    item.kind === "slider" &&
    (isNamed(item, "priors") ||
      isNamed(item, "constants") ||
      (isNamed(item, "proposalSd") && settings.proposalSd !== undefined));
  const chosen = items.filter(isChosen).slice(0, USUAL_SLIDERS);
  return [...(settings.sampler === "custom" ? ["step"] : []), ...chosen.map(({ name }) => name)];
}

export class Sidebar {
  readonly #shown = h("div", { class: "shown" });
  readonly #foldList = h("div", { class: "folds" });
  readonly element = h("div", { class: "side" }, this.#shown, this.#foldList);
  readonly editors: Editors;
  readonly #widgets: Widgets;
  readonly #folds = new Map<string, HTMLDetailsElement>();
  #data: HTMLElement | undefined;

  /** `playBar` goes into a fold when the lab doesn't show it above the plots. */
  constructor(
    private readonly lab: Lab,
    private readonly driver: Driver,
    private readonly playBar: () => HTMLElement | undefined,
  ) {
    this.editors = new Editors(lab, driver);
    this.#widgets = new Widgets(lab.store);
  }

  update(): void {
    const { state } = this.lab.store;
    const folds = this.#items();
    const all = folds.flatMap(([, items]) => items);
    const wanted = state.view.controls ?? usualNames(all, state);
    const shown = new Set(wanted.flatMap((name) => all.filter((item) => isNamed(item, name))));

    const places: [Element, Item[]][] = [[this.#shown, [...shown]]];
    const listed: HTMLElement[] = [];
    for (const [title, items] of folds) {
      const rest = items.filter((item) => !shown.has(item));
      if (rest.length === 0) continue;
      const fold = this.#fold(title);
      listed.push(fold);
      places.push([fold.lastElementChild as Element, fold.open ? rest : []]);
    }

    const placed = places.flatMap(([, items]) => items);
    const controls = placed.flatMap((item) => (item.kind === "part" ? [] : [item]));
    const widgets = this.#widgets.update(controls);
    const elementOf = (item: Item): HTMLElement =>
      item.kind === "part" ? item.element() : widgets[controls.indexOf(item)];
    for (const [place, items] of places) setChildren(place, items.map(elementOf));
    setChildren(this.#foldList, listed);
    const isRoomy = placed.some(({ kind, name }) => kind === "part" && name !== "playback");
    this.element.classList.toggle("roomy", isRoomy);
    const isBelow = state.view.controls?.every((name) => name === "play") ?? false;
    this.element.classList.toggle("below", isBelow);
    this.element.previousElementSibling?.classList.toggle("alone", isBelow);
  }

  /** Opens the model or the step, with a mistake selected. */
  pointAt(mistake: ModelError): void {
    const isShown = this.#shown.querySelector(`[data-control="${mistake.source}"]`);
    if (!isShown) this.#fold(mistake.source === "step" ? "Sampler" : "Model").open = true;
    this.update();
    this.editors.pointAt(mistake);
  }

  #fold(title: string): HTMLDetailsElement {
    const attributes = { class: "fold", ontoggle: () => this.update() };
    const fold =
      this.#folds.get(title) ?? h("details", attributes, h("summary", {}, title), h("div"));
    this.#folds.set(title, fold);
    return fold;
  }

  /** Everything that can be shown, under the title of its fold. */
  #items(): [string, Item[]][] {
    const { lab, driver, editors } = this;
    const part = (name: string, element: () => HTMLElement): Item => ({
      kind: "part",
      name,
      element,
    });
    const model = part("model", () => editors.model());
    const { settings, compare } = lab.store.state;
    const usual = driver.model?.outline.usualStep?.text;
    const numbers = driver.step ? stepControls(driver.step, lab.store, usual) : [];
    const step: Item[] = [part("step", () => editors.step()), ...this.#finish(numbers)];
    // A menu of samplers that is in sight brings the step into sight with it.
    for (const item of step) item.group = "sampler";
    const secondStep = part("compare.step", () => editors.secondStep());
    const isSecondCustom = compare && comparedSettings(settings, compare).sampler === "custom";
    const data = part("data", () => {
      this.#data ??= dataSection(lab);
      return this.#data;
    });
    const bar = this.playBar();
    const [priors, sampler, second, run] = this.#controls().map((list) => this.#finish(list));
    return [
      ["Model", [model]],
      ["Priors and likelihood", priors],
      ["Sampler", [...sampler, ...(settings.sampler === "custom" ? step : [])]],
      ["Second sampler", [...second, ...(isSecondCustom ? [secondStep] : [])]],
      ["Run", [...run, ...(bar ? [part("playback", () => bar)] : [])]],
      [DATA_TITLE, [data]],
      ["Plots", panelControls(lab.store)],
    ];
  }

  #controls(): Grouped[][] {
    const { store, result } = this.lab;
    const { model, failure, resolved } = this.driver;
    const rows = rowControls(store);
    if (!model) return [[], [], [], rows];
    const { settings, compare } = store.state;
    const { outline } = model;
    const names = (parameters: { name: string }[] = []): string =>
      parameters.map(({ name }) => name).join();
    const fresh = names(result?.description.parameters) === names(outline.description.parameters);

    const own: Subject = {
      ...outline,
      settings,
      report: fresh ? result?.reports[0] : undefined,
      patch: (change, gesture) => store.patch({ settings: change }, gesture),
    };
    const other: Subject | undefined = compare && {
      ...outline,
      settings: comparedSettings(settings, compare),
      report: fresh && !compare.model ? result?.compare?.reports[0] : undefined,
      patch: (change, gesture) => store.patch(comparedPatch(store.state, change), gesture),
    };
    const second = (other ? samplerControls(other) : []).map((control) => ({
      ...control,
      name: `compare.${control.name}`,
      label: `Second run · ${control.label}`,
      group: undefined,
    }));
    // Their places in a text that doesn't compile are unknown.
    const disabled = failure instanceof ModelError && model.text !== store.state.model;
    const priors = modelControls(model, store).map((control) => ({ ...control, disabled }));
    return [priors, samplerControls(own), second, [...rows, ...runControls(own, resolved)]];
  }

  /** Applies the author's own labels and tracks. */
  #finish(controls: Grouped[]): Grouped[] {
    const sliders = new Map(Object.entries(this.lab.store.state.view.sliders ?? {}));
    return controls.map((control) => {
      const custom = sliders.get(control.name) ?? sliders.get(control.name.split(".")[0]);
      return control.kind === "slider" ? { ...control, ...custom } : control;
    });
  }
}
