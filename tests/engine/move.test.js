/** One transition from each of many points, by the Metropolis rule and by the two broken ones. */
import assert from "node:assert/strict";
import { test } from "node:test";
import { compile } from "../../dist/engine.js";
import { EngineChain } from "../../web/engine/chain.ts";
import { withModel } from "../../web/engine/local-model.ts";
import { resolveSettings } from "../../web/engine/settings.ts";
import { mean } from "./support.js";

// The rules, as the chance of taking a proposal whose density is `ratio` times the present one.
const RULES = {
  metropolis: (ratio) => Math.min(1, ratio),
  all: (ratio) => Number(ratio > 0),
  uphill: (ratio) => Number(ratio > 1),
};

for (const [rule, chance] of Object.entries(RULES)) {
  test(`points moved by the ${rule} rule land as its kernel says`, () =>
    withModel({ model: "x ~ dexp(1)", data: {} }, (model) => {
      const [from, sd, count] = [1, 1.5, 100_000];
      const accept = rule === "metropolis" ? undefined : rule;
      const settings = { sampler: "metropolis", proposalSd: sd, accept };
      const chain = new EngineChain(model, resolveSettings(model, settings));
      const moved = chain.move(new Float64Array(count).fill(from));
      for (const edge of [0, 0.5, 1, 1.5, 2, 2.5]) {
        // By the midpoint rule, over a bin 0.5 wide.
        const share =
          0.5 *
          mean(
            Array.from({ length: 500 }, (_, i) => edge + (i + 0.5) / 1000).map(
              (x) =>
                (Math.exp(-0.5 * ((x - from) / sd) ** 2) / (sd * Math.sqrt(2 * Math.PI))) *
                chance(Math.exp(from - x)),
            ),
          );
        const landed = moved.filter((x) => x > edge && x < edge + 0.5 && x !== from).length;
        assert.ok(Math.abs(landed - count * share) <= 4 * Math.sqrt(count * share), `${edge}`);
      }
      assert.ok(moved.every((x) => x >= 0));
      assert.deepEqual([...chain.move(Float64Array.of(-1e-9, -2e-9))], [-1e-9, -2e-9]);
      assert.equal(/mistake/.test(chain.report().warnings.join()), accept !== undefined);
    }));
}

test("a sampler that doesn't read `accept` keeps the right rule", async () => {
  const model = await compile("x ~ dnorm(0, 1)", {});
  const run = (more) => model.sample({ sampler: "componentwise", chains: 1, draws: 500, ...more });
  assert.deepEqual((await run({ accept: "all" })).draws, (await run({})).draws);
});

test("points are not moved in coordinates that aren't the model's", () =>
  withModel({ model: "s ~ dlnorm(0, 1.5); x[1:2] ~ dnorm(0, s)", data: {} }, (model) => {
    const chain = new EngineChain(model, resolveSettings(model, {}));
    assert.throws(() => chain.move(Float64Array.of(1, 0, 0)), /Give it a start/);
  }));
