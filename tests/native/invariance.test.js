// Every sampler leaves its target as it is. A long run can hide a slightly wrong transition in its
// own Monte Carlo error; 100,000 independent starts can't.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { test } from "node:test";
import { readCatalog } from "../../web/engine/catalog.ts";
import { loadEngine } from "../../web/engine/load.ts";
import { buildOptimised } from "./sanitized.js";

/** In the order of invariance.c. v, a and b are independent standard normals. */
const EXPECTED = { v: 0, "v²": 1, a: 0, "a²": 1, ab: 0, "v(a² − 1)": 0, "v < −1.5": 0.0668072 };

const program = buildOptimised("tests/native/invariance.c");
const cases = readCatalog(await loadEngine()).samplers.flatMap(({ name, options }) =>
  options.includes("logScale") ? [[name], [name, "logScale"]] : [[name]],
);

for (const words of cases) {
  test(`${words.join(" with ")} keeps a funnel's distribution`, () => {
    const rows = execFileSync(program, words, { encoding: "utf8" })
      .trim()
      .split("\n")
      .map((line) => line.split(" ").map(Number));
    for (const [i, [name, expected]] of Object.entries(EXPECTED).entries()) {
      const [mean, error] = rows[i];
      assert.ok(Math.abs(mean - expected) < 4 * error, `${name} is ${mean} ± ${error}`);
    }
    assert.ok(rows.at(-1)[0] > 0.1, "a sampler that stays put would pass");
  });
}
