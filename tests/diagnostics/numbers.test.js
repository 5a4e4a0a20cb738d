/** The diagnostics against their definitions, and on draws where R has no useful answer. */
import assert from "node:assert/strict";
import { test } from "node:test";
import fc from "fast-check";
import {
  autocorrelation,
  classicSummary,
  gelmanRubin,
  quantiles,
  ranks,
  runningQuantiles,
  summarizeChains,
  summarizeDraws,
} from "../../web/engine/diagnostics.ts";
import { generator } from "../support/random.js";
import { assertClose, engine, times } from "./support.js";

const missing = (row) => Object.keys(row).filter((field) => Number.isNaN(row[field]));

/** Doubles of every size, ties, and clusters that differ only in their last bits. */
const awkwardValues = fc.array(
  fc.oneof(fc.double({ noNaN: true, min: -1e300, max: 1e300 }), fc.integer({ min: -2, max: 2 }), {
    arbitrary: fc.integer({ min: 0, max: 300 }).map((k) => 1e9 + k * 2 ** -23),
    weight: 2,
  }),
  { minLength: 1, maxLength: 500, size: "max" },
);

test("ranks count the smaller values and half of the ties", () => {
  const property = fc.property(awkwardValues, (values) => {
    const count = (keep) => values.filter(keep).length;
    const expected = values.map((x) => count((y) => y < x) + (count((y) => y === x) + 1) / 2);
    assert.deepEqual([...ranks(engine, values)], expected);
  });
  fc.assert(property, { seed: 1, numRuns: 100 });
});

test("running quantiles interpolate each sorted prefix", () => {
  const probabilities = [0.975, 0, 0.5, 1, 0.3];
  const property = fc.property(awkwardValues, (distinct) => {
    const values = distinct.flatMap((value, i) => times(1 + (i % 3), () => value));
    const ends = [1, Math.ceil(values.length / 3), values.length];
    const actual = runningQuantiles(engine, values, probabilities, ends);
    for (const [k, end] of ends.entries()) {
      const sorted = Float64Array.from(values.slice(0, end)).sort();
      for (const [i, probability] of probabilities.entries()) {
        const place = (end - 1) * probability;
        const [low, high] = [sorted[Math.floor(place)], sorted[Math.ceil(place)]];
        const error = Math.abs(actual[i][k] - (low + (place % 1) * (high - low)));
        assert.ok(error <= 1e-12 * (high - low) + 4e-16 * Math.abs(low) + 1e-320);
      }
    }
  });
  fc.assert(property, { seed: 2, numRuns: 100 });
  assert.deepEqual(quantiles(engine, [], [0.5]), [Number.NaN]);
});

test("autocorrelations follow their definition, for few lags and for many", () => {
  const chain = generator(1).autoregression(2501, 0.99);
  const mean = chain.reduce((sum, value) => sum + value) / chain.length;
  const products = (lag) =>
    chain.subarray(lag).reduce((sum, value, i) => sum + (value - mean) * (chain[i] - mean), 0);
  const expected = times(chain.length, products);
  for (const maxLag of [0, 7, 8, 39, 40, 63, 64, 255, 1023, 2500]) {
    for (const [lag, value] of autocorrelation(engine, chain, maxLag).entries()) {
      assert.ok(Math.abs(value - expected[lag] / expected[0]) < 1e-12, `${lag} of ${maxLag}`);
    }
  }
  assert.deepEqual([...autocorrelation(engine, [1, 3], 2)], [1, -0.5, Number.NaN]);
});

test("a million autoregressive draws have the ESS and standard error of theory", () => {
  const random = generator(2);
  const chains = times(4, () => random.autoregression(250_000, 0.95));
  const ess = (1e6 * (1 - 0.95)) / (1 + 0.95);
  const summary = summarizeChains(engine, chains);
  assertClose(summary.essBulk, ess, "bulk ESS", 0.08);
  assertClose(summary.mcse, ess ** -0.5, "MCSE", 0.04);
  assertClose(classicSummary(engine, chains).timeSeriesSe, ess ** -0.5, "time-series SE", 0.04);
});

