/** Real runs that must be warned about, and real runs that must not. */
import assert from "node:assert/strict";
import { test } from "node:test";
import { compile } from "../../dist/engine.js";

const NORMAL = "x ~ dnorm(0, 1)";

async function sample(text, options, data = {}) {
  const model = await compile(text, data);
  try {
    return await model.sample({ workers: 0, ...options });
  } finally {
    model.dispose();
  }
}

/** The run has one warning for each pattern, in order, and no other. */
async function assertWarns(patterns, ...run) {
  const { warnings } = await sample(...run);
  assert.equal(warnings.length, patterns.length, warnings.join("\n"));
  for (const [i, pattern] of patterns.entries()) assert.match(warnings[i], pattern);
}

async function warningsOf(...run) {
  return (await sample(...run)).warnings.join("\n");
}

const walk = (proposalSd, rest) => ({ sampler: "metropolis", proposalSd, draws: 2000, ...rest });

test("constants and indicators, however rare, raise nothing in a healthy run", async () => {
  const text = `${NORMAL}; zero <- 0 * x; half <- x > 0; rare <- x > 3.3; never <- x > 50`;
  for (const seed of [1, 2, 3]) await assertWarns([], text, { seed });
});

test("among hundreds of healthy parameters, R-hats over 1.01 by chance raise nothing", async () => {
  const options = walk(2.4, { sampler: "componentwise", draws: 1200 });
  const { summary, warnings } = await sample("b[1:300] ~ dnorm(0, 1)", options);
  assert.ok(Object.values(summary).some(({ rhat }) => rhat > 1.01));
  assert.deepEqual(warnings, []);
});

test("one bad parameter among hundreds is named", async () => {
  const options = walk({ b: 2.4, slow: 0.02 }, { sampler: "componentwise", draws: 1500 });
  const patterns = [
    /Not converged.* about `slow` \(/,
    /for `slow` are accepted.*larger proposal sd/,
  ];
  await assertWarns(patterns, "b[1:200] ~ dnorm(0, 1); slow ~ dnorm(0, 1)", options);
});

test("a flat prior raises nothing when the data pin the parameter down", async () => {
  const data = { y: [1.2, 0.4, 2.2, 1.9, 0.8, 1.1, 1.6, 0.2] };
  await assertWarns([], "y ~ dnorm(mu, s); mu ~ dflat(); s ~ dflat(0)", {}, data);
});

test("chains in separate modes have not converged", async () => {
  const text = "x ~ dflat(); target += log_sum_exp(-(x - 20)^2, -(x + 20)^2)";
  const options = walk(1.5, { init: [{ x: -20 }, { x: 20 }] });
  await assertWarns(
    [/Not converged.*`x`.*several modes/, /Too few effective draws/],
    text,
    options,
  );
});

test("the advice follows the acceptance rate", async () => {
  assert.match(await warningsOf(NORMAL, walk(0.05)), /Too few effective.*larger proposal sd/);
  assert.match(await warningsOf(NORMAL, walk(60)), /Too few effective.*smaller proposal sd/);
  assert.match(await warningsOf(NORMAL, walk(2.4, { draws: 200 })), /Too few.*Try more draws/);
  // A path of length 2π on a standard normal comes back to its start.
  const looping = { sampler: "hmc", stepSize: 0.1, leapfrogSteps: 63, warmup: 0, draws: 500 };
  assert.match(await warningsOf(NORMAL, looping), /loop back: try another number of leapfrog/);
});

test("a long list of names is cut short", async () => {
  const warnings = await warningsOf("b[1:10] ~ dnorm(0, 1)", walk(0.01));
  assert.match(warnings, /about `b\[\d+\]`, `b\[\d+\]`, `b\[\d+\]` and 7 more/);
});

test("stuck chains have a warning and no ESS", async () => {
  const { summary, warnings } = await sample(NORMAL, walk(1e9, { init: { x: 0 } }));
  assert.ok(Number.isNaN(summary.x.essBulk));
  assert.equal(warnings.length, 1);
  assert.match(warnings[0], /The chains are stuck: `x`.*much smaller proposal sd/);
});

test("one stuck chain among moving ones is named", async () => {
  const text = `${NORMAL}; target += 100 * (x == 0.25)`;
  const options = walk(2.4, { init: [{ x: 0 }, { x: 0.25 }, { x: 1 }] });
  assert.match(await warningsOf(text, options), /^Chain 2 is stuck/);
});

test("an improper posterior is said to drift, whatever the sampler", async () => {
  const data = { y: [1.2, 0.4, 2.2], x: [-1, 1, 2], k: [0, 1, 1] };
  const cases = [
    ["y ~ dnorm(a + b, 1); a ~ dflat(); b ~ dflat()", /`a` and `b` are drifting off/],
    ["k ~ dbern(inv_logit(b * x)); b ~ dflat()", /`b` are drifting off/],
  ];
  for (const [text, pattern] of cases) {
    for (const options of [{ draws: 300 }, walk(0.5), { sampler: "slice", draws: 1000 }]) {
      assert.match(await warningsOf(text, options, data), pattern, JSON.stringify(options));
    }
  }
});

test("a funnel's divergences are counted, with the remedy for a hierarchy", async () => {
  const text = "v ~ dnorm(0, 3); x[1:9] ~ dnorm(0, exp(v / 2))";
  const { divergences, warnings } = await sample(text, {
    sampler: "hmc",
    stepSize: 0.7,
    draws: 1000,
  });
  const count = divergences.reduce((sum, each) => sum + each).toLocaleString("en-US");
  const pattern = new RegExp(`Divergences: ${count} of 4,000.*smaller step size.*non-centred`);
  assert.match(warnings.join("\n"), pattern);
});

test("trajectories cut short are reported only when mixing suffers", async () => {
  const options = { sampler: "nuts", maxDepth: 2, metric: "unit", draws: 3000 };
  assert.match(await warningsOf("a ~ dnorm(0, 1); b ~ dnorm(0, 100)", options), /cut short/);
  await assertWarns([], NORMAL, { ...options, stepSize: 0.3 });
});

test("draws that are not numbers, and runs too short to judge, say so", async () => {
  await assertWarns([/`root` are infinite or not a number/], `${NORMAL}; root <- sqrt(x)`, {});
  await assertWarns([/too short to judge: each chain kept 5 draws/], NORMAL, { draws: 5 });
});

test("a warning that every chain raises is given once", async () => {
  const options = walk(1.5, { logScale: ["x"], hastings: false, draws: 5000 });
  await assertWarns([/Hastings/], "x ~ dgamma(3, 1)", options);
});

test("a warning's ESS is the summary's bulk ESS, unless it names the tails'", async () => {
  const kinds = new Set();
  for (let seed = 1; seed <= 12; seed++) {
    const options = { sampler: "gibbs", chains: 1, draws: 440, seed };
    const { summary, warnings } = await sample(NORMAL, options);
    const [, kind, figure] = warnings.join().match(/\((ESS|tail ESS) (\d+)/) ?? [];
    if (!kind) continue;
    const { essBulk, essTail } = summary.x;
    const expected = essBulk < 400 ? ["ESS", essBulk] : ["tail ESS", essTail];
    assert.deepEqual([kind, Number(figure)], [expected[0], Math.floor(expected[1])]);
    kinds.add(kind);
  }
  assert.equal(kinds.size, 2);
});

test("a lone chain whose steps are wrong is told so first", async () => {
  const { warnings } = await sample(NORMAL, walk(0.01, { chains: 1 }));
  assert.match(warnings[0], /Not converged.*larger proposal sd/);
});
