/** Agreement with coda and posterior on the chains stored by tests/reference/diagnostics.R. */
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import {
  autocorrelation,
  classicSummary,
  gelmanRubin,
  spearman,
  summarizeChains,
} from "../../web/engine/diagnostics.ts";
import { assertClose, engine } from "./support.js";

const { unit, cases, joint } = JSON.parse(
  readFileSync(new URL("../reference/diagnostics.json", import.meta.url)),
);

const LOCATIONS = ["mean", "q025", "q25", "q50", "q75", "q975", "hpdLower", "hpdUpper"];
const SPREADS = ["sd", "mcse", "naiveSe", "timeSeriesSe"];

/** Each is exact in floating point, so R's figures carry over to the moved draws. */
const MOVES = [
  { name: "as stored", shift: 0, scale: 1 },
  { name: "near 1e9", shift: 1e9, scale: 1 },
  { name: "on a scale of 1e-12", shift: 0, scale: 2 ** -40 },
  { name: "on a scale of 1e-200", shift: 0, scale: 2 ** -664 },
  { name: "on a scale of 1e200", shift: 0, scale: 2 ** 664 },
];

function moved(chains, { shift, scale }) {
  return chains.map((chain) => chain.map((count) => shift + (scale * count) / unit));
}

function assertFactor({ estimate, upper }, expected, label) {
  assertClose(estimate, expected?.[0], `shrink factor ${label}`);
  assertClose(upper, expected?.[1], `upper limit ${label}`);
}

for (const [name, expected] of Object.entries(cases)) {
  test(`coda and posterior agree on ${name}`, () => {
    for (const move of MOVES) {
      const chains = moved(expected.chains, move);
      const actual = { ...summarizeChains(engine, chains), ...classicSummary(engine, chains) };
      for (const [field, value] of Object.entries({ ...expected.summary, ...expected.classic })) {
        const label = `${field} ${move.name}`;
        if (LOCATIONS.includes(field)) {
          const error = Math.abs((actual[field] - move.shift) / move.scale - value);
          assert.ok(error < (move.shift ? 1e-6 : 1e-10), `${label} is out by ${error}`);
        } else {
          assertClose(actual[field] / (SPREADS.includes(field) ? move.scale : 1), value, label);
        }
      }
      const lags = autocorrelation(engine, chains[0], expected.autocorrelation.length - 1);
      for (const [lag, value] of expected.autocorrelation.entries()) {
        assert.ok(Math.abs(lags[lag] - value) < 1e-10, `lag ${lag} ${move.name}`);
      }
      assertFactor(gelmanRubin(engine, [chains]).factors[0], expected.gelmanRubin, move.name);
    }
  });
}

test("the multivariate factor and Spearman's correlations agree with R", () => {
  for (const move of MOVES) {
    // Only one quantity is moved, so that their scales differ.
    const quantities = joint.quantities.map((chains, i) => moved(chains, i ? MOVES[0] : move));
    const { factors, multivariate } = gelmanRubin(engine, quantities);
    assertClose(multivariate, joint.multivariate, `multivariate factor ${move.name}`);
    const columns = quantities.map((chains) => chains.flat());
    for (const [i, row] of spearman(engine, columns).entries()) {
      assertFactor(factors[i], joint.factors[i], move.name);
      for (const [j, value] of row.entries()) assertClose(value, joint.spearman[i][j], "Spearman");
    }
  }
});
