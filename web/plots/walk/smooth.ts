/** A grid from draws: counts in cells, blurred so that their contours are smooth. */
import { spreadIndices } from "../choices.ts";
import { type Grid, type Pair, ridgeSlope } from "./grid.ts";

const CELLS = 96;
const RANKED = 4000;

/** Reads quantiles off some values, for choosing a range to draw. */
export function ranked(values: ArrayLike<number>): (probability: number) => number {
  const sample = spreadIndices(values.length, RANKED).map((i) => values[i]);
  const sorted = new Float64Array(sample.filter(Number.isFinite)).sort();
  return (probability) => sorted[Math.round(probability * (sorted.length - 1))];
}

/** A Gaussian blur along one axis, mirrored at the ends so that a bound keeps its density. */
function blur(values: Float64Array, stride: number, sd: number): Float64Array {
  const reach = Math.min(Math.ceil(4 * sd), CELLS - 1);
  const result = new Float64Array(values.length);
  for (let offset = -reach; offset <= reach; offset++) {
    const weight = Math.exp(-0.5 * (offset / sd) ** 2);
    for (let cell = 0; cell < values.length; cell++) {
      const here = Math.floor(cell / stride) % CELLS;
      const there = here + offset;
      const mirrored = there < 0 ? -1 - there : Math.min(there, 2 * CELLS - 1 - there);
      result[cell] += weight * values[cell + (mirrored - here) * stride];
    }
  }
  return result;
}

/**
 * The masses are the raw counts, so a contour encloses its stated share of the draws however much
 * the heights are blurred. `effective` is the number of independent draws that they are worth.
 */
export function smooth(
  xs: Float64Array,
  ys: Float64Array,
  bounds: Pair[],
  effective: number,
): Grid {
  const shear = ridgeSlope(xs, ys, 0.8);
  const axes = [xs, ys.map((y, i) => y - shear * xs[i])].map((values, axis) => {
    const quantile = ranked(values);
    const [lower, upper] = shear && axis ? [-Infinity, Infinity] : bounds[axis];
    const span = quantile(0.98) - quantile(0.02) || 1;
    const low = Math.max(lower, quantile(0.02) - 0.6 * span);
    const width = (Math.min(upper, quantile(0.98) + 0.6 * span) - low) / CELLS;
    // Scott's rule, with the sd that the quartiles imply, and wider for the sparse outer contours.
    const bandwidth = ((quantile(0.75) - quantile(0.25)) / 1.35) * 1.5 * effective ** (-1 / 6);
    return {
      edges: Array.from({ length: CELLS + 1 }, (_, i) => low + i * width),
      cells: values.map((value) => Math.floor((value - low) / width)),
      sd: Math.max(1, bandwidth / width),
    };
  });
  const [across, up] = axes;
  const masses = new Float64Array(CELLS * CELLS);
  for (let k = 0; k < xs.length; k++) {
    const i = across.cells[k];
    const j = up.cells[k];
    if (i >= 0 && i < CELLS && j >= 0 && j < CELLS) masses[i + j * CELLS] += 1 / xs.length;
  }
  const heights = blur(blur(masses, 1, across.sd), CELLS, up.sd).map(Math.log);
  return { edges: [across.edges, up.edges], shear, heights, masses };
}
