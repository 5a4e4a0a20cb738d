// A custom step means what it means in R, and its mistakes are explained.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { compile, ModelError } from "../../dist/engine.js";
import { describeStep } from "../../web/engine/step-text.ts";
import { assertClose, inspect } from "./support.js";

const { given, cases } = JSON.parse(
  readFileSync(process.env.STEPS ?? "tests/reference/steps.json"),
);
const TEXT = "y ~ dnorm(a + b, c); a ~ dnorm(0, 1); b ~ dnorm(0, 1); c ~ dexp(1)";
const columns = { y: given.y, soil: given.y.map((_, i) => "pq"[i % 2]) };
const model = await compile(TEXT, columns);
const stepWith = (step, on = model, init = given.current) =>
  on.chain({ sampler: "custom", step, init }).step();

/** What R lets pass and the manual says is a mistake here. */
const STRICTER =
  /asks for element|can't be an index|to fill here|nothing to repeat|needs one TRUE or FALSE|There is no (\w+ distribution|")|has no value here|Each end of/;

test("random programs give R's answers, and fail where R fails", (t) => {
  const read = (word) => Number(word.replace("Inf", "Infinity"));
  const shown = ["u", "v", "w"].map((name) => `${name}; rev(${name})`).join("\n");
  const counts = { equal: 0, failed: 0, stricter: 0 };
  for (const { text, error, variables } of cases) {
    let lines;
    try {
      lines = stepWith(`${text}\n${shown}\ncurrent`).lines.slice(-7);
    } catch (thrown) {
      assert.ok(thrown instanceof ModelError, text);
      if (!error) assert.match(thrown.message, STRICTER, `${text}\n${thrown.message}`);
      counts[error ? "failed" : "stricter"]++;
      continue;
    }
    assert.equal(error, undefined, `${text}\nR says: ${error}`);
    for (const [i, { length, logical, ends }] of variables.entries()) {
      const [first, last] = lines.slice(2 * i);
      const label = `${text}\n${"uvw"[i]}`;
      assert.deepEqual([first.length, first.logical], [length, logical], label);
      const expected = ends.split(" ").map(read);
      for (const [k, value] of [...first.values, ...last.values].entries()) {
        if (Number.isNaN(expected[k])) assert.equal(value, null, `${label} is ${value}`);
        else assertClose(value ?? Number.NaN, expected[k], 1e-9 * (1 + Math.abs(value)), label);
      }
    }
    counts.equal++;
  }
  t.diagnostic(JSON.stringify(counts));
  assert.ok(counts.equal > 0.75 * cases.length, JSON.stringify(counts));
});

