// Mistakes that beginners make. Each message must name the cause, and point at its line.
import assert from "node:assert/strict";
import { test } from "node:test";
import { compile, ModelError } from "../../dist/engine.js";

const DATA = {
  y: [1.5, 0.2, 2.9, -1.1],
  x: [0, 2, 3, 4],
  k: [1, 2.5, 3, 12],
  n: [1, 2, 3, 12],
  same: [7, 7, 7, 7],
  group: ["a", "b", "a", "b"],
  dirty: ["1", "2", "three", "4"],
  blank: [null, null, null, null],
};
const PRIORS = "\nmu ~ dnorm(0, 1)\nsigma ~ dexp(1)";

/** [model, what the message says, its line]; `mu` and `sigma` are given priors below the model. */
const MODEL_MISTAKES = [
  ["y ~ dnorm(mu, sgima)", /`sgima` is not a column and has no prior; did you mean `sigma`\?/],
  ["y ~ dnrom(mu, sigma)", /no distribution `dnrom`; did you mean `dnorm`/],
  ["y ~ gaussian(mu, sigma)", /Use `dnorm\(mean, sd\)`/],
  ["y ~ dt(3, mu, sigma)", /dstudent/],
  ["y ~ dwishart(mu)", /The distributions are: dnorm/],
  ["y ~ dnorm(ln(x), sigma)", /Use `log\(x\)`/],
  ["y ~ dnorm(mu + slope * x, sigma)", /`slope`.*no prior.*`slope ~ dnorm/],
  ["y ~ dnorm(mu, sigma)\nmu ~ dunif(0, 1)", /`mu` already has a prior, on line 2/, 3],
  ["m <- 1\nm <- 2", /already has a definition/, 2],
  ["y = dnorm(mu, sigma)", /takes `~`.*`y ~ dnorm\(mu, sigma\)`/],
  ["b <- dnorm(0, 1)", /takes `~`/],
  ["m ~ mu + sigma * x", /must be one distribution.*`<-`/],
  ["y ~ dnorm", /with its arguments/],
  ["a <- b + 1\nb <- a * 2", /`a` and `b` depend on each other in a circle/, 2],
  ["x <- x - mean(x)", /depends on itself.*new name/],
  ["m <- mu * 2\nm ~ dnorm(0, 1)", /defined on line 1, so it can't have a prior/, 2],
  ["log(sigma) ~ dnorm(0, 1)", /must be data or a parameter's bare name/],
  ["y ~ dnorm(mu, -1)", /the `sd` of `dnorm` is -1, but it must be a positive number/],
  ["y ~ dnorm(mu, x)", /row 1: the `sd` of `dnorm` is 0/],
  ["b ~ dunif(5, 1)", /lower end, 5, and the upper end, 1/],
  ["b ~ dunif(0, Inf)", /dflat/],
  ["k ~ dpois(sigma)", /row 2: `k` is 2.5.*whole numbers/],
  ["n ~ dbinom(10, 0.5)", /row 4: `n` is 12, outside the support.*above 10/],
  ["n ~ dbinom(0.5, 12)", /`size` of `dbinom` is 0.5/],
  ["n ~ dbern(0.5)", /row 2: `n` is 2, outside the support/],
  ["y ~ dlnorm(mu, sigma)", /row 4: `y` is -1.1, outside the support/],
  ["x ~ dgamma(sigma, 1)", /row 1: `x` is exactly 0/],
  ["y ~ dnorm(mu, sigma) T(0, )", /row 4.*nothing below 0/],
  ["y ~ dnorm(mu, sigma) T(0)", /Say which end/],
  ["y ~ dnorm(mu * group, sigma)", /`group` is text.*`a\[group\]`/],
  ["dirty ~ dnorm(mu, sigma)", /row 3 holds "three"/],
  ["log(x) ~ dnorm(mu, sigma)", /row 1: `log\(x\)` is minus infinity/],
  ["y ~ dnorm(mu * log(x), sigma)", /line 1, row 1.*`log\(x\)` is not a finite number/],
  ["y ~ dnorm(mu * (same - mean(same)) / sd(same), sigma)", /constant column/],
  ["y ~ dnorm(mu * (group == “a”), sigma)", /curly quote/],
  ["y ~ dnorm(mu − 1, sigma)", /Type `-`/],
  ["y ~ dnorm(mu * x², sigma)", /`x\^2`/],
  ['y ~ dnorm(mu * (group == "c"), sigma)', /No row of `group` holds "c"/],
  ['y ~ dnorm(mu * "x", sigma)', /without quotes/],
  ["blank ~ dnorm(mu, sigma)", /every row has a missing value/],
  ["count ~ dordlogit(0, 1)", /`count` is not a column.*for data only/],
  ["yy ~ dnorm(mu * x, sigma)", /`yy` is not a column.*the column `y`/],
  ["y ~ dnorm(mu + 2x, sigma)", /missing between `2` and `x`: `\*`/],
  ["y ~ dnorm(mu(x + 1), sigma)", /`mu` is not a function. To multiply/],
  ["y ~ dnorm(mu sigma)", /a comma/],
  ["y ~ dnorm(mu, sigma", /`\(` is never closed/],
  ["y ~ dnorm(mu, sigma))", /has no `\(` to close/],
  ["y ~ dnorm(mu, 1,5)", /too many arguments.*Decimals take a point/],
  ["y ~ dnorm(mu, var = 2)", /no argument `var`.*`dnorm\(mean, sd\)`/],
  ["b ~ dbeta(2)", /needs its argument `shape2`/],
  ["m <- mu\n  + sigma * x", /starts with an operator/, 2],
  ["m <- mu +", /runs on into the next/],
  ["d$y ~ dnorm(mu, sigma)", /without `d\$`/],
  ["body fat ~ dnorm(mu, sigma)", /backticks/],
  ["y ~ dnorm(m[group], sigma)\nm <- mu", /`m` is a single number.*`m\[group\] <- …`/],
  ["y ~ dnorm(a, sigma)\na[group] ~ dnorm(0, 1)", /`a\[group\]`/],
  ["y ~ dnorm(a[gruop], sigma)\na[group] ~ dnorm(0, 1)", /did you mean `group`/],
  ["y ~ dnorm(b[3], sigma)\nb[1:2] ~ dnorm(0, 1)", /no element `3`/],
  ["a[group] ~ dnorm(mu * x, 1)", /differs between its rows 1 and 3/],
  ["y ~ dnorm(0 < x < 3, sigma)", /can't be chained/],
  ["y ~ dnorm(0, s)\ns ~ dunif(-2, -1)", /must be positive, but this prior allows no such/, 2],
  ["model {\n for (i in 1:4) { y[i] ~ dnorm(mu, tau) }\n}", /JAGS.*an sd here, not a precision/],
  ["lm(y ~ x)", /can't stand inside brackets/],
  ["y ~ a + b * x", /must be one distribution/],
  ["log(s) ~ dnorm(0, 1)", /bare name.*`s <- exp\(log_s\)`/],
  ["m <- e^mu", /`exp\( \)`/],
  ["m <- mu // twice", /comment starts with `#`/],
  ["n ~ dbinom(sigma, 0.5)", /must be data, a constant or a parameter with a discrete prior/],
  ["y ~ dnorm(a[group], 1)\na[1:2] ~ dnorm(0, 1)", /write the prior as `a\[group\] ~ …`/],
  ["parameters { real mu; }\nmodel { y ~ normal(mu, 1); }", /looks like Stan/],
];

async function failureOf(text, data, options) {
  try {
    await (await compile(text, data)).sample({ draws: 10, warmup: 0, ...options });
  } catch (error) {
    return error;
  }
  return assert.fail("There was no error.");
}

for (const [text, message, line = 1] of MODEL_MISTAKES) {
  test(`model mistake: ${text.replaceAll("\n", " ⏎ ")}`, async () => {
    const error = await failureOf(text + PRIORS, DATA);
    assert.ok(error instanceof ModelError, error.stack);
    assert.match(error.message, message);
    assert.equal(error.line, line);
  });
}

test("an error's column counts characters, not bytes", async () => {
  const { line, column } = await failureOf("σ ~ dexp(1)\r\ny ~ dnorm(σ, sgima)", DATA);
  assert.deepEqual([line, column], [2, 14]);
});

const NORMAL = `y ~ dnorm(mu, sigma)${PRIORS}`;

test("an empty model, no parameter and no rows are each named", async () => {
  assert.match((await failureOf("# nothing", DATA)).message, /empty/);
  assert.match((await failureOf("y ~ dnorm(0, 1)", DATA)).message, /no parameter/);
  assert.match((await failureOf(NORMAL, { y: [] })).message, /`y` has no rows/);
  assert.match(
    (await failureOf("y ~ dnorm(mu * x, 1); mu ~ dflat()", { y: [1, 2], x: [1, 2, 3] })).message,
    /equally long/,
  );
});

test("mistakes in the options are named", async () => {
  const cases = [
    [{ proposalSd: 0 }, /`proposalSd` must be a number above 0.*never moves/],
    [{ proposalsd: 1 }, /no option `proposalsd`; did you mean `proposalSd`/],
    [{ sampler: "gibs" }, /must be one of auto, metropolis/],
    [{ init: { nu: 1 } }, /no parameter `nu`/],
    [{ init: [{ mu: 1 }], chains: 2 }, /1 starts, but there are 2 chains/],
    [{ init: { mu: 0, sigma: -1 } }, /zero density.*`sigma ~ dexp\(1\)` \(line 3\)/],
    [{ thin: 50 }, /would keep none/],
    [{ draws: -400 }, /`draws` must be a whole number/],
    [{ logScale: ["mu"] }, /`mu` can be negative/],
    [
      {
        proposalCov: [
          [1, 2],
          [2, 1],
        ],
      },
      /not positive definite/,
    ],
  ];
  for (const [options, message] of cases) {
    assert.match((await failureOf(NORMAL, DATA, options)).message, message);
  }
});

test("a start with no density names the statement, and the row as the file counts it", async () => {
  const data = { y: [1, null, 2, 9] };
  const error = await failureOf("top ~ dexp(1)\ny ~ dunif(0, top)", data, { init: { top: 5 } });
  assert.match(error.message, /`y ~ dunif\(0, top\)` \(line 2, row 4\).*nothing above 5/);
  assert.equal(error.line, 2);
});

test("a posterior that is improper or unidentified is never passed as sound", async () => {
  const cases = [
    ["y ~ dnorm(a + b, 1)\na ~ dflat(); b ~ dflat()", DATA],
    ["y ~ dnorm(a + b * same, 1)\na ~ dflat(); b ~ dflat()", DATA],
    ["y ~ dnorm(mu, s)\nmu ~ dflat(); s ~ dflat(0)", { y: [1.3] }],
    ["same ~ dnorm(mu, s)\nmu ~ dnorm(0, 10); s ~ dexp(1)", DATA],
    ["z ~ dbern(inv_logit(b * x))\nb ~ dflat()", { z: [0, 0, 1, 1], x: [-2, -1, 1, 2] }],
    ["a ~ dflat()", {}],
    ["y ~ dnorm(a, 1)\na ~ dnorm(0, 1); s ~ dflat(0)", DATA],
  ];
  for (const [text, data] of cases) {
    const fit = await (await compile(text, data)).sample({ draws: 500, warmup: 300, workers: 0 });
    assert.match(fit.warnings.join(), /improper|converged|Divergen|stuck/i, text);
  }
});

test("a density added to the target without its log is warned of", async () => {
  const model = await compile(`target += dnorm(y, mu, sigma)${PRIORS}`, DATA);
  assert.match(model.notes.join(), /Add `log = TRUE`/);
});

test("one row is enough for a model with proper priors", async () => {
  const model = await compile("y ~ dnorm(mu, 1)\nmu ~ dnorm(0, 1)", { y: [3] });
  const { summary, warnings } = await model.sample();
  assert.deepEqual(warnings, []);
  assert.ok(Math.abs(summary.mu.mean - 1.5) < 4 * summary.mu.mcse);
});

test("a covariance matrix that a missing value has made too large says so", async () => {
  const text = "y ~ dnorm(k[g], 1)\nk[g] ~ multi_normal(0, diag(c(1, 2, 3)))";
  await assert.rejects(
    compile(text, { g: [1, 1, 2, 3], y: [0, 1, 2, null] }),
    /a 3 × 3 matrix\. Rows with a missing value were left out/,
  );
  await assert.rejects(compile(text, { g: [1, 2], y: [1, 2] }), /a 3 × 3 matrix\.$/);
});
