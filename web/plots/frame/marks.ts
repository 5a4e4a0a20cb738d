/** How each kind of series and rule looks: Chart.js strokes them, and these fill and rule. */
import type { ChartDataset } from "chart.js";
import { outline, type Pen, type Rule, type Series, type Style } from "../figure.ts";
import { dashOf, type Palette } from "./inks.ts";

export type Dataset = ChartDataset<"line", [number, number][]>;

const MARKERS = { dot: "circle", ring: "circle", cross: "crossRot", triangle: "triangle" } as const;
const LINE_WIDTHS = { line: 2, area: 2, bars: 1.25, band: 0, points: 0 };
const FILL_OPACITIES = { line: 0, area: 0.16, bars: 0.3, band: 0.2, points: 0 };

/** Opacity is that of the fill where there is one, and otherwise that of the line or points. */
export function lookOf(style: Style, colour: Palette) {
  const { kind, ink, size, opacity } = style;
  const filled = FILL_OPACITIES[kind] > 0;
  const isPoints = kind === "points";
  return {
    stroke: colour(ink, filled ? 1 : opacity),
    fill: filled ? colour(ink, Math.min(0.7, opacity ?? FILL_OPACITIES[kind])) : undefined,
    width: isPoints ? 0 : (size ?? LINE_WIDTHS[kind]),
    radius: isPoints ? (size ?? 3) : 0,
    dash: style.dash ?? (kind === "bars" ? [] : dashOf(ink)),
  };
}

export function toDataset(series: Series, index: number, colour: Palette): Dataset {
  const { stroke, width, radius, dash } = lookOf(series, colour);
  const { marker = "dot" } = series;
  const hollow = marker === "ring" || marker === "cross";
  return {
    label: series.label,
    data: outline(series),
    order: -index,
    showLine: width > 0,
    borderColor: stroke,
    borderWidth: width,
    borderDash: dash,
    // Round joins are slow to stroke, and a hairline doesn't show them.
    borderJoinStyle: width > 1 ? "round" : "bevel",
    pointStyle: MARKERS[marker],
    pointRadius: radius,
    pointBorderWidth: hollow ? Math.min(2, radius / 2) : 0,
    pointBorderColor: stroke,
    pointBackgroundColor: hollow ? "transparent" : stroke,
  };
}

export function paintFill(pen: Pen, series: Series, colour: Palette): void {
  const { fill } = lookOf(series, colour);
  if (!fill) return;
  const { context, area } = pen;
  // A canvas drops a path with coordinates that are far too large.
  const height = (y: number): number => Math.max(-1e5, Math.min(1e5, pen.y(y)));
  const floor = Number.isFinite(pen.y(0)) ? height(0) : area.bottom;
  const { upper } = series;

  let edge: [number, number][] = [];
  const close = (): void => {
    for (const [x, y] of edge.reverse()) context.lineTo(x, y);
    context.closePath();
    edge = [];
  };
  context.beginPath();
  for (const [i, [x, y]] of outline(series).entries()) {
    const [left, near, far] = [pen.x(x), height(y), upper ? height(upper[i]) : floor];
    if (Number.isNaN(left + near + far)) close();
    else {
      context[edge.length > 0 ? "lineTo" : "moveTo"](left, near);
      edge.push([left, far]);
    }
  }
  close();
  context.fillStyle = fill;
  context.fill();
}

/** A rule looks like a series of one of these kinds, here and in the legend. */
export function ruleStyle({ label, ink, to }: Rule): Style {
  return to === undefined
    ? { label, ink, kind: "line", size: 1.5 }
    : { label, ink, kind: "band", opacity: 0.18 };
}

export function paintRule(pen: Pen, rule: Rule, colour: Palette): void {
  const { context, area } = pen;
  const { stroke, fill, width, dash } = lookOf(ruleStyle(rule), colour);
  const [from, to] = [pen[rule.axis](rule.at), pen[rule.axis](rule.to ?? rule.at)];
  const [left, right] = rule.axis === "x" ? [from, to] : [area.left, area.right];
  const [top, bottom] = rule.axis === "y" ? [from, to] : [area.top, area.bottom];
  if (fill) {
    context.fillStyle = fill;
    context.fillRect(left, top, right - left, bottom - top);
    return;
  }
  context.strokeStyle = stroke;
  context.lineWidth = width;
  context.setLineDash(dash);
  context.beginPath();
  context.moveTo(left, top);
  context.lineTo(right, bottom);
  context.stroke();
}
