/** The engine and comparisons that the diagnostics' tests share. */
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

export function times(count, make) {
  return Array.from({ length: count }, (_, i) => make(i));
}
