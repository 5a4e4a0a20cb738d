/** A panel's place on the page, which gives every panel the same title, legend and download. */
import { toError } from "../../engine/errors.ts";
import type { Pace } from "../../engine/pace.ts";
import type { Json } from "../../state/state.ts";
import type { Control } from "../../ui/control.ts";
import { download, h, setChildren, setProse, setText } from "../../ui/dom.ts";
import { isPrinting } from "../../ui/printing.ts";
import { withSymbols } from "../../ui/symbols.ts";
import { Widgets } from "../../ui/widgets.ts";
import type { Figure, Style } from "../figure.ts";
import type { Column, Frame, PanelHost, PanelOutput, PanelView, View } from "../panel.ts";
import { DARK, LIGHT, type Palette } from "./inks.ts";
import { legendEntries, legendItem } from "./legend.ts";
import { toPicture } from "./picture.ts";
import { Plot } from "./plot.ts";
import { TextTable } from "./table.ts";

export class PanelFrame implements Frame {
  readonly element: HTMLElement;
  readonly body = h("div", { class: "panel-body" });
  readonly #controls = h("div", { class: "panel-controls" });
  readonly #legend = h("ul", { class: "legend" });
  readonly #grid = h("div", { class: "plots" });
  readonly #caption = h("p", { class: "hint" });
  readonly #message = h("p", { class: "panel-message" });
  readonly #mark = h("b", { class: "rough-mark" });
  readonly #download: HTMLElement;
  readonly #table = new TextTable();
  readonly #widgets: Widgets;
  readonly #plots: Plot[] = [];
  /** Plots whose canvas is behind their figure, their size or the theme. */
  readonly #due = new Set<Plot>();
  #legendKey = "";
  #isRough = false;
  /** The last output that was not rough. */
  #final: PanelOutput = { error: "" };
  #draw: ((data: unknown) => void) | undefined;