const MISTAKES = [
  ["x <- 1\nc(1, 2)", 2, /one number for each parameter \(`a`, `b` and `c`\).*has 2: \(1, 2\)/],
  ["log_posterior(current[1])\ncurrent", 1, /A point is one number for each.*has 1: 0.5/],
  ["c(c = 1, a = 1, b = 1)", 1, /read by position.*has the order `c`, `a` and `b`/],
  ["r <- log(-1)\nif (runif(1) < r) current else current", 2, /can't tell.*where `r` is NaN/],
  ["if (current > 0) current else current", 1, /needs one TRUE or FALSE.*has 3 values/],
  ["x <- 0\nwhile (x < 1) {\n  for (i in 1:3) y <- i\n}\ncurrent", 2, /loop is still going/],
  ["repeat {}", 1, /loop is still going/],
  ["x <- 1\nrepeat x <- c(x, x)", 2, /the limit is 2 million|still going/],
  ["if (FALSE) current", 1, /ends here with no value/],
  ["current\n-current", 2, /ends with `c` = -4, where the posterior is 0/],
  ["rnorm(3, 0, -1)", 1, /no normal distribution with mean = 0, sd = -1/],
  ["x <- 1:3\nx[5]", 2, /asks for element 5, but `x` has only 3/],
  ["current[1] <- 1:2", 1, /one place to fill.*has 2 values/],
  ['current["d"]', 1, /no "d" here/],
  ["if (FALSE) k <- 1\nk", 2, /`k` has no value yet/],
  ["\na + 1", 2, /`a` is a parameter. Read it as `current\["a"\]`/],
  ["proposal <- current\nproposl", 2, /did you mean `proposal`/],
  ["soil", 1, /column of text/],
  ["rnrom(3)", 1, /isn't supported here. Did you mean `rnorm`/],
  ["if (TRUE) {\n  current\n}\nelse current", 4, /Move `else` up/],
  ["if (a = 1) 2", 1, /write `==`/],
  ["for (i in 1:3) {\ncurrent", 1, /`\{` is never closed/],
  ["`a\\` <- 1 # `; print(2)\ncurrent", 1, /backslash/],
  ["# nothing", 1, /step is empty/],
  ["break", 1, /inside a loop/],
  ["dgamma(1, 2, 3, TRUE)", 1, /log = TRUE/],
  [`1${"+1".repeat(5000)}`, 1, /nested too deeply/],
  [`${"{".repeat(5000)}`, 1, /nested too deeply/],
  ...["function(x) x", "x <<- 1", "1 -> x", "print(1)", '"text"', "y[1, 2]", "y %*% y", "d$y"].map(
    (text) => [text, 1, /(isn't|aren't) supported here/],
  ),
];

test("a mistake names its line, and the values at fault", () => {
  for (const [text, line, message] of MISTAKES) {
    const expected = { name: "ModelError", source: "step", line, message };
    assert.throws(() => stepWith(text), expected, text.slice(0, 80));
  }
});

test("a late mistake stops a run, in a worker too", async () => {
  const step = "x <- 1\nif (iteration < 700) current else 1";
  for (const workers of [0, 2]) {
    const run = model.sample({ sampler: "custom", step, workers });
    await assert.rejects(run, { name: "ModelError", source: "step", line: 2 });
  }
});

test("a step is given the model's densities and gradient, and the rows that it uses", async () => {
  const holed = await compile("y ~ dnorm(m, 2); m ~ dexp(3)", { y: [1, null, 3], k: [7, 8, 9] });
  const asks = "log_prior(current); log_likelihood(current); log_posterior(current)";
  const step = `${asks}; gradient(current)["m"]; log_posterior(-1); k; current`;
  const values = stepWith(step, holed, { m: 1.5 }).lines.flatMap((line) => line.values);
  const prior = Math.log(3) - 4.5;
  const likelihood = -Math.log(8 * Math.PI) - (0.25 + 2.25) / 8;
  const expected = [prior, likelihood, prior + likelihood, -2.75, -Infinity, 7, 9, 1.5];
  assert.equal(values.length, expected.length);
  for (const [i, value] of values.entries()) assertClose(value, expected[i], 1e-12, `value ${i}`);
});

test("generators and sample have R's means and variances", () => {
  const n = 40_000;
  const laws = {
    "rnorm(n, 1, 2)": [1, 4],
    "runif(n, 1, 4)": [2.5, 0.75],
    "rgamma(n, 3, 2)": [1.5, 0.75],
    "rgamma(n, 3, scale = 2)": [6, 12],
    "rinvgamma(n, 12, 11)": [1, 0.1],
    "rexp(n, 4)": [0.25, 1 / 16],
    "rbinom(n, 10, 0.3)": [3, 2.1],
    "rnorm(n, c(-1, 1))": [0, 2],
    "sample(6, n, TRUE)": [3.5, 35 / 12],
    "sample(c(0, 10), n, replace = TRUE, prob = c(4, 1))": [2, 16],
  };
  for (const [draws, [mean, variance]] of Object.entries(laws)) {
    const step = `n <- ${n}; x <- ${draws}; d <- (x - mean(x))^2; c(mean(x), var(x), sd(d)); current`;
    const [centre, spread, wobble] = stepWith(step).lines[3].values;
    assertClose(centre, mean, 4.5 * Math.sqrt(variance / n), draws);
    assertClose(spread, variance, (4.5 * wobble) / Math.sqrt(n), draws);
  }
  const shuffled = "x <- sample(50); c(sum(x^2), all(x == 1:50), sample(3, prob = c(0, 0, 1), 1))";
  assert.deepEqual(stepWith(`${shuffled}; current`).lines[1].values, [42_925, 0, 3]);
});

test("named numbers are found with their places", async () => {
  const text = "# é\nwidth <- 0.5; k = -2\nn <- 0\nn <- n + 1\nif (TRUE) inner <- 3\ncurrent";
  const { numbers } = describeStep(await inspect(TEXT, columns), text);
  assert.deepEqual(
    numbers.map(({ name, value, start, end }) => [name, value, text.slice(start, end)]),
    [
      ["width", 0.5, "0.5"],
      ["k", -2, "-2"],
    ],
  );
});
