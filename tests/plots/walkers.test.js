/** The crowd panels against quadrature of the Metropolis kernel, and the Gibbs panel against algebra. */
import assert from "node:assert/strict";
import { test } from "node:test";
import { assertNear, computed, logNormal, referenceState, stateOf, sum } from "./support.js";

const SD = 1.5;
const WALK = { sampler: "metropolis", chains: 1, proposalSd: SD, warmup: 0, draws: 40 };
const bell = (settings) => stateOf("x ~ dnorm(0, 1)", { settings: { ...WALK, ...settings } });
const density = (x) => Math.exp(logNormal(x, 0, 1));
const mean = (values) => sum(values) / values.length;

/** The share of a standard normal crowd that goes from one bin, 1 wide, to another in one step. */
function flow(from, to, chance) {
  const grid = (centre) => Array.from({ length: 100 }, (_, i) => centre - 0.495 + i / 100);
  const leaving = (x) =>
    mean(grid(to).map((y) => Math.exp(logNormal(y, x, SD)) * chance(density(y) / density(x))));
  return mean(grid(from).map((x) => density(x) * leaving(x)));
}

const RULES = [
  [undefined, (ratio) => Math.min(1, ratio)],
  ["all", () => 1],
  ["uphill", (ratio) => Number(ratio > 1)],
];

for (const [accept, chance] of RULES) {
  test(`the first step's traffic is the kernel's, accepting ${accept ?? "rightly"}`, async () => {
    const options = { range: [-4, 4], bins: [0, 1.5] };
    const { bins, walkers } = await computed("traffic", bell({ accept }), options, 1);
    for (const [i, { centre, flows }] of bins.entries()) {
      const expected = walkers * flow(centre, bins[1 - i].centre, chance);
      assertNear(flows[0], expected, 4 * Math.sqrt(expected), `the flow from ${centre}`);
    }
  });
}

test("bins that are unusable, or overlap, are put apart", async () => {
  for (const bins of [[0, 0.1], [0, 99], "ab", [null, {}]]) {
    const { bins: drawn, width } = await computed("traffic", bell(), { bins });
    assert.ok(Math.abs(drawn[0].centre - drawn[1].centre) >= 0.999 * width);
  }
});

test("walkers leave the start, use the lab's proposal, and settle", async () => {
  const at = async (step, settings) =>
    (await computed("walkers", bell({ init: { x: 3 }, ...settings }), {}, step)).now.places;
  assert.deepEqual([...(await at(0))], new Array(1000).fill(3));
  assert.ok((await at(1, { proposalSd: 0.001 })).every((x) => Math.abs(x - 3) < 0.006));
  const settled = await at(40);
  assertNear(mean(settled), 0, 4 * Math.sqrt(1 / 1000));
  assertNear(mean(settled.map((x) => x * x)), 1, 4 * Math.sqrt(2 / 1000));
});

test("walkers follow a model that `auto` would sample in other coordinates", async () => {
  const state = stateOf("s ~ dlnorm(0, 0.5); x[1:2] ~ dnorm(0, s)", { settings: { draws: 50 } });
  const { now, cut } = await computed("walkers", state);
  assertNear(mean(now.places.map(Math.log)), 0, 4 * 0.5 * Math.sqrt(1 / 1000));
  assert.match(cut, /stop at step/);
});

test("walkers from either side of a spot go on alike", async () => {
  const { groups } = await computed("markov", bell(), { range: [-4, 4], at: 0.6 });
  const onLeft = (when) => groups.map(({ bars }) => sum(bars[when].y.slice(0, 18)) / 4);
  assertNear(onLeft(0)[0], 1, 0.002);
  assert.equal(onLeft(0)[1], 0);
  const error = Math.sqrt(sum(groups.map(({ count }) => 0.25 / count)));
  assert.ok(error < 0.02);
  assertNear(...onLeft(1), 4 * error);
});

const hill = (rho, blocked) =>
  stateOf(`x ~ dnorm(0, 1); y ~ dnorm(${rho} * x, sqrt(1 - (${rho})^2))`, {
    settings: { sampler: "gibbs", blocked, chains: 1, warmup: 0, draws: 20_000 },
  });

for (const rho of [0.8, -0.9999]) {
  test(`at a correlation of ${rho}, each bell is the conditional of its draw`, async () => {
    const { cuts, worth } = await computed("conditionals", hill(rho, false), { theory: true }, 5);
    assert.deepEqual(
      cuts.map(({ axis }) => axis),
      [0, 1],
    );
    for (const { from, to, axis, bell: drawn } of cuts) {
      assert.equal(to[1 - axis], from[1 - axis]);
      assert.ok(drawn.height.filter((height) => height > 0.5).length > 20);
      for (const [i, at] of drawn.at.entries()) {
        const z = (at - rho * from[1 - axis]) / Math.sqrt(1 - rho * rho);
        assertNear(drawn.height[i], Math.exp((-z * z) / 2), 0.002);
      }
    }
    assertNear(worth.correlation, rho, 1e-4);
    assertNear(worth.lagOne, rho * rho, 4 * Math.sqrt((1 - rho ** 4) / 20_000));
  });
}

test("a block is one move, and other models and samplers get no theory", async () => {
  const { cuts } = await computed("conditionals", hill(0.9, true), {}, 5);
  assert.deepEqual(
    cuts.map(({ axis, isDraw }) => [axis, isDraw]),
    [[undefined, true]],
  );
  const settings = { sampler: "gibbs", chains: 1, draws: 500 };
  const regression = referenceState("regression", { settings });
  assert.equal((await computed("conditionals", regression, { theory: true })).worth, undefined);
  const walking = { ...hill(0.5), settings: WALK };
  await assert.rejects(computed("conditionals", walking), /Choose that sampler/);
});
