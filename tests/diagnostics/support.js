/** The engine, seeded draws and comparisons that the diagnostics' tests share. */
import assert from "node:assert/strict";
import { loadEngine } from "../../web/engine/load.ts";

export const engine = await loadEngine();

/** Relative agreement. A null or NaN `expected` asks for NaN. */
export function assertClose(actual, expected, label, tolerance = 1e-6) {
  const agrees = Number.isNaN(expected ?? Number.NaN)
    ? Number.isNaN(actual)
    : Math.abs(actual - expected) <= tolerance * Math.abs(expected) || actual === expected;
  assert.ok(agrees, `${label}: ${actual}, expected ${expected}`);
}

/** Park and Miller's generator, with Box-Muller normals. */
export function generator(seed) {
  let state = seed * 7919;
  const uniform = () => {
    state = (state * 48271) % 2147483647;
    return state / 2147483647;
  };
  const normal = () => Math.sqrt(-2 * Math.log(uniform())) * Math.cos(2 * Math.PI * uniform());
  /** A chain of standard normal draws whose lag-1 correlation is `rho`. */
  const autoregression = (length, rho) => {
    let value = normal();
    return Float64Array.from({ length }, () => {
      value = rho * value + Math.sqrt(1 - rho * rho) * normal();
      return value;
    });
  };
  return { uniform, normal, autoregression };
}

export function times(count, make) {
  return Array.from({ length: count }, (_, i) => make(i));
}
