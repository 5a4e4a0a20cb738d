/**
 * Starts an instance, and holds it to a known answer: iOS 16.4 and 16.5 are reported to compute
 * wrong floats in Wasm SIMD (https://github.com/emscripten-core/emscripten/issues/19619).
 */
import { EngineTable } from "./data.ts";
import { EngineModel } from "./model.ts";
import { Engine } from "./wasm.ts";

/** Goes through the SIMD kernels for arithmetic, exp and log, forwards and backwards. */
const MODEL = "a ~ dflat(); target += log(1 + (a * x)^2) - exp(a * x) / x";
const X = [-1.5, -0.4, 0.3, 0.9, 2.2];
const A = 0.7;

function computesRightly(engine: Engine): boolean {
  const slope = X.reduce(
    (sum, x) => sum + (2 * A * x * x) / (1 + (A * x) ** 2) - Math.exp(A * x),
    0,
  );
  const value = (a: number): number =>
    X.reduce((sum, x) => sum + Math.log(1 + (a * x) ** 2) - Math.exp(a * x) / x, 0);
  const table = new EngineTable(engine, { x: X });
  const model = new EngineModel(MODEL, table);
  // The first point sets the constant that the SIMD program leaves out.
  const [, density] = model.logDensities("posterior", [0, A]);
  const [gradient] = model.gradient([A]);
  model.dispose();
  table.dispose();
  return Math.abs(density - value(A)) < 1e-9 && Math.abs(gradient - slope) < 1e-9;
}

export async function startEngine(module: WebAssembly.Module): Promise<Engine> {
  const engine = await Engine.instantiate(module);
  let cause: unknown;
  try {
    if (computesRightly(engine)) return engine;
  } catch (error) {
    cause = error;
  }
  throw new Error(
    "This browser got a known calculation wrong, so mcmc-lab won't show numbers from it. That is " +
      "a fault in its WebAssembly, as in iOS 16.4 and 16.5. Update it to Safari 17 or later, or " +
      "use another computer.",
    { cause },
  );
}
