/** The density estimate against known densities. */
import assert from "node:assert/strict";
import { test } from "node:test";
import { drawRange, estimateDensity } from "../../web/engine/diagnostics.ts";
import { generator } from "../support/random.js";
import { assertClose, engine, times } from "./support.js";

const normal = (x, mean = 0, sd = 1) =>
  Math.exp(-0.5 * ((x - mean) / sd) ** 2) / (sd * Math.sqrt(2 * Math.PI));

/** Of `weight(x, density)`, by the trapezoid rule. */
function integral({ x, density }, weight = (_, height) => height) {
  const heights = x.map((value, i) => weight(value, density[i]));
  const step = (x.at(-1) - x[0]) / (x.length - 1);
  return step * (heights.reduce((sum, y) => sum + y) - (heights[0] + heights.at(-1)) / 2);
}

const TARGETS = {
  "a normal": { draw: (random) => random.normal(), truth: (x) => normal(x) },
  "a normal near 1e9": { draw: (random) => 1e9 + random.normal(), truth: (x) => normal(x, 1e9) },
  "a normal of sd 1e-12": {
    draw: (random) => 1e-12 * random.normal(),
    truth: (x) => normal(x, 0, 1e-12),
  },
  "an exponential": {
    draw: (random) => -Math.log(random.uniform()),
    truth: (x) => Math.exp(-x),
    bounds: { lower: 0 },
  },
  "a uniform": {
    draw: (random) => random.uniform(),
    truth: () => 1,
    bounds: { lower: 0, upper: 1 },
  },
  "a lognormal": {
    draw: (random) => Math.exp(random.normal()),
    truth: (x) => (x > 0 ? normal(Math.log(x)) / x : 0),
    bounds: { lower: 0 },
  },
  "a Cauchy": {
    draw: (random) => random.normal() / random.normal(),
    truth: (x) => 1 / (Math.PI * (1 + x * x)),
  },
  "modes 30 sds apart": {
    draw: (random) => random.normal() + (random.uniform() < 0.3 ? 30 : 0),
    truth: (x) => 0.7 * normal(x) + 0.3 * normal(x, 30),
  },
  "a spike on a hill": {
    draw: (random) => (random.uniform() < 0.3 ? 1 + 0.05 * random.normal() : random.normal()),
    truth: (x) => 0.7 * normal(x) + 0.3 * normal(x, 1, 0.05),
  },
};

for (const [name, { draw, truth, bounds }] of Object.entries(TARGETS)) {
  test(`20,000 draws give the density of ${name}`, () => {
    const random = generator(1);
    const chains = times(4, () => times(5000, () => draw(random)));
    const estimate = estimateDensity(engine, chains, bounds);
    // The noise of a 50-bin histogram of as many draws would come to about 0.04.
    const error = integral(estimate, (x, height) => Math.abs(height - truth(x)));
    assert.ok(error < 0.05, `the curves differ by an area of ${error}`);
    assertClose(Math.max(...estimate.density), Math.max(...estimate.x.map(truth)), "peak", 0.08);
    assert.ok(integral(estimate) > 0.97);
  });
}

test("smoothing widens 500 draws by under 3%", () => {
  for (let seed = 1; seed <= 10; seed++) {
    const draws = generator(seed).autoregression(500, 0);
    const estimate = estimateDensity(engine, [draws], { from: -8, to: 8 });
    const spread = Math.sqrt(integral(estimate, (x, height) => x * x * height));
    assertClose(spread, Math.sqrt(draws.reduce((sum, x) => sum + x * x, 0) / 500), "spread", 0.03);
  }
});

test("there is no density past a bound, and no dip beside it", () => {
  const random = generator(2);
  const draws = times(20_000, () => -Math.log(random.uniform()));
  const { x, density } = estimateDensity(engine, [draws], {
    lower: 0,
    from: -2,
    to: 6,
    points: 201,
  });
  assert.ok(density.every((height, i) => x[i] >= 0 || height === 0));
  assertClose(density[x.indexOf(0)], 1, "density at the bound", 0.08);
});

test("draws off the grid keep their share, and a peak narrower than a step keeps its area", () => {
  const draws = generator(3).autoregression(20_000, 0);
  assertClose(integral(estimateDensity(engine, [draws], { from: 0, to: 5 })), 0.5, "half", 0.03);
  assertClose(integral(estimateDensity(engine, [draws], { from: -1e4, to: 3e4 })), 1, "whole");
});

test("stuck chains are spikes, alone or among moving ones", () => {
  const stuck = [1, 2.2, 3].map((value) => new Float64Array(1000).fill(value));
  const spikes = estimateDensity(engine, stuck);
  assert.equal(spikes.density.filter((height) => height > 1e-6).length, 3);
  assertClose(integral(spikes), 1, "area");

  const mixed = estimateDensity(engine, [stuck[0], generator(4).autoregression(1000, 0)]);
  assertClose(Math.max(...mixed.density) * (mixed.x[1] - mixed.x[0]), 0.5, "spike's mass", 0.02);
});

test("an axis range is never empty, and stays within the bounds", () => {
  for (const draws of [[0], [7, 7], [Number.NaN], [1, Infinity, 2]]) {
    const [from, to] = drawRange(engine, [draws]);
    assert.ok(from < to && Number.isFinite(to - from), `${draws}`);
    assert.ok(estimateDensity(engine, [draws]).density.every(Number.isFinite));
  }
  assert.deepEqual(drawRange(engine, [[0.001, 0.5, 0.999]], { lower: 0, upper: 1 }), [0, 1]);
});
