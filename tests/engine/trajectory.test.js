/** A trajectory's record against the leapfrog and the U-turn rule, worked out here by hand. */
import assert from "node:assert/strict";
import { test } from "node:test";
import { compile } from "../../dist/engine.js";

const SDS = { x: 2, y: 0.7 };
const NAMES = Object.keys(SDS);
const bowl = await compile("x ~ dnorm(0, 2)\ny ~ dnorm(0, 0.7)");
const STEP = 0.3;

const total = (term) => NAMES.reduce((sum, name) => sum + term(name), 0);
const near = (a, b, within = 1e-7) => assert.ok(Math.abs(a - b) < within, `${a} is not ${b}`);

function trajectories(model, options, count) {
  const chain = model.chain({ warmup: 0, seed: 3, ...options });
  return Array.from({ length: count }, () => chain.step().moves[0]);
}

for (const sampler of ["hmc", "nuts"]) {
  test(`${sampler}: each point follows from the last by one leapfrog step`, () => {
    for (const { path, momenta, energies } of trajectories(bowl, { sampler, stepSize: STEP }, 50)) {
      const potential = (i) => total((name) => (path[i][name] / SDS[name]) ** 2 / 2);
      assert.deepEqual([momenta.length, energies.length], [path.length, path.length]);
      for (let i = 1; i < path.length; i++) {
        for (const name of NAMES) {
          const push = (k) => (-STEP / 2) * (path[k][name] / SDS[name] ** 2);
          const halfway = momenta[i - 1][name] + push(i - 1);
          near(path[i][name], path[i - 1][name] + STEP * halfway);
          near(momenta[i][name], halfway + push(i));
        }
        near(
          energies[i].kinetic,
          total((name) => momenta[i][name] ** 2 / 2),
        );
        near(energies[i].potential - energies[0].potential, potential(i) - potential(0));
      }
    }
  });
}

test("with bounds and a metric, momenta are velocities and the error decides the verdict", async () => {
  const model = await compile("x ~ dgamma(30, 2)\ny ~ dbeta(40, 20)");
  const options = { sampler: "hmc", stepSize: 0.01, leapfrogSteps: 20, metric: "dense" };
  for (const { path, momenta, energies, logRatio } of trajectories(model, options, 10)) {
    for (const name of NAMES) near((path[6][name] - path[4][name]) / 0.02, momenta[5][name], 1e-3);
    const [first, last] = [energies[0], energies.at(-1)].map((e) => e.potential + e.kinetic);
    near(logRatio, first - last, 1e-9);
  }
});

test("doublings tile the path, a real U-turn stops them, and a dropped one is never picked", () => {
  const seen = new Set();
  for (const move of trajectories(bowl, { sampler: "nuts", stepSize: STEP }, 400)) {
    const { path, momenta, doublings, uTurn } = move;
    const indexOf = (point) => path.findIndex(({ x }) => x === point.x);
    let [low, high] = [indexOf(move.from), indexOf(move.from)];
    for (const [i, { first, last, kept }] of doublings.entries()) {
      assert.ok(first === low - 1 || first === high + 1);
      if (kept) assert.equal(Math.abs(last - first) + 1, 2 ** i);
      else
        assert.ok(
          i === doublings.length - 1 &&
            indexOf(move.proposal) >= low &&
            indexOf(move.proposal) <= high,
        );
      [low, high] = [Math.min(low, last), Math.max(high, last)];
    }
    assert.deepEqual([low, high], [0, path.length - 1]);
    const stretch = momenta.slice(uTurn[0], uTurn[1] + 1);
    const along = (end) =>
      total((name) => end[name] * stretch.reduce((sum, p) => sum + p[name], 0));
    assert.ok(Math.min(along(stretch[0]), along(stretch.at(-1))) <= 0);
    seen.add(stretch.length === path.length ? "whole" : stretch.length % 2 ? "joint" : "within");
  }
  assert.equal(seen.size, 3);
});

test("a trajectory that reaches its depth limit has no U-turn", () => {
  const [move] = trajectories(bowl, { sampler: "nuts", stepSize: 0.001, maxDepth: 3 }, 1);
  assert.deepEqual([move.doublings.length, move.path.length, move.uTurn], [3, 8, undefined]);
});
