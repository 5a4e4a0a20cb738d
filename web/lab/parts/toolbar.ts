/** The top of a lab: how the run went, its progress, and the buttons that act on the whole lab. */
import { pinned } from "../../state/state.ts";
import { h, setText } from "../../ui/dom.ts";
import type { Actions, Lab } from "../api.ts";
import type { Driver } from "../running/driver.ts";
import { viewsOf, warningsOf } from "../running/moment.ts";
import { SHARE_ACTIONS } from "../sharing/actions.ts";
import { DOWNLOAD_ACTIONS } from "../sharing/downloads.ts";
import { attempt } from "./messages.ts";
import { READINGS, readings, shownReadings } from "./readings.ts";

function actionMenu(lab: Lab): HTMLElement {
  const summary = h("summary", {}, "Share");
  const close = (): void => menu.removeAttribute("open");
  const group = (heading: string, actions: Actions): HTMLElement => {
    const items = Object.entries(actions).map(([label, run]) => {
      const onclick = (): void => {
        close();
        summary.focus();
        void attempt(lab, run);
      };
      return h("button", { class: "quiet", onclick }, label);
    });
    return h("div", { role: "group", "aria-label": heading }, h("p", {}, heading), ...items);
  };
  const groups = [group("Share", SHARE_ACTIONS), group("Download", DOWNLOAD_ACTIONS)];
  const menu = h("details", { class: "menu" }, summary, h("div", {}, ...groups));
  menu.addEventListener("keydown", (event) => {
    if (event.key !== "Escape" || !menu.open) return;
    event.preventDefault();
    close();
    summary.focus();
  });
  const onPress = (event: Event): void => {
    if (!event.composedPath().includes(menu)) close();
  };
  document.addEventListener("pointerdown", onPress, { signal: lab.signal, capture: true });
  return menu;
}

function fullScreenButton(lab: Lab): HTMLElement {
  const { element, signal } = lab;
  const isOn = (): boolean => element.matches(":fullscreen");
  const toggle = (): Promise<void> =>
    isOn() ? document.exitFullscreen() : element.requestFullscreen();
  const button = h("button", {
    ...{ class: "quiet", "data-control": "full-screen", title: "Full screen" },
    ...{ "aria-label": "Full screen", "aria-pressed": "false" },
    onclick: () => void attempt(lab, toggle),
  });
  const show = (): void => button.setAttribute("aria-pressed", String(isOn()));
  element.addEventListener("fullscreenchange", show, { signal });
  return button;
}

export class Toolbar {
  readonly element: HTMLElement;
  readonly #sampler = h("span", { class: "sampler-name" });
  readonly #values = READINGS.map(([name]) => h("b", { "data-reading": name }, "–"));
  readonly #figures = READINGS.map(([, label, title], i) =>
    h("span", { title }, `${label} `, this.#values[i]),
  );
  readonly #flag: HTMLElement;
  readonly #readings: HTMLElement;
  readonly #progress = h("progress", { "aria-label": "Progress of the run" });
  readonly #running: HTMLElement;
  readonly #more: HTMLButtonElement;
  readonly #undo: HTMLButtonElement;
  readonly #pin: HTMLButtonElement;

  constructor(
    private readonly lab: Lab,
    private readonly driver: Driver,
    actions: { reset(): void; showWarnings(): void; showMore(isOpen: boolean): void },
  ) {
    const { store } = lab;
    const button = (name: string, label: string, onclick: () => void): HTMLButtonElement =>
      h("button", { class: "quiet", "data-control": name, onclick }, label);
    const reseed = (): void => {
      const seed = Number(store.state.settings.seed ?? driver.resolved.seed ?? 1);
      store.patch({ settings: { seed: Number.isSafeInteger(seed + 1) ? seed + 1 : 1 } });
    };
    this.#flag = h("button", { class: "flag", hidden: true, onclick: actions.showWarnings });
    this.#readings = h("div", { class: "readings" }, this.#sampler, ...this.#figures, this.#flag);
    const stop = h("button", { "data-control": "stop", onclick: () => driver.stop() }, "Stop");
    this.#running = h("div", { class: "running", hidden: true }, "Sampling", this.#progress, stop);
    this.#undo = button("undo", "Undo", () => store.undo());
    this.#pin = button("pin", "Pin", () => {
      const shown = driver.result?.state;
      store.patch({ ghost: store.state.ghost || !shown ? null : pinned(shown) });
    });
    this.#more = button("more", "More", () =>
      actions.showMore(!lab.root.classList.contains("more")),
    );
    this.#more.title = "The model, the data, and every other setting, figure and plot";
    const buttons = h(
      "div",
      { class: "buttons" },
      this.#pin,
      button("seed", "New seed", reseed),
      this.#undo,
      button("reset", "Reset", actions.reset),
      actionMenu(lab),
      document.fullscreenEnabled && fullScreenButton(lab),
      this.#more,
    );
    this.element = h("div", { class: "toolbar" }, this.#readings, this.#running, buttons);
  }

  update(): void {
    const { result, progress, model } = this.driver;
    this.#undo.disabled = !this.lab.store.canUndo;
    const { state } = this.lab.store;
    const { ghost } = state;
    this.#pin.hidden = !ghost && !viewsOf(state).some(({ ghosts }) => ghosts);
    this.#pin.disabled = !ghost && !result;
    this.#pin.title = ghost
      ? "Take the grey run away"
      : "Keep this result in grey, to compare with";
    setText(this.#pin, ghost ? "Unpin" : "Pin");
    this.#running.hidden = progress === undefined;
    this.#readings.hidden = progress !== undefined;
    if (progress) this.#progress.value = progress;
    else this.#progress.removeAttribute("value");
    this.#more.setAttribute("aria-expanded", String(this.lab.root.classList.contains("more")));
    const shown = shownReadings(this.lab);
    this.#sampler.hidden = shown.length === 0;
    for (const [i, [name]] of READINGS.entries()) {
      this.#figures[i].hidden = !shown.includes(name);
    }
    if (!result) return;

    const sampler = model?.outline.catalog.samplers.find(({ name }) => name === result.sampler);
    const [{ check }] = result.reports;
    const verdict = check && check !== "undecided" ? ` ${check} the check` : "";
    this.#sampler.title = (sampler?.label ?? result.sampler) + verdict;
    setText(this.#sampler, this.#sampler.title);
    const values = readings(result);
    for (const [i, [name]] of READINGS.entries()) setText(this.#values[i], values[name]);
    const { length } = warningsOf(result);
    this.#flag.hidden = length === 0;
    setText(this.#flag, length === 1 ? "1 warning" : `${length} warnings`);
    this.#flag.dataset.count = String(length);
  }
}