  constructor(
    readonly lab: PanelHost,
    readonly name: string,
    readonly view: PanelView<unknown>,
  ) {
    const { title, wide } = view;
    this.#widgets = new Widgets(lab.store);
    const label = `Download as PNG: ${title}`;
    const onclick = (): void => void this.#save();
    const attributes = { class: "quiet png", "aria-label": label, hidden: true, onclick };
    this.#download = h("button", attributes, "↓ PNG");
    const heading = h("div", { class: "panel-title" }, title);
    this.element = h(
      "div",
      { class: wide ? "panel wide" : "panel", "data-panel": name, role: "group" },
      h("div", { class: "panel-head" }, heading, this.#controls, this.#download, this.#mark),
      this.#message,
      h("div", { class: "drawn" }, this.#grid, this.#legend, this.body, this.#table.element),
      this.#caption,
    );
    this.element.setAttribute("aria-label", title);
    const get = (): unknown[] => this.#plots.map(({ plotted }) => plotted);
    Object.defineProperty(this.element, "plotted", { get });
  }

  get options(): Record<string, Json> {
    return this.lab.store.state.view.options?.[this.name] ?? {};
  }

  get axes(): View["axes"] {
    return this.#plots.flatMap(({ shown }) => shown ?? []);
  }

  get #colour(): Palette {
    return this.lab.root.classList.contains("dark") && !isPrinting() ? DARK : LIGHT;
  }

  setOption(name: string, value: Json, gesture?: string): void {
    this.lab.store.patch({ view: { options: { [this.name]: { [name]: value } } } }, gesture);
  }

  plot(given: Figure | Figure[], height?: number): void {
    const figures = [given].flat();
    for (const plot of this.#plots.splice(figures.length)) plot.dispose();
    for (const [i, figure] of figures.entries()) {
      this.#plots[i] ??= new Plot(this.lab.store);
      this.#plots[i].set(figure, this.#isRough);
    }
    this.#grid.style.setProperty("--height", `${height ?? (figures.length > 1 ? 170 : 260)}px`);
    this.element.style.setProperty("--figures", String(figures.length));
    this.#grid.classList.toggle("four", figures.length === 4);
    setChildren(
      this.#grid,
      this.#plots.map(({ element }) => element),
    );
    this.#download.hidden = figures.length === 0;
    this.invalidate();
  }

  repaint(): void {
    for (const plot of this.#plots) this.#render(plot);
    this.#drawLegend();
  }

  controls(controls: Control[]): void {
    setChildren(this.#controls, this.#widgets.update(controls));
  }

  parameterMenu(shown: string, given?: string[]): Control[] {
    const choices = given ?? Object.keys(this.lab.result?.summary ?? {});
    if (choices.length < 2) return [];
    const set = (parameter: string): void => this.lab.store.patch({ view: { parameter } });
    return [{ kind: "menu", name: "parameter", label: "Show", value: shown, choices, set }];
  }

  caption(text: string): void {
    setProse(this.#caption, this.written(text));
  }

  table<Row>(label: string, rows: Row[], columns: (Column<Row> | false)[]): void {
    const shown = columns.filter((column) => column !== false);
    const head = shown.map(([heading]) => this.written(heading));
    const cells = rows.map((row) => shown.map(([, cell]) => this.written(cell(row))));
    this.#table.show(label, head, cells);
  }

  /** Hands a result to the panel's view. Its figures reach their canvases in `render`. */
  show(output: PanelOutput, isRough = false): void {
    this.#isRough = isRough;
    if (!isRough) this.#final = output;
    this.element.classList.toggle("rough", isRough);
    setText(this.#mark, isRough ? "Rough" : "");
    let message = "error" in output ? output.error : "";
    try {
      this.#draw ??= this.view.create(this);
      if ("data" in output) this.#draw(output.data);
    } catch (error) {
      reportError(error);
      message = toError(error).message;
    }
    setProse(this.#message, message);
    const isDrawn = "data" in output;
    this.element.classList.toggle("started", isDrawn || !!message);
    if (isDrawn && !message) return;
    // The controls stay, since one of them may be the way out.
    this.plot([]);
    this.table("", [], []);
    this.caption("");
  }

  /** Puts back what a rough picture took the place of. */
  dropRough(): void {
    if (!this.#isRough) return;
    this.show(this.#final);
    this.repaint();
  }

  /** `refit` also lets go of the ranges that the axes hold. */
  invalidate(refit = false): void {
    for (const plot of this.#plots) {
      if (refit) plot.forgetRanges();
      this.#due.add(plot);
    }
  }

  followSize(): void {
    for (const plot of this.#plots) if (!plot.fitsBox) this.#due.add(plot);
  }

  /** Draws in slices, so that a grid of many figures doesn't freeze the page. */
  async render(pace: Pace): Promise<void> {
    for (const plot of this.#due) {
      await pace.breathe();
      this.#render(plot);
    }
    this.#drawLegend();
  }

  dispose(): void {
    for (const plot of this.#plots.splice(0)) plot.dispose();
  }

  written(text: string): string {
    return withSymbols(text, this.lab.store.state.view.symbols);
  }

  /** Figures share their colours, so a mark is named in the first that shows it. */
  #render(plot: Plot): void {
    if (!this.#due.delete(plot)) return;
    const earlier = this.#plots.slice(0, this.#plots.indexOf(plot));
    const taken = earlier.flatMap(({ labels }) => labels.placed.map(({ name }) => name));
    plot.render(this.#colour, new Set(taken));
  }

  get #legendEntries(): Style[] {
    return legendEntries(this.#plots.flatMap(({ figure }) => figure ?? []))
      .filter(({ label }) => !this.#plots.some(({ labels }) => labels.named.has(label)))
      .map((entry) => ({ ...entry, label: this.written(entry.label) }));
  }

  #drawLegend(): void {
    const colour = this.#colour;
    const entries = this.#legendEntries;
    const key = JSON.stringify([entries, colour === DARK]);
    if (key === this.#legendKey) return;
    this.#legendKey = key;
    this.#legend.replaceChildren(...entries.map((entry) => legendItem(entry, colour)));
  }

  async #save(): Promise<void> {
    const picture = await toPicture(
      this.view.title,
      this.#grid,
      this.#plots,
      this.#legendEntries,
      this.#colour,
    );
    if (picture) download(`${this.name}.png`, picture);
    else this.lab.announce("The browser could not make the picture.", { error: true });
  }
}
