/** Starting models compile for any columns, and their priors leave the data to speak. */
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import fc from "fast-check";
import { compile, readTable } from "../../dist/engine.js";
import { startingModel, suggestDesign } from "../../web/lab/data/starting-model.ts";
import { toLabData } from "../../web/state/state.ts";

const column = (length, cell) => Array.from({ length }, (_, i) => cell(i));

async function fitted(data) {
  const model = await compile(startingModel(data, suggestDesign(data)), data);
  const { summary, warnings } = await model.sample({ workers: 0 });
  model.dispose();
  assert.deepEqual(warnings, []);
  return summary;
}

function assertNear({ mean, sd }, estimate) {
  assert.ok(Math.abs(mean - estimate) < 0.25 * sd, `${mean} ± ${sd} is not near ${estimate}`);
}

test("a regression agrees with least squares, whatever the units", async () => {
  const file = readFileSync(new URL("../reference/data/regression.csv", import.meta.url));
  const { x, y } = toLabData(readTable(file).columns);
  for (const unit of [1, 1e-4, 1e5]) {
    const data = { id: x.map((_, i) => i), x: x.map((v) => v + 2000), y: y.map((v) => v * unit) };
    assertNear((await fitted(data)).b_x, 4.8057 * unit);
  }
});

test("counts get a rate for each group, and yes or no a logistic model", async () => {
  const group = column(200, (i) => (i < 100 ? "low" : "high"));
  const counts = await fitted({ group, y: column(200, (i) => (i % 5) * (i < 100 ? 1 : 3)) });
  assertNear(counts["a[low]"], Math.log(2));
  assertNear(counts["a[high]"], Math.log(6));
  assertNear((await fitted({ y: column(200, (i) => Number(i % 4 === 0)) })).a, Math.log(1 / 3));
});

test("a yes/no column can be the response", async () => {
  const data = { passed: ["no", "Yes", "Yes", null, "Yes"] };
  const model = await compile(startingModel(data, suggestDesign(data)), data);
  const p = 1 / (1 + Math.exp(-1));
  const expected = 3 * Math.log(p) + Math.log(1 - p);
  assert.ok(Math.abs(model.logDensity({ a: 1 }).likelihood - expected) < 1e-12);
});

test("a table of nothing but text gets no offer", () => {
  assert.equal(suggestDesign({ site: ["a", "b"], N: 2 }), undefined);
});

test("any names and columns give a model that compiles and observes its response", async () => {
  const taken = ["a", "mu", "sigma", "p", "lambda", "b_x", "x", "mean", "T", "pi", "target", "Inf"];
  const name = fc.oneof(
    fc.constantFrom(...taken),
    fc.stringMatching(/^[a-cσ2(%#.][ a-c_)-]{0,3}[a-c]$/),
  );
  const cells = (cell) => fc.array(cell, { minLength: 12, maxLength: 12 });
  const numbers = fc.oneof(
    cells(fc.integer({ min: -1e9, max: 1e9 }).map((value) => value / 1e6)),
    cells(fc.nat(1)),
    cells(fc.nat(9)).map((values) => values.with(3, null)),
  );
  const others = fc.dictionary(name, fc.oneof(numbers, cells(fc.constantFrom("u", "v"))), {
    maxKeys: 4,
  });
  const compiles = async (response, values, rest) => {
    const data = { ...rest, [response]: values };
    const model = await compile(startingModel(data, suggestDesign(data, response)), data);
    const point = Object.fromEntries(model.parameters.map((parameter) => [parameter, 0.001]));
    const { likelihood } = model.logDensity(point);
    model.dispose();
    assert.ok(Number.isFinite(likelihood) && likelihood !== 0);
  };
  await fc.assert(fc.asyncProperty(name, numbers, others, compiles), { seed: 3, numRuns: 300 });
});
