/** Races, the rolling ball and the plot against dimension, each against what theory gives. */
import assert from "node:assert/strict";
import { describe, test } from "node:test";
import { verdictOf } from "../../web/plots/compare/verdict.ts";
import { momentOf } from "../../web/plots/trajectory/roll.ts";
import { assertNear, computed, referenceState, stateOf } from "./support.js";

const BOWL = "x ~ dnorm(0, 2)\ny ~ dnorm(0, 1)";
const ONE = { chains: 1, warmup: 0, draws: 400, init: { x: -3, y: 0 } };

describe("a race at equal cost", () => {
  const state = stateOf(BOWL, {
    settings: { ...ONE, sampler: "metropolis", proposalSd: 1 },
    compare: { settings: { sampler: "hmc", stepSize: 0.1, leapfrogSteps: 8, draws: 20 } },
  });

  test("gives a sampler with eight evaluations an iteration an eighth as many", async () => {
    for (const playhead of [0, 1, 8, 20, 400]) {
      const [left, right] = await computed("compare", state, { equalCost: true }, playhead);
      assert.deepEqual(
        [left.spent, right.spent, right.playhead],
        [playhead, playhead, playhead / 8],
      );
      assert.equal(right.scene.cloud[0][0].length, Math.floor(playhead / 8));
    }
  });

  test("shows 100 evaluations of each side's path", async () => {
    for (const { outing } of await computed("compare", state, { equalCost: true })) {
      assert.deepEqual(outing[0][0], [-3, 0]);
      assert.equal(outing.flatMap((line) => line.slice(1)).length, 100);
    }
  });
});

test("a verdict claims no more than the figures bear", () => {
  const run = (ess, more) => ({
    ...{ ess, evaluations: 1e5, warnings: [], rhat: 1, divergences: 0 },
    ...{ shown: [{ name: "x", mean: 0, mcse: 0.01 }], ...more },
  });
  const warnings = ["Something."];
  for (const [sides, expected] of [
    [[run(1000), run(4200)], /^B wins, with 4\.2 times/],
    [[run(1000), run(4200, { evaluations: 1e6 })], /^A wins, with 2\.4 times/],
    [[run(1000), run(1300)], /^Too close/],
    [[run(300, { warnings }), run(2000)], /^B wins.*roughly 7 times/],
    [[run(300, { warnings, divergences: 1 }), run(2000)], /^B wins.*no margin/],
    [[run(300, { warnings, rhat: 1.2 }), run(2000)], /^B wins.*no margin/],
    [[run(Number.NaN, { warnings }), run(2000)], /^B wins.*no margin/],
    [[run(9000, { warnings }), run(2000)], /^No winner: A has the higher/],
    [[run(9000, { warnings }), run(20, { warnings })], /^No winner: both/],
    [
      [run(9000, { shown: [{ name: "x", mean: 6, mcse: 0.01 }] }), run(2000)],
      /^No winner.*disagree/,
    ],
  ]) {
    assert.match(verdictOf(sides, ["A", "B"]), expected);
  }
});

describe("trajectory", () => {
  test("the potential is the height above the bottom of the bowl", async () => {
    const settings = { ...ONE, sampler: "hmc", stepSize: 0.2, leapfrogSteps: 5 };
    const roll = await computed("trajectory", stateOf(BOWL, { settings }));
    assert.equal(roll.leaps.length, 6);
    for (const { at, heading, potential, kinetic } of roll.leaps) {
      assertNear(potential, at[0] ** 2 / 8 + at[1] ** 2 / 2, 1e-6);
      assertNear(kinetic, Math.hypot(...heading) ** 2 / 2, 1e-6);
    }
    for (const [x, y] of roll.terraces.at(-2).flat()) assertNear(x ** 2 / 8 + y ** 2 / 2, 1, 0.02);
  });

  test("NUTS's path grows from its start, a point at a time", async () => {
    const state = stateOf(BOWL, { settings: { ...ONE, sampler: "nuts", stepSize: 0.3 } });
    let here = [-3, 0];
    for (let playhead = 1; playhead <= 12; playhead++) {
      const roll = await computed("trajectory", state, {}, playhead);
      assert.deepEqual(momentOf(roll, 0).ball.at, here);
      for (let made = 1; made < roll.leaps.length; made++) {
        assert.equal(momentOf(roll, made).whole.length, made + 1);
      }
      here = roll.leaps[roll.picked].at;
    }
  });

  test("a sampler with no trajectory is refused in plain words", async () => {
    const state = stateOf(BOWL, { settings: { sampler: "slice" } });
    await assert.rejects(computed("trajectory", state), /rolls no ball/);
  });
});

describe("dimensions", () => {
  test("Metropolis falls as 0.33 / d (Gelman, Roberts and Gilks 1996), and NUTS doesn't", async () => {
    const state = stateOf("x[1:3] ~ dnorm(0, 1)", {
      settings: { sampler: "metropolis", proposalSd: 0.5, adapt: "robbins-monro", warmup: 2000 },
      compare: { settings: { sampler: "nuts", metric: "diagonal", warmup: 300 } },
    });
    const [walk, nuts] = await computed("dimensions", state);
    assert.deepEqual([walk.points.length, nuts.points.length], [7, 7]);
    for (const { dimension, efficiency } of walk.points.slice(3)) {
      assertNear((efficiency * dimension) / 330, 1, 0.3, `the ratio to theory at ${dimension}`);
    }
    assert.ok(nuts.points.every(({ efficiency }) => efficiency > 80));
  });

  test("a model with no vector is refused in plain words", async () => {
    await assert.rejects(computed("dimensions", referenceState("regression")), /needs a vector/);
  });
});
