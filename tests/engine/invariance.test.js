// Every sampler leaves its target as it is. A long run can hide a slightly wrong transition in its
// own Monte Carlo error; 100,000 independent starts can't.
import assert from "node:assert/strict";
import { test } from "node:test";
import { readCatalog } from "../../web/engine/catalog.ts";
import { EngineChain } from "../../web/engine/chain.ts";
import { loadEngine } from "../../web/engine/load.ts";
import { withModel } from "../../web/engine/local-model.ts";
import { resolveSettings } from "../../web/engine/settings.ts";
import { generator } from "../support/random.js";
import { mean, times } from "./support.js";

const [DRAWS, TRANSITIONS, WARMUP] = [100_000, 5, 500];
const FUNNEL = "s ~ dlnorm(0, 1.5); x[1:2] ~ dnorm(0, s)";

/** Of three independent standard normals, with their expected values. */
const MOMENTS = {
  v: [(v) => v, 0],
  "v²": [(v) => v * v, 1],
  a: [(_, a) => a, 0],
  "a²": [(_, a) => a * a, 1],
  ab: [(_, a, b) => a * b, 0],
  "v(a² − 1)": [(v, a) => v * (a * a - 1), 0],
  "v < −1.5": [(v) => Number(v < -1.5), 0.0668072],
};

const { normal } = generator(11);
const exact = Float64Array.from(
  times(DRAWS, () => Math.exp(1.5 * normal())).flatMap((s) => [s, s * normal(), s * normal()]),
);

function settingsOf(sampler, logScale) {
  return {
    sampler,
    warmup: WARMUP,
    // With a start given, `auto` leaves the funnel as it is, and must follow it with finer steps.
    init: { s: 1, "x[1]": 0.1, "x[2]": 0.1 },
    ...(logScale && { logScale: ["s"] }),
    // Untuned, this one would take its size from the neck, and hardly ever move.
    ...(logScale && sampler === "independence" && { proposalSd: { s: 3, "x[1]": 1, "x[2]": 1 } }),
    ...(sampler === "tempering" && { rungs: 4 }),
  };
}

for (const { name, options } of readCatalog(await loadEngine()).samplers) {
  for (const logScale of options.includes("logScale") ? [false, true] : [false]) {
    test(`${name}${logScale ? " with logScale" : ""} keeps a funnel's distribution`, () =>
      withModel({ model: FUNNEL, data: {} }, (model) => {
        const chain = new EngineChain(model, resolveSettings(model, settingsOf(name, logScale)));
        chain.run(WARMUP);
        let ends = exact;
        for (let i = 0; i < TRANSITIONS; i++) ends = chain.move(ends);
        const standard = times(DRAWS, (i) => {
          const [s, a, b] = ends.subarray(3 * i, 3 * i + 3);
          return [Math.log(s) / 1.5, a / s, b / s];
        });
        for (const [label, [of, expected]] of Object.entries(MOMENTS)) {
          const values = standard.map((point) => of(...point));
          const found = mean(values);
          const error = Math.sqrt(mean(values.map((value) => (value - found) ** 2)) / DRAWS);
          assert.ok(Math.abs(found - expected) < 4 * error, `${label} is ${found} ± ${error}`);
        }
        const moved = mean(times(DRAWS, (i) => Number(ends[3 * i] !== exact[3 * i])));
        assert.ok(moved > 0.1, "a sampler that stays put would pass");
      }));
  }
}
