/** A distribution over the plane, held as the cells of an uneven and possibly sheared grid. */

export type Pair = [number, number];

/** The log density at points laid end to end as x, y, x, y, … */
export type Surface = (points: Float64Array) => Float64Array;

export interface Grid {
  /** The cells' edges along x, and along y − shear · x. A shear follows a thin diagonal ridge. */
  edges: [number[], number[]];
  shear: number;
  /** The log density of each cell up to a constant, a row of x at a time. */
  heights: Float64Array;
  /** The probability of each cell. */
  masses: Float64Array;
}

/** A distribution on a line: the probability below each of some ascending edges. */
export interface Marginal {
  edges: number[];
  below: number[];
}

export function centres(edges: readonly number[]): number[] {
  return edges.slice(1).map((edge, i) => (edge + edges[i]) / 2);
}

/** The piecewise linear function through (xs, ys), level beyond its ends. `xs` must not descend. */
export function interpolate(xs: ArrayLike<number>, ys: ArrayLike<number>, x: number): number {
  let low = 0;
  let high = xs.length - 1;
  if (x <= xs[low]) return ys[low];
  if (x >= xs[high]) return ys[high];
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    if (xs[middle] <= x) low = middle;
    else high = middle;
  }
  return ys[low] + ((ys[high] - ys[low]) * (x - xs[low])) / (xs[high] - xs[low]);
}

export function quantileOf({ edges, below }: Marginal, probability: number): number {
  return interpolate(below, edges, probability);
}

function cumulative(masses: Iterable<number>): number[] {
  const below = [0];
  for (const mass of masses) below.push(below[below.length - 1] + mass);
  return below;
}

/** Evaluates a surface at the middle of each cell. The masses are NaN if it is 0 everywhere. */
export function evaluate(surface: Surface, edges: Grid["edges"], shear: number): Grid {
  const [xs, ys] = edges.map(centres);
  const points = new Float64Array(2 * xs.length * ys.length);
  let next = 0;
  for (const y of ys) {
    for (const x of xs) {
      points[next++] = x;
      points[next++] = y + shear * x;
    }
  }
  const heights = surface(points).map((height) => (height < Infinity ? height : -Infinity));
  const peak = heights.reduce((a, b) => Math.max(a, b));
  const weights = heights.map((height, cell) => {
    const i = cell % xs.length;
    const j = Math.floor(cell / xs.length);
    const area = (edges[0][i + 1] - edges[0][i]) * (edges[1][j + 1] - edges[1][j]);
    return area * Math.exp(height - peak);
  });
  const total = weights.reduce((a, b) => a + b);
  return { edges, shear, heights, masses: weights.map((weight) => weight / total) };
}

/** The marginal along one of the grid's own axes. */
export function gridMarginal({ edges, masses }: Grid, axis: number): Marginal {
  const width = edges[0].length - 1;
  const sums = new Float64Array(edges[axis].length - 1);
  for (let cell = 0; cell < masses.length; cell++) {
    sums[axis === 0 ? cell % width : Math.floor(cell / width)] += masses[cell];
  }
  return { edges: edges[axis], below: cumulative(sums) };
}

/** The marginal of x (axis 0) or y (axis 1). */
export function marginal(grid: Grid, axis: number): Marginal {
  const own = gridMarginal(grid, axis);
  const { shear, masses } = grid;
  if (axis === 0 || shear === 0) return own;

  // Each row of cells is a slanted line, on which y is a linear function of x.
  const xs = grid.edges[0];
  const width = xs.length - 1;
  const middle = quantileOf(own, 0.5);
  const edges = xs.map((x) => middle + shear * x).sort((a, b) => a - b);
  const below = edges.map(() => 0);
  for (const [j, offset] of centres(own.edges).entries()) {
    const row = cumulative(masses.subarray(j * width, (j + 1) * width));
    for (const [k, y] of edges.entries()) {
      const left = interpolate(xs, row, (y - offset) / shear);
      below[k] += shear > 0 ? left : row[width] - left;
    }
  }
  return { edges, below };
}

/** The slope of y on x over weighted points, or 0 if they correlate less than `least`. */
export function ridgeSlope(
  xs: ArrayLike<number>,
  ys: ArrayLike<number>,
  least: number,
  weight: (index: number) => number = () => 1 / xs.length,
): number {
  const average = (value: (index: number) => number): number => {
    let sum = 0;
    for (let i = 0; i < xs.length; i++) sum += weight(i) * value(i);
    return sum;
  };
  const x = average((i) => xs[i]);
  const y = average((i) => ys[i]);
  const xx = average((i) => (xs[i] - x) ** 2);
  const yy = average((i) => (ys[i] - y) ** 2);
  const xy = average((i) => (xs[i] - x) * (ys[i] - y));
  return Math.abs(xy) > least * Math.sqrt(xx * yy) ? xy / xx : 0;
}

/** A range that shows a distribution's bulk and every mode of it, but not all of a long tail. */
export function viewOf(quantile: (probability: number) => number): Pair {
  const [low, high] = [quantile(0.02), quantile(0.98)];
  const span = high - low;
  return [
    Math.max(low - 0.45 * span, quantile(0.0005) - 0.08 * span),
    Math.min(high + 0.45 * span, quantile(0.9995) + 0.08 * span),
  ];
}
