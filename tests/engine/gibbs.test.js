import assert from "node:assert/strict";
import { test } from "node:test";
import { compile } from "../../dist/engine.js";
import {
  assertClose,
  assertRecovers,
  assertReference,
  compileReference,
  integrate,
  logNormal,
  REFERENCES,
  sum,
} from "./support.js";

const y = [1.2, 0.4, 2.6, 1.9, 3.1, 2.2];
const x = [0, 1, 2, 3, 4, 5];
const k = [0, 2, 1, 4, 3, 7];
const g = ["a", "b", "a", "b", "b", "a"];
const normalRows = (mean, sd) => sum(y.map((value, i) => logNormal(value, mean(x[i]), sd)));

async function gibbs(text, updates, options = {}) {
  const fit = await (await compile(text, { y, x, k, g })).sample({ sampler: "gibbs", ...options });
  assert.deepEqual(fit.notes, updates);
  return fit;
}

test("the gradient model draws its variance, then moves the curve in one Metropolis step", async () => {
  const model = await compileReference("gradient");
  const options = {
    sampler: "gibbs",
    init: { A: 0, K: 30, M: 45, Q: 0.2, sigma2: 16 },
    proposalSd: { A: 0.5, K: 0.5, M: 0.5, Q: 0.01 },
  };
  const [draw, move] = model.chain(options).step().moves;
  const { latitude, temperature } = REFERENCES.gradient.columns;
  const squares = temperature.map(
    (t, i) => (t - 30 / (1 + Math.exp(0.2 * (latitude[i] - 45)))) ** 2,
  );
  assert.equal(draw.conditional.distribution, "dinvgamma");
  assert.equal(draw.conditional.arguments[0], 3 + 10 / 2);
  assertClose(draw.conditional.arguments[1], 0.1 + sum(squares) / 2, 1e-10);
  assert.deepEqual([move.kind, move.parameters], ["proposal", ["A", "K", "M", "Q"]]);
  await assertReference(
    await model.sample({ ...options, warmup: 10_000, draws: 300_000, thin: 10 }),
    "gradient",
  );
});

test("regressions are drawn exactly, as a block or one at a time", async () => {
  for (const name of [
    "regression",
    "regression-flat-precision",
    "bodyfat-jeffreys",
    "bodyfat-proper",
  ]) {
    const fit = await (await compileReference(name)).sample({ sampler: "gibbs", draws: 5000 });
    assert.doesNotMatch(fit.notes.join(), /Metropolis/);
    await assertReference(fit, name);
  }
  const text =
    "y ~ dnorm(a + b * x, 1 / sqrt(tau))\na ~ dnorm(0, 2)\nb ~ dnorm(0, 1)\ntau ~ dgamma(3, 2)";
  const updates = ["`a` and `b`: normal conditionals, one at a time.", "`tau`: gamma conditional."];
  const truth = integrate(
    (a, b, tau) =>
      normalRows((at) => a + b * at, tau ** -0.5) +
      logNormal(a, 0, 2) +
      logNormal(b, 0, 1) +
      2 * Math.log(tau) -
      2 * tau,
    { a: [-4, 5], b: [-1.2, 1.8], tau: [0, 9] },
  );
  await assertRecovers(await gibbs(text, updates, { blocked: false }), truth);
});

test("beta-binomial and gamma-Poisson conditionals, by group and with exposure", async () => {
  const fit = await gibbs("k ~ dbinom(8, p[g])\np[g] ~ dbeta(2, 3)", [
    "`p[a]` and `p[b]`: beta conditional.",
  ]);
  const beta = (a, b) => ({ mean: a / (a + b), sd: Math.sqrt((a * b) / (a + b + 1)) / (a + b) });
  await assertRecovers(fit, { "p[a]": beta(2 + 8, 3 + 16), "p[b]": beta(2 + 9, 3 + 15) });
  const counts = await gibbs("k ~ dpois(r[g] * y)\nr[g] ~ dgamma(2, scale = 4)", [
    "`r[a]` and `r[b]`: gamma conditional.",
  ]);
  const gamma = (shape, rate) => ({ mean: shape / rate, sd: Math.sqrt(shape) / rate });
  await assertRecovers(counts, {
    "r[a]": gamma(2 + 8, 0.25 + 6),
    "r[b]": gamma(2 + 9, 0.25 + 5.4),
  });
});

