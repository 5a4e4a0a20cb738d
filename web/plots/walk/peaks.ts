/** The peaks of a surface and how wide each is, so that a grid can be laid over them all. */
import { centres, type Grid, type Pair } from "./grid.ts";

export interface Peak {
  at: Pair;
  logMass: number;
  /** Along each axis: an sd, were it normal. */
  widths: Pair;
  /** The slope of the ridge through it, and the correlation that the ridge amounts to. */
  slope: number;
  correlation: number;
}

/** Climbs from a point. Both it and the peak have y − shear · x for their second coordinate. */
export type Climb = (from: Pair, shear: number) => Peak;

const MOST_PEAKS = 12;
/** A peak whose log mass is this far below the largest can't show in a picture. */
const NEGLIGIBLE = 9;
const COMPASS = [-1, 0, 1].flatMap((i) => [-1, 0, 1].map((j): Pair => [i, j]));

/** From what `EngineModel.planePeak` gives. */
export function toPeak([x, y, logMass, a, b, c, d]: Float64Array, shear: number): Peak {
  const [across, up] = [Math.hypot(a + shear * b, c + shear * d), Math.hypot(b, d)];
  const cross = (a * b + c * d) / up;
  const [slope, correlation] = [-cross / up, Math.abs(cross) / Math.hypot(a, c)];
  return { at: [x, y - shear * x], logMass, widths: [1 / across, 1 / up], slope, correlation };
}

/**
 * Climbs from the cells of a coarse grid that top their neighbours. On the log scale even a narrow
 * peak has slopes that reach the cells around it.
 */
export function findPeaks(
  climb: (from: Pair) => Peak,
  { edges, heights }: Grid,
  known: Peak[],
): Peak[] {
  const [xs, ys] = edges.map(centres);
  const tops: number[] = [];
  for (let cell = 0; cell < heights.length; cell++) {
    const higher = COMPASS.some(([i, j]) => heights[cell + i + j * xs.length] > heights[cell]);
    if (!higher && heights[cell] > -Infinity) tops.push(cell);
  }
  const found = tops
    .sort((a, b) => heights[b] - heights[a])
    .slice(0, 2 * MOST_PEAKS)
    .map((cell) => climb([xs[cell % xs.length], ys[Math.floor(cell / xs.length)]]))
    .filter(({ logMass }) => Number.isFinite(logMass));

  const peaks = [...known];
  const largest = Math.max(...[...known, ...found].map(({ logMass }) => logMass));
  for (const peak of found) {
    const isNear = ({ at, widths }: Peak): boolean =>
      at.every((value, axis) => Math.abs(value - peak.at[axis]) < 2 * widths[axis]);
    if (peak.logMass > largest - NEGLIGIBLE && !peaks.some(isNear)) peaks.push(peak);
  }
  return peaks.slice(0, MOST_PEAKS);
}
