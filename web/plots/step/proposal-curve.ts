/** The distribution that a move drew one parameter from, read from the move's record. */
import { distributionCurve } from "../../engine/catalog.ts";
import type { Move, Spread } from "../../engine/types.ts";
import type { Engine } from "../../engine/wasm.ts";
import { linspace, mergeGrids } from "../reduce.ts";

export interface Line {
  x: Float64Array;
  /** Log densities. */
  y: Float64Array;
}

function marginal(engine: Engine, spread: Spread, index: number): Line | undefined {
  const { shape, df, covariance } = spread;
  const centre = spread.centre[index];
  const sd = Math.sqrt(covariance[index][index]);
  const isCorrelated = covariance[index].some((cell, i) => i !== index && cell !== 0);
  // One side of a sheared box is not uniform.
  if (!(sd > 0) || (shape === "uniform" && isCorrelated)) return undefined;

  const half = Math.sqrt(3) * sd;
  const edges = [-1.0001, -0.9999, 0.9999, 1.0001].map((share) => centre + share * half);
  const z = mergeGrids([linspace([centre - 4 * sd, centre + 4 * sd], 81), edges]);
  const [name, ...values] = {
    normal: ["dnorm", centre, sd] as const,
    t: ["dstudent", df, centre, sd] as const,
    uniform: ["dunif", centre - half, centre + half] as const,
  }[shape];
  return distributionCurve(engine, name, values, z, spread.scales[index]);
}

/** `grid` is used where the record doesn't say how wide the distribution is. */
export function proposalCurve(
  engine: Engine,
  { spread, conditional, parameters }: Move,
  name: string,
  grid: Float64Array,
): Line | undefined {
  const index = parameters.indexOf(name);
  if (index < 0) return undefined;
  if (spread) return marginal(engine, spread, index);
  if (!conditional) return undefined;
  const { distribution, arguments: values } = conditional;
  return distributionCurve(engine, distribution, values, grid);
}
