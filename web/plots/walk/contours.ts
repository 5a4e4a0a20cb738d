/** The contours of a grid, each at the height that encloses a given probability. */
import { contours } from "d3-contour";
import { centres, type Grid, interpolate, type Pair } from "./grid.ts";

export interface Contour {
  probability: number;
  /** Closed outlines. A point is enclosed when it is inside an odd number of them. */
  rings: Pair[][];
}

/** Outermost first. */
const ENCLOSED = [0.99, 0.95, 0.8, 0.5];

/** Marching squares can't interpolate towards a log density of −∞. */
const DEEPEST = 60;

/** Falls in the log density from its peak, the lowest density first. */
const TERRACES = Array.from({ length: 10 }, (_, i) => 5 - i / 2);

/** The cells that hold any mass, highest first, and a function for the outlines at a height. */
function tracerOf({ edges, shear, heights, masses }: Grid) {
  const order = Array.from(heights.keys())
    .filter((cell) => masses[cell] > 1e-12)
    .sort((a, b) => heights[b] - heights[a]);
  const floor = heights[order[order.length - 1]] - DEEPEST;
  const values = Array.from(heights, (height) => Math.max(height, floor));
  const tracer = contours().size([edges[0].length - 1, edges[1].length - 1]);

  // d3 puts the middle of cell i at i + 0.5.
  const [toX, toY] = edges.map((own) => {
    const last = own.length - 1;
    const indices = [0, ...centres([...own.keys()]), last];
    const places = [own[0], ...centres(own), own[last]];
    return (index: number) => interpolate(indices, places, index);
  });
  const ringsAt = (height: number): Pair[][] =>
    tracer
      .contour(values, height)
      .coordinates.flat()
      .map((ring) => ring.map(([i, j]): Pair => [toX(i), toY(j) + shear * toX(i)]));
  return { order, ringsAt };
}

export function traceContours(grid: Grid): Contour[] {
  const { order, ringsAt } = tracerOf(grid);
  return ENCLOSED.flatMap((probability) => {
    let enclosed = 0;
    const lowest = order.find((cell) => {
      enclosed += grid.masses[cell];
      return enclosed >= probability;
    });
    return lowest === undefined
      ? []
      : [{ probability, rings: ringsAt(grid.heights[lowest] - 1e-9) }];
  });
}

/** Outlines at even steps of the log density, which show how steep it is. Outermost first. */
export function traceTerraces(grid: Grid): Pair[][][] {
  const { order, ringsAt } = tracerOf(grid);
  return order.length > 0 ? TERRACES.map((fall) => ringsAt(grid.heights[order[0]] - fall)) : [];
}

export function encloses({ rings }: Contour, [x, y]: Pair): boolean {
  let inside = false;
  for (const ring of rings) {
    for (let i = 1; i < ring.length; i++) {
      const [[x0, y0], [x1, y1]] = [ring[i - 1], ring[i]];
      if (y0 > y !== y1 > y && x < x0 + ((x1 - x0) * (y - y0)) / (y1 - y0)) inside = !inside;
    }
  }
  return inside;
}
