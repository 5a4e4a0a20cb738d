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

export function traceContours({ edges, shear, heights, masses }: Grid): Contour[] {
  const order = Array.from(heights.keys())
    .filter((cell) => masses[cell] > 1e-12)
    .sort((a, b) => heights[b] - heights[a]);
  if (order.length === 0) return [];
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

  return ENCLOSED.flatMap((probability) => {
    let enclosed = 0;
    const lowest = order.find((cell) => {
      enclosed += masses[cell];
      return enclosed >= probability;
    });
    if (lowest === undefined) return [];
    const outlines = tracer.contour(values, heights[lowest] - 1e-9).coordinates.flat();
    const rings = outlines.map((ring) =>
      ring.map(([i, j]): Pair => [toX(i), toY(j) + shear * toX(i)]),
    );
    return [{ probability, rings }];
  });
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
