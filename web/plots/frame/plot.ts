/** One figure on one canvas, drawn by Chart.js. */
import {
  Chart,
  type ChartOptions,
  LinearScale,
  LineController,
  LineElement,
  LogarithmicScale,
  type Plugin,
  PointElement,
} from "chart.js";
import type { Store } from "../../state/store.ts";
import { h, setText } from "../../ui/dom.ts";
import { resolutionFor, scaleOf } from "../../ui/placement.ts";
import { isPrinting } from "../../ui/printing.ts";
import { withSymbols } from "../../ui/symbols.ts";
import { type Axis, type Figure, fontOf, type Pen, type Range } from "../figure.ts";
import { widen } from "../reduce.ts";
import { holdRange } from "./hold.ts";
import type { Box } from "./ink-map.ts";
import { LIGHT, type Palette } from "./inks.ts";
import { Labels, textsOf } from "./labels.ts";
import { type Dataset, paintFill, paintRule, toDataset } from "./marks.ts";
import { listenToPointer, type Surface } from "./pointer.ts";
import { isUpright, scaleOptions } from "./scales.ts";

Chart.register(LineController, LineElement, PointElement, LinearScale, LogarithmicScale);

type LineChart = Chart<"line", Dataset["data"]>;
type Ranges = { x: Range; y: Range };

const SIDES = ["x", "y"] as const;

/** The frame sizes its charts and listens to the pointer itself. */
const STILL: ChartOptions<"line"> = {
  animation: false,
  responsive: false,
  maintainAspectRatio: false,
  events: [],
};

/** About 300 dots an inch. */
const PAPER_RESOLUTION = 3;
/** For a plot that is hidden on screen, as on another slide, and may yet show on paper. */
const UNSEEN_SIZE = { clientWidth: 420, clientHeight: 260 };

function subjectOf(figure: Figure | undefined): string | undefined {
  return figure?.title?.split(" · ")[0];
}

