/** A panel's legend, for what is not named in its figures: as text on the page, and painted into its PNG. */
import { h } from "../../ui/dom.ts";
import { type Figure, fontOf, type Style } from "../figure.ts";
import type { Palette } from "./inks.ts";
import { lookOf, ruleStyle } from "./marks.ts";

export const KEY = { width: 24, height: 12 };
/** Enough for paper, and for a slide that is scaled up. */
const KEY_RESOLUTION = 4;

const GLYPHS = { dot: "●", ring: "○", cross: "×", triangle: "▲" };

/** One entry a label, in the order of first appearance. */
export function legendEntries(figures: Figure[]): Style[] {
  const entries = new Map<string, Style>();
  for (const { series, rules = [] } of figures) {
    for (const each of [...series, ...rules.map(ruleStyle)]) {
      const { label, kind, ink, size, opacity, dash, marker, legend } = each;
      if (legend === false || !label || entries.has(label)) continue;
      entries.set(label, { label, kind, ink, size, opacity, dash, marker });
    }
  }
  return [...entries.values()];
}

/** Paints an entry's sample with its top left corner at the origin. */
export function paintKey(context: CanvasRenderingContext2D, entry: Style, colour: Palette): void {
  const { fill, width, dash } = lookOf(entry, colour);
  context.fillStyle = fill ?? colour(entry.ink);
  context.strokeStyle = colour(entry.ink, Math.max(0.6, fill ? 1 : (entry.opacity ?? 1)));
  context.lineWidth = fill ? 1.25 : Math.max(2, width);
  context.setLineDash(dash);
  if (entry.kind === "points") {
    Object.assign(context, { font: fontOf(), textAlign: "center" });
    context.fillText(GLYPHS[entry.marker ?? "dot"], KEY.width / 2, KEY.height - 1);
  } else if (fill) {
    context.fillRect(2, 1, KEY.width - 4, KEY.height - 2);
    if (width > 0) context.strokeRect(2, 1, KEY.width - 4, KEY.height - 2);
  } else {
    context.beginPath();
    context.moveTo(0, KEY.height / 2);
    context.lineTo(KEY.width, KEY.height / 2);
    context.stroke();
  }
}

export function legendItem(entry: Style, colour: Palette): HTMLElement {
  const size = { width: KEY_RESOLUTION * KEY.width, height: KEY_RESOLUTION * KEY.height };
  const key = h("canvas", { ...size, "aria-hidden": "true" });
  const context = key.getContext("2d") as CanvasRenderingContext2D;
  context.scale(KEY_RESOLUTION, KEY_RESOLUTION);
  paintKey(context, entry, colour);
  return h("li", {}, key, entry.label);
}
