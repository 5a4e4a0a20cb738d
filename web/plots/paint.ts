/** For panels that paint and animate themselves. Positions are in px. */
import { isShown } from "../ui/placement.ts";
import { clamp } from "./choices.ts";
import { fontOf, type Ink, type Pen } from "./figure.ts";
import type { Frame } from "./panel.ts";

/** Its animation must stop: it has been removed, or a message has taken its figures' place. */
export function isGone({ lab, body }: Frame): boolean {
  return !body.isConnected || (!isShown(body) && isShown(lab.root));
}

export function box(
  { context }: Pen,
  fill: string,
  ...[left, top, right, bottom]: [number, number, number, number]
): void {
  context.fillStyle = fill;
  context.beginPath();
  context.roundRect(left, top, right - left, bottom - top, Math.min(3, Math.abs(bottom - top) / 4));
  context.fill();
}

/** How wide `write` makes a text. It leaves the pen with that font. */
export function widthOf({ context }: Pen, text: string, bold?: boolean): number {
  context.font = fontOf(bold ? 600 : 400, 15);
  return context.measureText(text).width;
}

/** Text with a halo, kept within the plot. `side` is −1, 0 or 1 for left of, on or right of `x`. */
export function write(
  pen: Pen,
  text: string,
  x: number,
  y: number,
  { ink = "text", side = 0, bold }: { ink?: Ink | "text"; side?: number; bold?: boolean },
): void {
  const { context, area, colour } = pen;
  const width = widthOf(pen, text, bold);
  const left = clamp(x + ((side - 1) * width) / 2, area.left, area.right - width);
  Object.assign(context, { textAlign: "left", textBaseline: "middle", lineJoin: "round" });
  Object.assign(context, { lineWidth: 4, strokeStyle: colour("surface"), fillStyle: colour(ink) });
  const middle = clamp(y, area.top + 8, area.bottom - 9);
  context.strokeText(text, left, middle);
  context.fillText(text, left, middle);
}