export class Plot implements Surface {
  readonly canvas = h("canvas", { role: "img" });
  readonly #title = h("div", { class: "plot-title" });
  readonly box = h("div", { class: "plot-box" }, this.canvas);
  readonly element = h("div", { class: "plot" }, this.#title, this.box);
  figure: Figure | undefined;
  grabbed = false;
  /** What the axes hold, and what is shown: an equal scale widens one of them. */
  #held: Ranges | undefined;
  shown: Ranges | undefined;
  readonly labels = new Labels();
  #taken = new Set<string>();
  /** Labels wait while the axes are still being laid out. */
  #isTrial = false;
  #isRough = false;
  #colour: Palette = LIGHT;
  #chart: LineChart | undefined;

  constructor(private readonly store: Store) {
    listenToPointer(this, store);
  }

  /** Takes a new figure, for the next `render`. */
  set(figure: Figure, isRough = false): void {
    this.#isRough = isRough;
    const old = this.figure;
    const same = (side: "x" | "y"): boolean =>
      old?.[side].label === figure[side].label && old[side].log === figure[side].log;
    if (!SIDES.every(same) || subjectOf(old) !== subjectOf(figure)) this.forgetRanges();
    this.figure = figure;
    this.element.classList.toggle("even", figure.equalScale === true);
    const lead = isRough ? "Rough picture, still sampling. " : "";
    this.canvas.setAttribute("aria-label", lead + this.#written(figure.description));
    setText(this.#title, this.title);
  }

  get title(): string {
    return this.#written(this.figure?.title ?? "");
  }

  /** Whether the canvas was drawn for the size and the resolution that its box has now. */
  get fitsBox(): boolean {
    const { width, height, currentDevicePixelRatio } = this.#chart ?? {};
    const { box } = this;
    const isSameSize = width === box.clientWidth && height === box.clientHeight;
    return isSameSize && currentDevicePixelRatio === this.#resolution;
  }

  forgetRanges(): void {
    this.#held = undefined;
    this.labels.forget();
  }

  /** `taken` are the names that need no label here. */
  render(colour: Palette, taken: Set<string>): void {
    const { figure } = this;
    if (!figure) return;
    const hold = (side: "x" | "y"): Range =>
      holdRange(figure, side, this.#held?.[side], this.store.inGesture, this.#isRough);
    if (!this.#held || !this.grabbed) this.#held = { x: hold("x"), y: hold("y") };
    this.#colour = colour;
    this.#taken = taken;
    this.#isTrial = figure.equalScale === true;
    this.shown = this.#held;

    const isUnseen = this.box.clientWidth === 0 && isPrinting();
    const { clientWidth: width, clientHeight: height } = isUnseen ? UNSEEN_SIZE : this.box;
    if (width === 0 || height === 0) return;
    const datasets = this.#chart?.data.datasets ?? [];
    datasets.length = Math.min(datasets.length, figure.series.length);
    // Chart.js keeps a dataset's elements for as long as it is the same object.
    for (const [i, series] of figure.series.entries()) {
      datasets[i] = Object.assign(datasets[i] ?? {}, toDataset(series, i, colour));
    }
    const chart = this.#draw(figure, datasets, width, height);

    if (figure.equalScale) {
      const { x, y } = this.#held;
      const { width: across, height: down } = chart.chartArea;
      const ratio = (y[1] - y[0]) / down / ((x[1] - x[0]) / across);
      const grown = widen(ratio > 1 ? x : y, (Math.max(ratio, 1 / ratio) - 1) / 2);
      this.shown = ratio > 1 ? { x: grown, y } : { x, y: grown };
      this.#isTrial = false;
      this.#draw(figure, datasets, width, height);
    }
  }

  pen(): Pen | undefined {
    const chart = this.#chart;
    if (!chart?.chartArea) return undefined;
    const { x, y } = chart.scales;
    return {
      context: chart.ctx,
      area: chart.chartArea,
      x: (value) => x.getPixelForValue(value),
      y: (value) => y.getPixelForValue(value),
      colour: this.#colour,
      written: this.#written,
    };
  }

  valueAt(side: "x" | "y", pixel: number): number {
    return this.#chart?.scales[side].getValueForPixel(pixel) ?? Number.NaN;
  }

  /** The figure as drawn, with a way to find one of its points in the viewport. */
  get plotted(): object | undefined {
    const { figure, shown } = this;
    const locate = (x: number, y: number): object => {
      const { left, top } = this.canvas.getBoundingClientRect();
      const [pen, scale] = [this.pen(), scaleOf(this.box)];
      return { x: left + scale * (pen?.x(x) ?? 0), y: top + scale * (pen?.y(y) ?? 0) };
    };
    const axes = SIDES.map((side) => [side, { ...figure?.[side], range: shown?.[side] }]);
    return figure && { ...figure, ...Object.fromEntries(axes), locate, labels: this.labels.placed };
  }

  dispose(): void {
    this.#chart?.destroy();
    this.#chart = undefined;
    this.figure = undefined;
  }

  get #resolution(): number {
    return isPrinting() ? PAPER_RESOLUTION : resolutionFor(this.box);
  }

  readonly #written = (text: string): string => withSymbols(text, this.store.state.view.symbols);

  #draw(figure: Figure, datasets: Dataset[], width: number, height: number): LineChart {
    const { x, y } = this.shown as Ranges;
    const margin = figure.margin?.size ?? 0;
    const written = (axis: Axis): Axis => ({
      ...axis,
      label: this.#written(axis.label),
      categories: axis.categories?.map(this.#written),
    });
    const resolution = this.#resolution;
    const options = {
      // Room for the largest point would move the plot as points come and go.
      layout: { autoPadding: false, padding: { top: margin, right: margin } },
      scales: {
        x: scaleOptions(written(figure.x), "x", x, width - 70, this.#colour),
        y: scaleOptions(written(figure.y), "y", y, height - 45, this.#colour),
      },
      devicePixelRatio: resolution,
    };
    const chart = this.#chart;
    if (!chart) {
      Object.assign(this.canvas, { width, height });
      return new Chart(this.canvas, {
        type: "line",
        data: { datasets },
        options: { ...STILL, ...options },
        plugins: [this.#painter()],
      });
    }
    Object.assign(chart.options, options);
    const resized = chart.width !== width || chart.height !== height;
    if (resized || chart.currentDevicePixelRatio !== resolution) chart.resize(width, height);
    chart.update();
    return chart;
  }

  /** Draws what Chart.js has no dataset for, in its place among the datasets. */
  #painter(): Plugin<"line"> {
    const layer = (paint: (pen: Pen, figure: Figure) => void, clipped = true): void => {
      const pen = this.pen();
      if (!pen || !this.figure) return;
      const { context, area } = pen;
      context.save();
      context.beginPath();
      if (clipped) {
        context.rect(area.left, area.top, area.right - area.left, area.bottom - area.top);
        context.clip();
      }
      paint(pen, this.figure);
      context.restore();
    };
    const rules = (shaded: boolean): void =>
      layer((pen, figure) => {
        for (const rule of figure.rules ?? []) {
          if ((rule.to !== undefined) === shaded) paintRule(pen, rule, this.#colour);
        }
      });
    let texts: Box[] = [];
    const own = (pen: Pen, paint?: (pen: Pen) => void): void => {
      if (paint) texts.push(...textsOf(pen.context, () => paint(pen)));
    };
    const names = (pen: Pen, figure: Figure): void => {
      const { context, area, colour, written: write } = pen;
      const label = write(figure.y.label);
      Object.assign(context, {
        font: fontOf(400, 16),
        fillStyle: colour("text"),
        textAlign: "left",
      });
      if (isUpright(label)) context.fillText(label, 1, (area.top + area.bottom) / 2);
      if (this.#isTrial) return;
      this.labels.paint(pen, figure, { colour: this.#colour, write, taken: this.#taken, texts });
    };
    return {
      id: "figure",
      // A chart draws as it is made.
      beforeInit: (chart) => {
        this.#chart = chart as unknown as LineChart;
      },
      // An update follows every resize anyway.
      beforeUpdate: (_, { mode }) => mode !== "resize",
      // PDF readers give a transparent picture's fine lines a dark fringe.
      beforeDraw: ({ ctx, width, height }) => {
        if (!isPrinting()) return;
        ctx.fillStyle = this.#colour("surface");
        ctx.fillRect(0, 0, width, height);
      },
      beforeDatasetsDraw() {
        texts = [];
        layer((pen, figure) => own(pen, figure.backdrop));
        rules(true);
      },
      beforeDatasetDraw: (_, { index }) =>
        layer((pen, { series }) => series[index] && paintFill(pen, series[index], this.#colour)),
      afterDatasetsDraw() {
        rules(false);
        layer((pen, figure) => own(pen, figure.margin?.paint), false);
        layer(names, false);
      },
    };
  }
}