test("stuck chains have no ESS, wherever they are stuck", () => {
  const stuckAt = (value) => new Float64Array(500).fill(value);
  for (const values of [[0.1], [0.1, 0.1, 0.1], [0.1, 0.7, 1e9]]) {
    const chains = values.map(stuckAt);
    assert.deepEqual(missing(summarizeChains(engine, chains)), [
      "mcse",
      "essBulk",
      "essTail",
      "rhat",
    ]);
    assert.deepEqual(missing(classicSummary(engine, chains)), ["timeSeriesSe"]);
    assert.deepEqual(missing(gelmanRubin(engine, [chains]).factors[0]), ["estimate", "upper"]);
    assert.ok(autocorrelation(engine, chains[0], 3).every(Number.isNaN));
  }
  const { mean, sd, q975 } = summarizeChains(engine, [stuckAt(0.1)]);
  assert.deepEqual([mean, sd, q975], [0.1, 0, 0.1]);

  const random = generator(3);
  const mixed = summarizeChains(engine, [
    ...times(3, () => random.autoregression(500, 0)),
    stuckAt(0),
  ]);
  assert.deepEqual(missing(mixed), ["mcse", "essBulk", "essTail"]);
  assert.ok(mixed.rhat > 1.2);
});

test("runs too short to split keep their mean, sd and quantiles", () => {
  assert.deepEqual(missing(summarizeChains(engine, [[5]])), [
    "sd",
    "mcse",
    "essBulk",
    "essTail",
    "rhat",
  ]);
  const summary = summarizeChains(engine, [
    [1, 2, 3],
    [4, 5, 6],
  ]);
  assert.deepEqual(missing(summary), ["mcse", "essBulk", "essTail", "rhat"]);
  assert.deepEqual([summary.q25, summary.q50], [2.25, 3.5]);
  assertClose(summary.sd, Math.sqrt(3.5), "sd");
});

test("draws that are not finite are never passed over", () => {
  const chain = times(100, (i) => i);
  assert.equal(missing(summarizeChains(engine, [chain.with(7, Number.NaN)])).length, 11);
  const infinite = summarizeChains(engine, [chain.with(99, Infinity)]);
  assert.deepEqual(missing(infinite), ["sd", "mcse", "essBulk", "essTail", "rhat"]);
  assert.deepEqual([infinite.mean, infinite.q50], [Infinity, 49.5]);
});

test("collinear quantities have no multivariate factor", () => {
  const random = generator(4);
  const chains = times(3, () => random.autoregression(200, 0.5));
  const { factors, multivariate } = gelmanRubin(engine, [
    chains,
    chains.map((x) => x.map((v) => 3 * v)),
  ]);
  assertClose(factors[1].estimate, factors[0].estimate, "shrink factor");
  assert.ok(Number.isNaN(multivariate));
});

test("a run's quantities are summarised together as they are alone, and left as they were", () => {
  const random = generator(5);
  const chains = (i) => times(3, () => random.autoregression(20_001, i / 8));
  const draws = Object.fromEntries(times(7, (i) => [`x${i}`, chains(i)]));
  const before = structuredClone(draws);
  const summary = summarizeDraws(engine, draws);
  assert.deepEqual(draws, before);
  for (const name of Object.keys(draws)) {
    assert.deepEqual(summary[name], summarizeChains(engine, draws[name]));
  }
});

test("what is not a list of equal chains is refused by name", () => {
  const refusals = [
    [undefined, /list of chains/],
    [[1, 2, 3], /One chain is `\[draws\]`/],
    [new Float64Array(3), /list of chains/],
    [[], /no draws/],
    [[[]], /no draws/],
    [
      [
        [1, 2, 3],
        [1, 2],
      ],
      /chain 1 has 3 draws and chain 2 has 2/,
    ],
    [
      [
        [1, 2],
        [3, "4"],
      ],
      /Draw 2 of chain 2 is not a number/,
    ],
    [[[1, null]], /Draw 2 of chain 1/],
  ];
  for (const [chains, message] of refusals)
    assert.throws(() => summarizeChains(engine, chains), message);
});
