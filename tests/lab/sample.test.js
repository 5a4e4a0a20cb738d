import assert from "node:assert/strict";
import { execFile } from "node:child_process";
import { test } from "node:test";
import { promisify } from "node:util";
import * as engine from "../../dist/engine.js";
import { reference } from "./cases.js";

const { compile, ModelError } = engine;
const regression = reference("regression");
const SHORT = { sampler: "metropolis", warmup: 200, draws: 600, thin: 3, seed: 7 };
const ENDLESS = { sampler: "slice", warmup: 1e9, draws: 10 };

test("the package exports four names", () => {
  assert.deepEqual(Object.keys(engine).sort(), ["ModelError", "compile", "readTable", "summarize"]);
});

test("a fit is the same on any number of workers, whether its run is shared out or not", async () => {
  const model = await compile(regression.model, regression.columns);
  for (const settings of [SHORT, { ...SHORT, draws: 30_000, thin: 1 }]) {
    const here = await model.sample({ ...settings, workers: 0 });
    for (const workers of [1, 2, 3, undefined]) {
      assert.deepEqual(await model.sample({ ...settings, workers }), here);
    }
  }
});

test("a fit's first chain is the chain that `chain` gives, less its warm-up", async () => {
  const model = await compile(regression.model, regression.columns);
  const fit = await model.sample(SHORT);
  assert.deepEqual(fit.draws.a[0], model.chain(SHORT).run(800).a.slice(-200));
  assert.deepEqual(fit.summary.a, await engine.summarize(fit.draws.a));
});

test("data that change after compile don't reach the workers", async () => {
  const y = [1, 2, 3];
  const compiling = compile("y ~ dnorm(mu, 1); mu ~ dflat()", { y });
  y.fill(1000);
  const { summary } = await (await compiling).sample({ workers: 2 });
  assert.ok(Math.abs(summary.mu.mean - 2) < 5 * summary.mu.mcse);
});

for (const workers of [0, 2, undefined]) {
  test(`a run reports progress and can be stopped, with workers: ${workers}`, async () => {
    const model = await compile(regression.model, regression.columns);
    const stopper = new AbortController();
    const onProgress = (fraction) => fraction > 0 && stopper.abort();
    const endless = model.sample({ ...ENDLESS, workers, signal: stopper.signal, onProgress });
    await assert.rejects(endless, { name: "AbortError" });

    const seen = [];
    await model.sample({ ...SHORT, workers, onProgress: (fraction) => seen.push(fraction) });
    assert.deepEqual(
      seen,
      seen.toSorted((a, b) => a - b),
    );
    assert.deepEqual([seen[0], seen.at(-1)], [0, 1]);
  });
}

test("a mistake found in a worker keeps its class and its place", async () => {
  const model = await compile(regression.model, regression.columns);
  const options = { sampler: "metropolis", init: { sigma: -1 } };
  const [here, there] = await Promise.all(
    [0, 2].map((workers) => model.sample({ ...options, workers }).catch((error) => error)),
  );
  assert.ok(there instanceof ModelError);
  assert.deepEqual([there.message, there.line], [here.message, here.line]);
});

test("bad options, a failing callback and a disposed model all reject", async () => {
  const model = await compile(regression.model, regression.columns);
  await assert.rejects(model.sample({ workers: -1 }), /`workers` must be/);
  await assert.rejects(model.sample({ signal: true }), /AbortSignal/);
  await assert.rejects(model.sample({ signal: AbortSignal.abort() }), { name: "AbortError" });
  const onProgress = (fraction) => assert.equal(fraction, 0, "from the callback");
  await assert.rejects(model.sample({ ...ENDLESS, workers: 1, onProgress }), /from the callback/);
  model.dispose();
  await assert.rejects(model.sample({ workers: 1 }), /disposed/);
});

test("idle workers let the process end", async () => {
  const address = new URL("../../dist/engine.js", import.meta.url).href;
  const program = `
    import { compile } from ${JSON.stringify(address)};
    const model = await compile("x ~ dnorm(0, 1)");
    console.log((await model.sample({ workers: 2 })).draws.x.length);`;
  const flags = ["--input-type=module", "--eval", program];
  const { stdout } = await promisify(execFile)(process.execPath, flags, { timeout: 60_000 });
  assert.equal(stdout.trim(), "4");
});
