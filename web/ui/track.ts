/** The track of a slider: the map between a value and its thumb's position. */
import type { NumberControl } from "./control.ts";

export interface Track {
  /** In positions, which on a log track are logarithms to base 10. */
  min: number;
  max: number;
  step: number;
  log: boolean;
}

/** Drops the binary noise that would show as 0.30000000000000004. */
function tidy(value: number): number {
  return Number(value.toPrecision(14));
}

export function positionOf({ log }: Pick<Track, "log">, value: number): number {
  return log ? Math.log10(Math.max(value, Number.MIN_VALUE)) : value;
}

export function valueAt({ log }: Track, position: number, integer = false): number {
  const value = log ? Number((10 ** position).toPrecision(2)) : tidy(position);
  return integer ? Math.round(value) : value;
}

export function holds(track: Track, value: number): boolean {
  const position = positionOf(track, value);
  return position >= track.min && position <= track.max;
}

/** The control's own track, widened to hold its value, with round steps. */
export function trackFor(control: NumberControl): Track {
  const { value, min = 0, max = 1, integer, log = false } = control;
  const held = Number.isFinite(value) && (!log || value > 0) ? [value] : [];
  const from = positionOf({ log }, Math.min(min, ...held));
  const to = positionOf({ log }, Math.max(max, ...held));
  const fine = 10 ** Math.floor(Math.log10((to - from || 1) / 50));
  const step = log ? 0.02 : Math.max(integer ? 1 : 0, fine);
  const snap = (round: (steps: number) => number, end: number): number =>
    tidy(round(tidy(end / step)) * step);
  return { min: snap(Math.floor, from), max: snap(Math.ceil, to), step, log };
}
