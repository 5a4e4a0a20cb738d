import assert from "node:assert/strict";
import { test } from "node:test";
import { withSymbols } from "../../web/ui/symbols.ts";

const SYMBOLS = { mu: "μ", sigma: "σ", a: "α", rate: "λ", beta: "β", "b[2]": "slope" };

test("a quantity is written as its symbol, with its index", () => {
  for (const [text, written] of [
    ["mu", "μ"],
    ["a[3]", "α[3]"],
    ["b[2] against b[1]", "slope against b[1]"],
    ["a: proposal sd", "α: proposal sd"],
    ["log(sigma)", "log(σ)"],
    ["Propose sigma on the log scale", "Propose σ on the log scale"],
    ["The mean of rate.", "The mean of λ."],
    ["They disagree about `a` and `tau`.", "They disagree about α and `tau`."],
  ]) {
    assert.equal(withSymbols(text, SYMBOLS), written);
  }
});

test("ordinary words, longer names, functions and code are left alone", () => {
  for (const text of [
    "Drag a point, or the mean of a chain",
    "Acceptance rate",
    "much mu2 mu.sd sigma_y",
    "It is beta(9, 5).",
    "Write `mu ~ dnorm(0, 1)`.",
    "constructor",
  ]) {
    assert.equal(withSymbols(text, SYMBOLS), text);
  }
});
