/** An axis as Chart.js takes it. */
import type { Scale, ScaleOptions, Tick } from "chart.js";
import type { Axis, Range } from "../figure.ts";
import { formatBeside, formatCount, formatNumber } from "../format.ts";
import { FONT, type Palette } from "./inks.ts";

/** Room for the usual tick labels, so that the plot area stays put when they change. */
const LEAST_Y_WIDTH = 54;
const PX_PER_TICK = { x: 64, y: 36 };

function tickLabel(value: number, ticks: Tick[], { log, categories }: Axis): string {
  if (categories) return categories[value] ?? "";
  const step = log || ticks.length < 2 ? Math.abs(value) : ticks[1].value - ticks[0].value;
  if (value === 0) return "0";
  if (Math.abs(value) >= 1e7 && step >= Math.abs(value) / 100) {
    return value
      .toExponential(1)
      .replace(/(\.0)?e\+/, "e")
      .replace("-", "−");
  }
  if (step >= 1000) return formatCount(value).replace("-", "−");
  return log ? formatNumber(value, 1) : formatBeside(value, 10.5 * step);
}

/** Powers of ten, and 2 and 5 times them when there is room. */
function logTicks([from, to]: Range, most: number): number[] {
  const [first, last] = [Math.floor(Math.log10(from)), Math.ceil(Math.log10(to))];
  const stride = Math.ceil((last - first) / most);
  const multiples = 3 * Math.log10(to / from) < most ? [1, 2, 5] : [1];
  const ticks: number[] = [];
  for (let power = first; power <= last; power += stride) {
    ticks.push(...multiples.map((multiple) => Number(`${multiple}e${power}`)));
  }
  return ticks.filter((tick) => tick >= from * 0.999 && tick <= to * 1.001);
}

export function scaleOptions(
  axis: Axis,
  side: "x" | "y",
  range: Range,
  lengthPx: number,
  colour: Palette,
): ScaleOptions<"linear" | "logarithmic"> {
  const most = Math.max(3, Math.min(9, Math.floor(lengthPx / PX_PER_TICK[side])));
  const [color, shown] = [colour("text"), !axis.hidden];
  return {
    type: axis.log ? "logarithmic" : "linear",
    min: range[0],
    max: range[1],
    border: { color: colour("muted", 0.6) },
    grid: { color: colour("grid"), tickLength: shown ? 4 : 0, tickColor: colour("muted", 0.6) },
    title: {
      display: shown,
      text: axis.label,
      color,
      padding: 2,
      font: { family: FONT, size: 13 },
    },
    ticks: {
      display: shown,
      color,
      font: { family: FONT, size: 12 },
      includeBounds: false,
      maxRotation: 0,
      maxTicksLimit: axis.categories ? undefined : most + 1,
      autoSkip: side === "x" || !axis.categories,
      callback: (value, _, ticks) => tickLabel(Number(value), ticks, axis),
    },
    afterBuildTicks(scale: Scale) {
      const values = axis.log ? logTicks(range, most) : axis.categories?.map((_, i) => i);
      if (values && (values.length > 1 || axis.categories)) {
        scale.ticks = values.map((value) => ({ value }));
      }
    },
    afterFit(scale: Scale) {
      if (side === "y" && shown) scale.width = Math.max(scale.width, LEAST_Y_WIDTH);
      // The last label would otherwise push the plot's edge about as it comes and goes.
      if (side === "x") scale.paddingRight = shown ? 18 : 0;
      else scale.paddingTop = shown ? 8 : 0;
    },
  };
}
