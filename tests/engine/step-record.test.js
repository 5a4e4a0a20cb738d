// A custom step's record says what the step did.
import assert from "node:assert/strict";
import { test } from "node:test";
import { compile } from "../../dist/engine.js";
import { assertClose, times } from "./support.js";

const model = await compile("a ~ dnorm(0, 1); s ~ dgamma(3, 1)");

/** Some steps, after checking that each one's moves lead from its start to its end. */
function stepsOf(step) {
  const chain = model.chain({ sampler: "custom", step, init: { a: 0.1, s: 2 } });
  let at = { a: 0.1, s: 2 };
  return times(60, () => {
    const record = chain.step();
    for (const move of record.moves) {
      assert.deepEqual(move.from, at);
      if (move.accepted) at = move.proposal;
    }
    assert.deepEqual(record.to, at);
    return record;
  });
}

const lineValue = ({ lines }, name) => lines.find((line) => line.name === name).values[0];
const JUDGE = "if (u < min(1, exp(log_posterior(p) - log_posterior(x) + h))) p else x";

test("u and the ratio are those that the step compared, correction included", () => {
  const steps = stepsOf(`x <- current; p <- x; h <- rnorm(1); p["s"] <- x["s"] * exp(h)
    u <- runif(1); ${JUDGE}`);
  for (const step of steps) {
    assert.equal(step.u, lineValue(step, "u"));
    assert.deepEqual(step.moves[0].parameters, ["s"]);
    assert.equal(step.accepted, Math.log(step.u) < step.logRatio);
    if (step.logRatio < 0) assertClose(step.logHastings, lineValue(step, "h"), 1e-7);
  }
  assert.equal(new Set(steps.map(({ accepted }) => accepted)).size, 2);
});

test("a step that draws no u has none", () => {
  const uphill =
    "p <- current + rnorm(2); if (log_posterior(p) > log_posterior(current)) p else current";
  for (const { u, accepted, logRatio } of stepsOf(uphill)) {
    assert.deepEqual([u, accepted], [null, logRatio > 0]);
  }
});

test("an exact draw and then a proposal are two moves", () => {
  const step = `x <- current; x[1] <- rnorm(1); p <- x + c(0, rnorm(1, 0, 3)); h <- 0; u <- runif(1)
    ${JUDGE}`;
  for (const { moves } of stepsOf(step)) {
    const told = moves.map(({ kind, parameters }) => [kind, ...parameters].join(" "));
    assert.deepEqual(told, ["draw a", "proposal s"]);
  }
});

test("gradients along a path are a trajectory, and a loop's lines are counted", () => {
  const step = `q <- current; m <- rnorm(2); start <- sum(m^2) / 2
    for (i in 1:5) {
      m <- m + 0.1 * gradient(q); q <- q + 0.2 * m; h <- log_posterior(q); m <- m + 0.1 * gradient(q)
    }
    if (log(runif(1)) < log_posterior(q) - log_posterior(current) + start - sum(m^2) / 2) q else current`;
  for (const { moves, lines } of stepsOf(step)) {
    const [{ kind, path, from, proposal, momenta }] = moves;
    assert.deepEqual([kind, path.length, momenta], ["trajectory", 6, undefined]);
    assert.deepEqual([path[0], path[5]], [from, proposal]);
    assert.deepEqual(
      lines.map(({ line, times }) => `${line}×${times}`).join(" "),
      "1×1 1×1 1×1 3×5 3×5 3×5 3×5 5×1 5×1",
    );
  }
});
