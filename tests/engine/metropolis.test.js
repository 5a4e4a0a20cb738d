import assert from "node:assert/strict";
import { test } from "node:test";
import { compile } from "../../dist/engine.js";
import {
  assertClose,
  assertReference,
  compileReference,
  mean,
  REFERENCES,
  times,
} from "./support.js";

const BIVARIATE = {
  sampler: "metropolis",
  init: { mu1: 5, sigma1: 0.5, mu2: 2, sigma2: 1.5 },
  proposalSd: 0.05,
  logScale: ["sigma1", "sigma2"],
};
const CURVE_SDS = { A: 0.5, K: 0.5, M: 0.5, Q: 0.01 };

// The acceptance rates were measured with a loop in R.
const RUNS = {
  "normal-mean": [{ init: { mu: 5 }, proposalSd: 0.5, draws: 20_000 }, 0.46],
  regression: [
    { init: { a: 4, b: 0, sigma: 10 }, proposalSd: { a: 0.1, b: 0.5, sigma: 0.3 }, draws: 100_000 },
    0.78,
  ],
  bivariate: [{ ...BIVARIATE, draws: 30_000 }],
  gradient: [
    {
      init: { A: 0, K: 30, M: 45, Q: 0.2, sigma2: 16 },
      proposalSd: { ...CURVE_SDS, sigma2: 0.5 },
      logScale: ["sigma2"],
      warmup: 10_000,
      draws: 500_000,
      thin: 10,
    },
  ],
};

for (const [name, [options, acceptance]] of Object.entries(RUNS)) {
  test(`Metropolis recovers the ${name} posterior`, async () => {
    const fit = await (await compileReference(name)).sample({ sampler: "metropolis", ...options });
    await assertReference(fit, name);
    if (acceptance) assertClose(mean(fit.acceptance), acceptance, 0.012, "acceptance");
  });
}

test("a step's record is the arithmetic of its verdict", async () => {
  const model = await compileReference("bivariate");
  const chain = model.chain(BIVARIATE);
  let at = BIVARIATE.init;
  const verdicts = times(200, () => {
    const { from, proposal, to, logRatio, logHastings, u, accepted, moves } = chain.step();
    assert.deepEqual(from, at);
    const correction = Math.log((proposal.sigma1 * proposal.sigma2) / (from.sigma1 * from.sigma2));
    const rise = model.logDensity(proposal).posterior - model.logDensity(from).posterior;
    assertClose(logHastings, correction, 1e-12);
    assertClose(logRatio, rise + correction, 1e-9);
    assert.equal(accepted, Math.log(u) < logRatio);
    assertClose(moves[0].spread.covariance[0][0], 0.05 ** 2, 1e-15);
    at = accepted ? proposal : from;
    assert.deepEqual(to, at);
    return accepted;
  });
  assert.ok(verdicts.includes(true) && verdicts.includes(false));
});

test("a proposal outside the support, or with a NaN density, is rejected", async () => {
  for (const text of ["a ~ dexp(1)", "a ~ dnorm(0, 1)\ntarget += log(a)"]) {
    const chain = (await compile(text)).chain({
      sampler: "metropolis",
      proposalSd: 3,
      init: { a: 1 },
    });
    const outside = times(200, () => chain.step()).filter(({ proposal }) => proposal.a < 0);
    assert.ok(outside.length > 20);
    for (const { accepted, logRatio } of outside)
      assert.deepEqual([accepted, logRatio], [false, -Infinity]);
  }
});

test("dropping the Hastings correction shrinks an sd on five rows, and warns", async () => {
  const { model: text, columns } = REFERENCES.bivariate;
  const model = await compile(text, { x: columns.x.slice(0, 5), y: columns.y.slice(0, 5) });
  const options = { ...BIVARIATE, proposalSd: 0.4, draws: 100_000 };
  const [right, wrong] = [
    await model.sample(options),
    await model.sample({ ...options, hastings: false }),
  ];
  assertClose(right.summary.sigma2.mean, 1.26, 0.015);
  assertClose(wrong.summary.sigma2.mean, 1.16, 0.015);
  assert.deepEqual(right.warnings, []);
  assert.match(wrong.warnings.join(), /Hastings correction is switched off/);
});

