/** What series can't draw: the terraced surface, the ball and arrows. */
import { clamp } from "../choices.ts";
import type { Ink, Pen } from "../figure.ts";
import { write } from "../paint.ts";
import type { Pair } from "../walk/grid.ts";

export const BALL_RADIUS = 13;
/** How far a terrace's shadow falls on the next one down, in px. */
const SHADOW = 3;

/** In px. What has flown off the plot stays at its edge. */
export function pixelOf({ x, y, area }: Pen, [across, up]: Pair): Pair {
  return [clamp(x(across), area.left, area.right), clamp(y(up), area.top + 6, area.bottom)];
}

/** Each terrace is deeper in colour than the last, and lies in the shadow of its upper left rim. */
export function paintSurface(pen: Pen, terraces: Pair[][][]): void {
  const { context } = pen;
  for (const rings of terraces) {
    const rim = new Path2D();
    for (const ring of rings) {
      for (const [i, [x, y]] of ring.entries()) rim[i ? "lineTo" : "moveTo"](pen.x(x), pen.y(y));
    }
    context.fillStyle = pen.colour("posterior", 0.04);
    context.fill(rim, "evenodd");
    const shade = new Path2D(rim);
    shade.addPath(rim, { e: SHADOW, f: SHADOW });
    context.save();
    context.clip(rim, "evenodd");
    context.fillStyle = "#00102014";
    context.fill(shade, "evenodd");
    context.restore();
    context.strokeStyle = pen.colour("posterior", 0.25);
    context.stroke(rim);
  }
}

export function paintBall({ context, colour }: Pen, [x, y]: Pair, ink: Ink): void {
  const light = context.createRadialGradient(x - 4, y - 5, 1, x, y, BALL_RADIUS);
  light.addColorStop(0, "#fffd");
  light.addColorStop(0.55, "#fff0");
  light.addColorStop(1, "#0004");
  context.beginPath();
  context.arc(x, y, BALL_RADIUS, 0, 2 * Math.PI);
  for (const fill of [colour(ink), light]) {
    context.fillStyle = fill;
    context.fill();
  }
  Object.assign(context, { strokeStyle: colour("surface"), lineWidth: 1.5 }).stroke();
}

/** `length` px from a point along an angle. */
export function towards([x, y]: Pair, angle: number, length: number): Pair {
  return [x + length * Math.cos(angle), y + length * Math.sin(angle)];
}

export function paintArrow(pen: Pen, from: Pair, angle: number, length: number, ink: Ink): void {
  const { context, colour } = pen;
  const tip = towards(from, angle, length);
  context.beginPath();
  context.moveTo(...from);
  for (const turn of [0.5, -0.5]) {
    context.lineTo(...tip);
    context.moveTo(...towards(tip, angle + turn, -12));
  }
  context.lineTo(...tip);
  context.lineCap = "round";
  Object.assign(context, { strokeStyle: colour("surface", 0.8), lineWidth: 7 }).stroke();
  Object.assign(context, { strokeStyle: colour(ink), lineWidth: 4 }).stroke();
}

/** Returns a function that writes a word near a point, where it is furthest from all that is `taken`. */
export function labeller(pen: Pen, taken: Pair[]) {
  const { left, right, top, bottom } = pen.area;
  return (words: string, near: Pair, gap: number, ink: Ink | "text"): void => {
    const half = 4.6 * words.length;
    const spots = Array.from({ length: 12 }, (_, i) => {
      const angle = (Math.PI * (i - 3)) / 6;
      const x = clamp(near[0] + (gap + half) * Math.cos(angle), left + half, right - half);
      const y = clamp(near[1] + (gap + 8) * Math.sin(angle), top + 9, bottom - 9);
      const gaps = taken.map(([u, v]) => Math.max(Math.abs(u - x) - half, Math.abs(v - y) - 8));
      // Any spot with this much room will do, so that a moving word seldom changes sides.
      return { x, y, room: Math.min(gap / 2, ...gaps) };
    });
    const { x, y } = spots.reduce((best, spot) => (spot.room > best.room ? spot : best));
    for (let across = -half; across <= half; across += 8)
      taken.push([x + across, y - 6], [x + across, y + 6]);
    write(pen, words, x, y, { ink, bold: true });
  };
}
