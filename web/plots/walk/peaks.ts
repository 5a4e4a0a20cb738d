/** Finds the peaks of a surface and how wide each is, so that a grid can be laid over them all. */
import { centres, type Grid, type Pair, type Surface } from "./grid.ts";

export interface Peak {
  at: Pair;
  height: number;
  /** How far along each axis the log density falls by about a half: an sd, were it normal. */
  widths: Pair;
}

const MOST_PEAKS = 12;
const CLIMB_STEPS = 50;
/** A peak whose log mass is this far below the largest can't show in a picture. */
const NEGLIGIBLE = 9;
const COMPASS = [-1, 0, 1].flatMap((i) => [-1, 0, 1].map((j): Pair => [i, j]));

function around(surface: Surface, [x, y]: Pair, [dx, dy]: Pair): Float64Array {
  return surface(Float64Array.from(COMPASS.flatMap(([i, j]) => [x + i * dx, y + j * dy])));
}

/** Bisects on the exponent, since a parameter's scale can be anything. */
export function measure(surface: Surface, at: Pair): Peak {
  const [height] = surface(Float64Array.from(at));
  const widths = [0, 1].map((axis) => {
    let [low, high] = [-40, 40];
    while (high - low > 0.2) {
      const exponent = (low + high) / 2;
      const sides = Float64Array.from([...at, ...at]);
      sides[axis] -= 2 ** exponent;
      sides[2 + axis] += 2 ** exponent;
      if (surface(sides).some((side) => side > height - 0.5)) low = exponent;
      else high = exponent;
    }
    return 2 ** high;
  });
  return { at, height, widths: widths as Pair };
}

/** The slope of the ridge through a peak, from its curvature; 0 unless it is thin and diagonal. */
export function slopeAt(surface: Surface, { at, widths }: Peak, least: number): number {
  const [dx, dy] = widths.map((width) => width / 10);
  const [southWest, west, northWest, south, here, north, southEast, east, northEast] = around(
    surface,
    at,
    [dx, dy],
  );
  const xx = 2 * here - west - east;
  const yy = 2 * here - south - north;
  const xy = (northEast + southWest - northWest - southEast) / 4;
  const slope = (xy / yy) * (dy / dx);
  return Math.abs(xy) > least * Math.sqrt(xx * yy) && Number.isFinite(slope) ? slope : 0;
}

/** A compass search, which needs no gradient and is not upset by the edge of the support. */
function climb(surface: Surface, start: Pair, firstStep: Pair): Peak {
  let at = start;
  let size = 1;
  for (let i = 0; i < CLIMB_STEPS; i++) {
    const step: Pair = [size * firstStep[0], size * firstStep[1]];
    const heights = around(surface, at, step);
    const best = heights.reduce((top, height, k) => (height > heights[top] ? k : top), 4);
    at = [at[0] + COMPASS[best][0] * step[0], at[1] + COMPASS[best][1] * step[1]];
    if (best === 4) size /= 2;
    if (size < 1e-4) break;
  }
  return measure(surface, at);
}

function logMass({ height, widths }: Peak): number {
  return height + Math.log(widths[0] * widths[1]);
}

/**
 * Climbs from the cells of a coarse grid that top their neighbours. On the log scale even a narrow
 * peak has slopes that reach the cells around it.
 */
export function findPeaks(surface: Surface, { edges, heights }: Grid, known: Peak[]): Peak[] {
  const [xs, ys] = edges.map(centres);
  const tops: number[] = [];
  for (let cell = 0; cell < heights.length; cell++) {
    const higher = COMPASS.some(([i, j]) => heights[cell + i + j * xs.length] > heights[cell]);
    if (!higher && heights[cell] > -Infinity) tops.push(cell);
  }
  const found = tops
    .sort((a, b) => heights[b] - heights[a])
    .slice(0, 2 * MOST_PEAKS)
    .map((cell) => {
      const i = cell % xs.length;
      const j = Math.floor(cell / xs.length);
      return climb(surface, [xs[i], ys[j]], [xs[i] - edges[0][i], ys[j] - edges[1][j]]);
    });

  const peaks = [...known];
  const largest = Math.max(...[...known, ...found].map(logMass).filter(Number.isFinite));
  for (const peak of found) {
    const isNear = ({ at, widths }: Peak): boolean =>
      at.every((value, axis) => Math.abs(value - peak.at[axis]) < 2 * widths[axis]);
    if (logMass(peak) > largest - NEGLIGIBLE && !peaks.some(isNear)) peaks.push(peak);
  }
  return peaks.slice(0, MOST_PEAKS);
}