test("draws that round to an end of the support still count", async () => {
  const fit = await (await compile("p ~ dbeta(0.01, 0.01)")).sample({ sampler: "gibbs" });
  assertClose(fit.summary.p.mean, 0.5, 0.01);
});

const inverseGamma = (v) => -5 * Math.log(v) - 3 / v;

// [model, how it is updated, its log density, where to integrate that]
const LOOKALIKES = {
  "a variance that also enters the mean": [
    "y ~ dnorm(m + v, sqrt(v))\nm ~ dnorm(0, 1)\nv ~ dinvgamma(4, 3)",
    ["`m`: normal conditional.", "`v`: Metropolis step."],
    (m, v) => normalRows(() => m + v, Math.sqrt(v)) + logNormal(m, 0, 1) + inverseGamma(v),
    { m: [-5, 4], v: [0, 7] },
  ],
  "a truncated normal prior": [
    "y ~ dnorm(m, 1)\nm ~ dnorm(0, 1) T(, 1)",
    ["`m`: Metropolis step."],
    (m) => normalRows(() => m, 1) + logNormal(m, 0, 1),
    { m: [-3, 1] },
  ],
  "a variance truncated far from where the data put it": [
    "y ~ dnorm(2, sqrt(v))\nv ~ dinvgamma(4, 3) T(4, 9)",
    ["`v`: inverse-gamma conditional."],
    (v) => normalRows(() => 2, Math.sqrt(v)) + inverseGamma(v),
    { v: [4, 9] },
  ],
  "a coefficient used twice, nonlinearly": [
    "y ~ dnorm(b * x + b * b, 1)\nb ~ dnorm(0, 1)",
    ["`b`: Metropolis step."],
    (b) => normalRows((at) => b * at + b * b, 1) + logNormal(b, 0, 1),
    { b: [-2, 2] },
  ],
  "a product of two coefficients": [
    "y ~ dnorm(a * b * x, 1)\na ~ dnorm(2, 0.5)\nb ~ dnorm(1, 0.5)",
    ["`a`: normal conditional.", "`b`: normal conditional."],
    (a, b) => normalRows((at) => a * b * at, 1) + logNormal(a, 2, 0.5) + logNormal(b, 1, 0.5),
    { a: [-1, 5], b: [-1, 4] },
  ],
  "a truncated likelihood": [
    "y ~ dnorm(m, 2) T(, m + 4 / (1 + exp(m)) + 3)\nm ~ dnorm(0, 1e-3)",
    ["`m`: Metropolis step."],
    (m) => normalRows(() => m, 2) + logNormal(m, 0, 1e-3),
    { m: [-0.01, 0.01] },
  ],
  "a gamma prior on an sd": [
    "y ~ dnorm(2, s)\ns ~ dgamma(3, 2)",
    ["`s`: Metropolis step."],
    (s) => normalRows(() => 2, s) + 2 * Math.log(s) - 2 * s,
    { s: [0, 9] },
  ],
  "a rate with something added": [
    "k ~ dpois(r + 1)\nr ~ dgamma(2, 1)",
    ["`r`: Metropolis step."],
    (r) => sum(k) * Math.log(r + 1) - 7 * r + Math.log(r),
    { r: [0, 12] },
  ],
  "a probability that is scaled": [
    "k ~ dbinom(8, p / 2)\np ~ dbeta(2, 2)",
    ["`p`: Metropolis step."],
    (p) => 18 * Math.log(p) + 31 * Math.log(1 - p / 2) + Math.log(1 - p),
    { p: [0, 1] },
  ],
  "a variance that also scales a prior": [
    "y ~ dnorm(m, sqrt(v))\nm ~ dnorm(0, sqrt(v / 2))\nv ~ dinvgamma(4, 3)",
    ["`m`: normal conditional.", "`v`: inverse-gamma conditional."],
    (m, v) =>
      normalRows(() => m, Math.sqrt(v)) + logNormal(m, 0, Math.sqrt(v / 2)) + inverseGamma(v),
    { m: [-4, 7], v: [0, 25] },
  ],
};

for (const [name, [text, updates, logDensity, ranges]] of Object.entries(LOOKALIKES)) {
  test(`gibbs is right about ${name}`, async () => {
    await assertRecovers(await gibbs(text, updates), integrate(logDensity, ranges));
  });
}