test("warm-up and thinning pick from one and the same chain", async () => {
  const model = await compileReference("normal-mean");
  const options = { sampler: "metropolis", proposalSd: 0.5, init: { mu: 5 }, seed: 9, warmup: 7 };
  const whole = model.chain(options).run(107).mu;
  const { draws } = await model.sample({ ...options, chains: 2, draws: 100, thin: 5 });
  assert.deepEqual(
    [...draws.mu[0]],
    times(20, (i) => whole[7 + 5 * i + 4]),
  );
  assert.notDeepEqual(draws.mu[1], draws.mu[0]);
  assert.notDeepEqual(model.chain({ ...options, seed: 10 }).run(107).mu, whole);
});

test("uniform and Student-t steps have their shapes", async () => {
  const model = await compile("a ~ dflat()");
  const steps = (proposalShape) => {
    const { a } = model.chain({ proposalSd: 2, proposalShape, init: { a: 0 } }).run(40_001);
    return times(40_000, (i) => Math.abs(a[i + 1] - a[i]) / 2);
  };
  const uniform = steps("uniform");
  assertClose(Math.max(...uniform), Math.sqrt(3), 1e-3);
  assertClose(mean(uniform.map((step) => step ** 2)), 1, 0.02);
  // qt(0.975, 4) and qnorm(0.975)
  assertClose(mean(steps("t").map((step) => step > 2.776445)), 0.05, 0.005);
  assertClose(mean(steps("normal").map((step) => step > 1.959964)), 0.05, 0.005);
});

const BODY_FAT = { sampler: "metropolis", init: "mode", proposalCov: "hessian", draws: 100_000 };

test("body fat with the inverse Hessian × 0.45 accepts 23%, under either prior", async () => {
  for (const name of ["bodyfat-jeffreys", "bodyfat-proper"]) {
    const options = { ...BODY_FAT, proposalScale: 0.45, warmup: 500, chains: 1, thin: 4 };
    const fit = await (await compileReference(name)).sample(options);
    assertClose(fit.acceptance[0], 0.23, 0.02);
    await assertReference(fit, name);
  }
});

test("body fat with the learning-rate rule gives the reference table", async () => {
  const options = { ...BODY_FAT, adapt: "learning-rate", chains: 3, warmup: 1000, thin: 20 };
  await assertReference(
    await (await compileReference("bodyfat-jeffreys")).sample(options),
    "bodyfat-jeffreys",
  );
});

test("the learning-rate rule follows its formula in warm-up, and then stops", async () => {
  const rule = { adaptRate: 0.2, targetAcceptance: 0.3, adaptTolerance: 0.05 };
  const chain = (await compile("a ~ dnorm(0, 1)")).chain({
    adapt: "learning-rate",
    proposalSd: 1,
    warmup: 60,
    ...rule,
  });
  for (let i = 1, factor = 1, accepted = 0; i <= 90; i++) {
    const step = chain.step();
    assertClose(step.moves[0].spread.covariance[0][0], factor, 1e-10 * factor);
    accepted += step.accepted;
    const miss = accepted / i - 0.3;
    if (i <= 60 && Math.abs(miss) > 0.05) factor *= Math.exp(0.2 * miss);
  }
});

test("tuning reaches the acceptance rate it is asked for, from a bad guess", async () => {
  const model = await compileReference("regression");
  for (const adapt of ["robbins-monro", "covariance", "ram"]) {
    const options = { adapt, proposalSd: 30, targetAcceptance: 0.35, warmup: 20_000, draws: 5000 };
    assertClose(mean((await model.sample(options)).acceptance), 0.35, 0.04, adapt);
  }
});
