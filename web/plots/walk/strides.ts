/** Step records as shapes on the plane. It reads the records alone, whatever sampler made them. */
import type { Move, Point, Spread, Step } from "../../engine/types.ts";
import type { Run } from "../panel.ts";
import type { Pair } from "./grid.ts";
import { type Plane, place, project } from "./plane.ts";

/** One move, as it is drawn. */
export interface Stride {
  /** Steps since it was made: 0 for the latest. */
  age: number;
  accepted: boolean;
  divergent: boolean;
  from: Pair;
  /** The point that was proposed or drawn. */
  to: Pair;
  /** A trajectory, through which it went. */
  path: Pair[];
  /** Otherwise the path is only the points whose gradient a student's step asked for. */
  isLeapfrog: boolean;
  /** The share of the trajectory's work that was done on reaching each of those points. */
  reached: number[];
  /** The ends of a slice's bracket, and the points within it that were refused. */
  bracket: Pair[];
  refused: Pair[];
  /** Outlines of the distribution that it was proposed from. */
  outlines: Pair[][];
}

const OUTLINE_POINTS = 64;
/** Leapfrog points drawn for one trajectory. */
const LONGEST_PATH = 256;

function constrain(z: number, { lower, upper }: Spread["scales"][number]): number {
  if (lower === -Infinity) return upper === Infinity ? z : upper - Math.exp(z);
  return upper === Infinity ? lower + Math.exp(z) : lower + (upper - lower) / (1 + Math.exp(-z));
}

/** In units of the proposal's sd: rings at 1 and 2, or the square that a uniform step fills. */
function unitOutlines(isBox: boolean): Pair[][] {
  return (isBox ? [Math.sqrt(3)] : [1, 2]).map((radius) =>
    Array.from({ length: OUTLINE_POINTS + 1 }, (_, i): Pair => {
      const angle = (2 * Math.PI * i) / OUTLINE_POINTS;
      const [u, v] = [Math.cos(angle), Math.sin(angle)];
      const scale = radius / (isBox ? Math.max(Math.abs(u), Math.abs(v)) : 1);
      return [scale * u, scale * v];
    }),
  );
}

/** An ellipse on the proposal's own scale, so an egg or a line on the plane's. */
function outlinesOf({ spread, parameters, from }: Move, plane: Plane): Pair[][] {
  if (!spread || !plane.every((axis) => axis.isParameter)) return [];
  const indices = plane.map(({ name }) => parameters.indexOf(name));
  const covariance = (a: number, b: number): number =>
    spread.covariance[indices[a]]?.[indices[b]] ?? 0;
  // The Cholesky factor of the two coordinates' covariance.
  const across = Math.sqrt(covariance(0, 0));
  const slant = across > 0 ? covariance(0, 1) / across : 0;
  const up = Math.sqrt(Math.max(0, covariance(1, 1) - slant ** 2));
  const isBox = spread.shape === "uniform" && (slant === 0 || parameters.length === 2);
  return unitOutlines(isBox).map((outline) =>
    outline.map(([u, v]) => {
      const offsets = [across * u, slant * u + up * v];
      return plane.map((axis, k) => {
        const i = indices[k];
        const moved =
          i < 0 ? from[axis.name] : constrain(spread.centre[i] + offsets[k], spread.scales[i]);
        return place(axis, moved);
      }) as Pair;
    }),
  );
}

/** The indices of a trajectory's points in the order they were reached, from its start. */
export function orderMade({ path = [], doublings = [] }: Move): number[] {
  if (doublings.length === 0) return [...path.keys()];
  const added = doublings.flatMap(({ first, last }) =>
    Array.from(
      { length: Math.abs(last - first) + 1 },
      (_, i) => first + Math.sign(last - first) * i,
    ),
  );
  // The first doubling adds one point, so the start is beside it, and the one that none added.
  const start = [added[0] - 1, added[0] + 1].find((i) => path[i] && !added.includes(i)) ?? 0;
  return [start, ...added];
}

export function stridesOf(run: Run, plane: Plane, steps: Step[]): Stride[] {
  const valuesOf = (point: Point) => run.model.parameters.map((name) => point[name] ?? Number.NaN);
  const at = (point: Point): Pair => project(run, plane, valuesOf(point));
  const shows = ({ parameters }: Move): boolean =>
    plane.some(({ name, isParameter }) => !isParameter || parameters.includes(name));
  return steps.flatMap(({ moves }, index) =>
    moves.filter(shows).map((move): Stride => {
      const age = steps.length - 1 - index;
      const { path = [] } = move;
      const every = Math.ceil(path.length / LONGEST_PATH);
      const isShown = (_: unknown, i: number): boolean => i % every === 0;
      const visited = path.filter(isShown).map(at);
      const reached = path.map(() => 0);
      for (const [turn, i] of orderMade(move).entries()) reached[i] = turn / (path.length - 1 || 1);
      return {
        age,
        accepted: move.accepted,
        divergent: move.divergent,
        from: at(move.from),
        to: at(move.proposal),
        path: move.kind === "trajectory" ? visited : [],
        isLeapfrog: move.momenta !== undefined,
        reached: reached.filter(isShown),
        bracket: move.bracket?.map(at) ?? [],
        refused: move.kind === "slice" ? visited : [],
        outlines: age === 0 ? outlinesOf(move, plane) : [],
      };
    }),
  );
}
