/**
 * Lays a grid over the whole of a two-dimensional density, knowing only one point of it. The cells
 * crowd where the probability is, so a funnel's neck and a distant mode are both resolved.
 */
import {
  centres,
  evaluate,
  type Grid,
  gridMarginal,
  interpolate,
  type Pair,
  quantileOf,
  ridgeSlope,
  type Surface,
  viewOf,
} from "./grid.ts";
import { type Climb, findPeaks, type Peak } from "./peaks.ts";

/** How many of a peak's widths the search reaches to each side: at first, and if that falls short. */
const REACHES = [1e4, 1e10];
/** Past this correlation the grid is sheared along the ridge. */
const THIN_RIDGE = 0.95;

export interface Survey {
  surface: Surface;
  climb: Climb;
  /** Any point with a density, and at best a mode. */
  start: Pair;
  bounds: Pair[];
  /** Cells along one axis, and how many a thin curved ridge may be given. */
  cells: number;
  mostCells: number;
}

/** An increasing function; cells are spaced evenly in its value. */
type Spacing = (value: number) => number;

/** Cuts a range into cells, of which each spacing places its share. */
function cut([low, high]: Pair, cells: number, shares: [number, Spacing][]): number[] {
  const parts = shares.map(([share, spacing]): Spacing => {
    const start = spacing(low);
    const scale = share / (spacing(high) - start || 1);
    return (value) => scale * (spacing(value) - start);
  });
  const position: Spacing = (value) => parts.reduce((sum, part) => sum + part(value), 0);
  const total = position(high);
  const edges = [low];
  for (let i = 1; i < cells; i++) {
    let [left, right] = [edges[i - 1], high];
    for (let halving = 0; halving < 44; halving++) {
      const middle = (left + right) / 2;
      if (position(middle) < (total * i) / cells) left = middle;
      else right = middle;
    }
    edges.push(right);
  }
  return [...edges, high];
}

/** Fine cells at each peak, growing geometrically away from it. */
function spacingAround(peaks: Peak[], axis: number): Spacing {
  return (value) =>
    peaks.reduce((sum, { at, widths }) => sum + Math.asinh((value - at[axis]) / widths[axis]), 0);
}

/** Whether a diagonal ridge is thinner than the cells it crosses, and would be drawn as beads. */
function isRough({ edges, heights, masses }: Grid): boolean {
  const bend = (cell: number, stride: number): number =>
    2 * heights[cell] - heights[cell - stride] - heights[cell + stride];
  const rough = masses.filter((_, cell) => {
    const least = Math.min(bend(cell, 1), bend(cell, edges[0].length - 1));
    return least > 0.3 && least < Infinity;
  });
  return rough.reduce((a, b) => a + b, 0) > 0.005;
}

function surveySheared(task: Survey, shear: number, reach: number): Grid {
  const { surface, climb, start, bounds, cells, mostCells } = task;
  const upright: Surface = (points) =>
    surface(shear ? points.map((value, i) => value + (i % 2 ? shear * points[i - 1] : 0)) : points);
  const first = climb([start[0], start[1] - shear * start[0]], shear);
  const extents = first.at.map((value, axis): Pair => {
    const [lower, upper] = shear && axis ? [-Infinity, Infinity] : bounds[axis];
    const far = reach * first.widths[axis];
    return [Math.max(lower, value - far), Math.min(upper, value + far)];
  });
  const lay = (count: number, shares: (axis: number) => [number, Spacing][]): Grid => {
    const edges = extents.map((extent, axis) => cut(extent, Math.round(count), shares(axis)));
    return evaluate(upright, edges as Grid["edges"], 0);
  };

  let grid = lay(cells / 2, (axis) => [[1, spacingAround([first], axis)]]);
  const peaks = findPeaks((from) => climb(from, shear), grid, [first]);
  if (peaks.length > 1) grid = lay(cells, (axis) => [[1, spacingAround(peaks, axis)]]);
  const refine = (coarse: Grid, count: number): Grid =>
    lay(count, (axis) => {
      const seen = gridMarginal(coarse, axis);
      const view = viewOf((probability) => quantileOf(seen, probability));
      const span = view[1] - view[0];
      return [
        [0.45, (value) => interpolate(view, [0, 1], value)],
        [0.15, (value) => Math.atan((2 * value - view[0] - view[1]) / span / 2)],
        [0.2, (value) => interpolate(seen.edges, seen.below, value)],
        [0.2, spacingAround(peaks, axis)],
      ];
    });
  grid = refine(refine(grid, cells / 2), cells);
  for (let count = 2 * cells; count <= mostCells && isRough(grid); count *= 2) {
    grid = refine(grid, count);
  }
  return { ...grid, shear };
}

/** Null when the density has no finite total, or none that a grid can find. */
export function survey(task: Survey): Grid | null {
  const { climb, start, bounds } = task;
  const { slope, correlation, logMass } = climb(start, 0);
  if (!Number.isFinite(logMass)) return null;
  const guess = correlation > THIN_RIDGE ? slope : 0;
  for (const reach of REACHES) {
    let grid = surveySheared(task, guess, reach);
    // The curvature at one point can mislead: any arc of a ring looks like a ridge.
    if (guess && !isRidge(grid)) grid = surveySheared(task, 0, reach);
    if (!isUnbounded(grid, bounds)) return grid;
  }
  return null;
}

function isRidge({ edges, shear, masses }: Grid): boolean {
  const [columns, rows] = edges.map(centres);
  const xs = masses.map((_, cell) => columns[cell % columns.length]);
  const ys = xs.map((x, cell) => rows[Math.floor(cell / columns.length)] + shear * x);
  return ridgeSlope(xs, ys, THIN_RIDGE, (cell) => masses[cell]) !== 0;
}

/** Whether the density was still holding up where the search ended, as an improper one does. */
function isUnbounded(grid: Grid, bounds: Pair[]): boolean {
  return bounds.some(([lower, upper], axis) => {
    const { edges, below } = gridMarginal(grid, axis);
    const last = edges.length - 1;
    const atLow = edges[0] > lower ? below[1] : 0;
    const atHigh = edges[last] < upper ? 1 - below[last - 1] : 0;
    return !(atLow + atHigh < 0.001);
  });
}
