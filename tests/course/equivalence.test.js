/** A rewritten model is judged by its density, whatever its parameters. */
import assert from "node:assert/strict";
import { test } from "node:test";
import { findDifference } from "../../web/exercises/equivalence.ts";
import { EMPTY_STATE } from "../../web/state/state.ts";
import { runLab } from "../support/run-lab.js";

const data = { y: [3, -1, 8, 2], g: ["a", "b", "c", "d"] };
const difference = async (original, model) =>
  findDifference(original, (await runLab({ ...EMPTY_STATE, model, data })).result);

const BANANA = "u ~ dnorm(0, 1); v ~ dnorm(u^2, 0.3)";
const GROUPS = "y ~ dnorm(a[g], 4); a[g] ~ dnorm(m, s); m ~ dnorm(0, 5); s ~ dexp(0.5)";
const round = (rest) => `u ~ dnorm(0, 1); ${rest}`;
const shifted = (rest) => `y ~ dnorm(m + s * z[g], 4); m ~ dnorm(0, 5); ${rest}`;

test("any true reparameterisation passes", async () => {
  for (const [original, model] of [
    [BANANA, round("z ~ dnorm(0, 1); v <- u^2 + 0.3 * z")],
    [BANANA, round("e ~ dnorm(2, 0.6); v <- u * u - (e - 2) / 2")],
    [
      BANANA,
      "p ~ dnorm(0, 1); q ~ dnorm(0, 1); u <- (p + q) / sqrt(2); v <- u^2 + 0.3 * (p - q) / sqrt(2)",
    ],
    [GROUPS, shifted("z[g] ~ dnorm(0, 1); s ~ dexp(0.5)")],
    [GROUPS, shifted("z[g] ~ dnorm(0, 1); t ~ dflat(); s <- exp(t); target += t - s / 2")],
  ]) {
    assert.equal(await difference(original, model), "", model);
  }
});

test("a near miss doesn't", async () => {
  for (const [original, model, expected] of [
    [BANANA, round("z ~ dnorm(0, 1); v <- 1 + 0.73 * z"), /not the same model/],
    [BANANA, round("z ~ dnorm(0, 1); v <- u^2 + 0.31 * z"), /not the same model/],
    [BANANA, round("z ~ dnorm(0, 1) T(-3, 3); v <- u^2 + 0.3 * z"), /not the same model/],
    [BANANA, round("z ~ dnorm(0, 1); w <- u^2 + 0.3 * z"), /must still have `v`/],
    [BANANA, round("z ~ dnorm(0, 1); w ~ dexp(1); v <- u^2 + 0.3 * z"), /needs 2 parameters/],
    [GROUPS, shifted("z[g] ~ dnorm(0, 1); s ~ dnorm(0, 2.3)"), /not the same model/],
    [`${BANANA}; d <- u + v`, `${BANANA}; d <- 1.1 * v`, /`d` is close/],
  ]) {
    assert.match(await difference(original, model), expected, model);
  }
});
