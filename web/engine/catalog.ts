/** The engine's samplers and distributions, for menus and for checking settings. */
import type { Catalog } from "./description.ts";
import type { SamplerName } from "./types.ts";
import { type Engine, Output } from "./wasm.ts";

let catalog: Catalog | undefined;

export function readCatalog(engine: Engine): Catalog {
  if (!catalog) {
    const holder = engine.call("model_new");
    catalog = engine.json("catalog", holder);
    engine.call("model_free", holder);
  }
  return catalog;
}

export function samplerNamed(engine: Engine, name: SamplerName): Catalog["samplers"][number] {
  const { samplers } = readCatalog(engine);
  return samplers.find((sampler) => sampler.name === name) ?? samplers[0];
}

/**
 * The log density of one of the language's distributions over a grid. Given bounds, the grid is on
 * their unconstrained scale, and the curve on the parameter's own.
 */
export function distributionCurve(
  engine: Engine,
  name: string,
  values: readonly number[],
  grid: ArrayLike<number>,
  { lower = -Infinity, upper = Infinity } = {},
): { x: Float64Array; y: Float64Array } {
  const { length } = grid;
  const output = new Output(2 * length);
  return engine.read(
    "distribution_curve",
    [name, values, lower, upper, grid, length, output],
    (curve, found) => {
      if (!found) throw new RangeError(`There is no distribution \`${name}\`.`);
      return { x: curve.slice(0, length), y: curve.slice(length) };
    },
  );
}
