/** The engine's samplers and distributions, for menus and for checking settings. */
import type { Catalog } from "./description.ts";
import { type Engine, Output } from "./wasm.ts";

let catalog: Catalog | undefined;

export function readCatalog(engine: Engine): Catalog {
  if (!catalog) {
    const holder = engine.call("model_new");
    catalog = engine.json<Catalog>("catalog", holder);
    engine.call("model_free", holder);
  }
  return catalog;
}

/** The log density of one of the language's distributions over a grid. */
export function distributionCurve(
  engine: Engine,
  name: string,
  values: readonly number[],
  grid: ArrayLike<number>,
): Float64Array {
  const call = [name, values, grid, grid.length, new Output(grid.length)];
  return engine.read("distribution_curve", call, (curve, found) => {
    if (!found) throw new RangeError(`There is no distribution \`${name}\`.`);
    return curve.slice();
  });
}
