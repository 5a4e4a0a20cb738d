// The optimiser, and the curves that plots draw.
import assert from "node:assert/strict";
import { test } from "node:test";
import { compile } from "../../dist/engine.js";
import {
  assertClose,
  inspect,
  integrate,
  logNormal,
  mean,
  REFERENCES,
  sum,
  times,
} from "./support.js";

const reference = (name) => inspect(REFERENCES[name].model, REFERENCES[name].columns);
const y = [1.2, 0.4, 2.6, 1.9, 3.1, 2.2];

test("the maximum likelihood of the body-fat and regression data is least squares", async () => {
  const model = await reference("bodyfat-proper");
  const { status, point } = model.optimum("likelihood");
  const best = model.toPoint(point);
  assert.equal(status, "regular");
  assertClose(best.b0, -17.8, 0.01);
  assertClose(best.b_abdomen, 0.89, 0.0005);
  assertClose(best.b_wrist, -1.474, 0.0005);
  assertClose(best.sigma2, 15.08, 0.005);
  const line = (await reference("regression")).optimum("likelihood");
  // R's lm divides by n - 2, and maximum likelihood by n.
  const shrink = Math.sqrt(29 / 31);
  for (const [i, value] of [4.8057, -0.3183, 9.683 * shrink].entries())
    assertClose(line.point[i], value, 5e-4);
  for (const [i, value] of [0.1944, 1.7391].entries())
    assertClose(line.standardErrors[i], value * shrink, 1e-4);
});

test("the likelihood's maximum ignores the prior's bounds; the mode stops at them, and says so", async () => {
  const text = "y ~ dnorm(mu, 1)\nmu ~ dunif(0, 1)";
  const model = await inspect(text, { y });
  assertClose(model.optimum("likelihood").point[0], mean(y), 1e-6);
  const mode = model.optimum("posterior");
  assert.deepEqual([mode.status, mode.standardErrors], ["boundary", null]);
  assertClose(mode.point[0], 1, 1e-6);
  const fit = await (await compile(text, { y })).sample({ init: "mode", proposalCov: "hessian" });
  assert.match(fit.notes.join(), /on a boundary: `mu`.*instead/);
  assert.deepEqual(fit.warnings, []);
});

test("a ridge, a kink and a maximum at infinity have no standard errors", async () => {
  const cases = [
    ["y ~ dnorm(a + b, 1)\na ~ dnorm(0, 1); b ~ dnorm(0, 1)", { y }],
    ["y ~ dlaplace(a, 1)\na ~ dflat()", { y: y.slice(1) }],
    ["z ~ dbern(inv_logit(b * x))\nb ~ dnorm(0, 1)", { z: [0, 0, 1, 1], x: [-2, -1, 1, 2] }],
  ];
  for (const [text, data] of cases) {
    const { status, message } = (await inspect(text, data)).optimum("likelihood");
    assert.equal(status, "flat", text);
    assert.match(message, /not positive definite/);
  }
});

test("the profile likelihood of a normal mean and sd has its closed form", async () => {
  const model = await inspect("y ~ dnorm(mu, s)\nmu ~ dunif(1, 2); s ~ dexp(1)", { y });
  const at = (mu, s) => sum(y.map((value) => logNormal(value, mu, s)));
  const grid = times(41, (i) => i - 19.5);
  for (const [i, value] of model.profile(0, grid).entries()) {
    assertClose(value, at(grid[i], Math.sqrt(mean(y.map((v) => (v - grid[i]) ** 2)))), 1e-6);
  }
  for (const [i, value] of model.profile(1, grid).entries()) {
    assertClose(value, grid[i] > 0 ? at(mean(y), grid[i]) : -Infinity, 1e-6);
  }
});

