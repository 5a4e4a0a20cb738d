/** The log densities of the Wasm build, through `distributionCurve`. */
import assert from "node:assert/strict";
import { test } from "node:test";
import { distributionCurve } from "../../web/engine/catalog.ts";
import { loadEngine } from "../../web/engine/load.ts";
import { assertAllClose, curves } from "./reference.js";

const engine = await loadEngine();

test("every log density matches R to 1e-10", () => {
  const rows = curves
    .filter(({ alternative }) => !alternative)
    .flatMap(({ name, values, written, x, logDensity }) => {
      const curve = distributionCurve(engine, name, values, x).y;
      return x.map((at, i) => [`${name}(${at}, ${written})`, curve[i], logDensity[i]]);
    });
  assertAllClose(rows, 1e-10);
});

test("the flat density is 1 from end to end, however wide that is", () => {
  const curve = distributionCurve(engine, "dflat", [2, 50], [1.9, 2, 7, 50, 51]).y;
  assert.deepEqual([...curve], [-Infinity, 0, 0, 0, -Infinity]);
});

test("an unknown distribution is an error", () => {
  assert.throws(() => distributionCurve(engine, "dnormal", [0, 1], [0]), /dnormal/);
});