test("prior curves are exact, marginal or improper, and say which", async () => {
  const grid = [0.5, 1, 2];
  const cases = [
    ["a ~ dexp(2) T(0.7, )", "exact", (a) => (a < 0.7 ? 0 : 2 * Math.exp(-2 * (a - 0.7))), 1e-12],
    ["a ~ dflat(0, 4)", "exact", () => 0.25, 1e-12],
    ["a ~ dflat()\ntarget += -abs(a)", "exact", (a) => Math.exp(-a) / 2, 1e-4],
    ["a ~ dnorm(m, 3)\nm ~ dnorm(0, 4)", "marginal", (a) => Math.exp(logNormal(a, 0, 5)), 4e-3],
    [
      "a ~ dflat()\nb ~ dnorm(0, 4)\ntarget += -(a - b)^2 / 18",
      "marginal",
      (a) => Math.exp(logNormal(a, 0, 5)),
      1e-4,
    ],
    ["a ~ dflat()", "improper", () => 1, 0],
    ["a ~ dflat(0)\ntarget += -log(a)\n1 ~ dnorm(0, a)", "improper", (a) => 0.5 / a, 1e-12],
    ["a ~ dnorm(m, 1)\nm ~ dflat()", "unavailable"],
  ];
  for (const [text, kind, density, tolerance] of cases) {
    const curve = (await inspect(text)).priorCurve(0, grid);
    assert.deepEqual([curve.kind, curve.density.length], [kind, density ? 3 : 0], text);
    for (const [i, value] of curve.density.entries())
      assertClose(value, density(grid[i]), tolerance, text);
  }
});

test("exact posteriors come in closed form, by quadrature, or not at all", async () => {
  const truth = REFERENCES["normal-mean"].posterior.mu;
  const closed = (await reference("normal-mean")).exactPosterior(0, [truth.q025]);
  assert.equal(closed.method, "closed form");
  assertClose(closed.mean, truth.mean, 1e-5);
  assertClose(closed.sd, truth.sd, 1e-6);
  assertClose(closed.cdf[0], 0.025, 1e-5);
  const coin = (await inspect("6 ~ dbinom(9, p)\np ~ dunif(0, 1)")).exactPosterior(0, []);
  assert.deepEqual([coin.distribution, coin.arguments], ["dbeta", [7, 4]]);

  const model = await inspect("y ~ dnorm(mu, s)\nmu ~ dnorm(0, 1); s ~ dexp(1)", { y });
  const expected = integrate(
    (mu, s) => sum(y.map((v) => logNormal(v, mu, s))) + logNormal(mu, 0, 1) - s,
    { mu: [-5, 6], s: [0, 14] },
  );
  for (const [i, name] of model.parameters.entries()) {
    const exact = model.exactPosterior(i, []);
    assertClose(exact.mean, expected[name].mean, 1e-3);
    assertClose(exact.sd, expected[name].sd, 1e-3);
  }
  // The first coordinate of a banana is plain normal.
  const banana = (await inspect("a ~ dnorm(0, 1)\nb ~ dnorm(a^2, 0.3)")).exactPosterior(
    0,
    [1.959964],
  );
  assertClose(banana.cdf[0], 0.975, 1e-3);
  assertClose(banana.density[0], Math.exp(logNormal(1.959964, 0, 1)), 1e-3);
  assert.equal((await inspect("a ~ dflat(); b ~ dnorm(a, 1)")).exactPosterior(0, [0]), null);
  assert.equal((await reference("regression")).exactPosterior(0, [0]), null);
});

test("a fitted curve keeps the data's own mean and sd of the predictor", async () => {
  const columns = {
    y,
    x: [1, 2, 3, 4, 5, 9],
    z: [0, 0, 0, 3, 3, 6],
    g: ["p", "q", "p", "q", "p", "q"],
  };
  const model = await inspect(
    "y ~ dnorm(a[g] + b * (x - mean(x)) + z, 1)\na[g] ~ dflat(); b ~ dflat()",
    columns,
  );
  assert.deepEqual([...model.fittedCurves(0, "x", [0, 10], [100, 200, 2])], [94, 114]);
  assert.deepEqual([...model.fittedCurves(0, "x", [0, 10], [100, 200, 2], 1)], [194, 214]);
});
