import assert from "node:assert/strict";
import { test } from "node:test";
import { formatEss, formatQuantile, formatRhat } from "../../web/plots/format.ts";

test("a small quantile of a skewed quantity keeps its digits, on either side of 0", () => {
  const skewed = { sd: 40, q025: 0.0031, q25: 0.4, q50: 2, q75: 9, q975: 120 };
  assert.equal(formatQuantile(skewed, skewed.q025), "0.0031");
  const mirrored = { sd: 40, q025: -120, q25: -9, q50: -2, q75: -0.4, q975: -0.0031 };
  assert.equal(formatQuantile(mirrored, mirrored.q975), "−0.0031");
  const level = { sd: 29, q025: 0.4, q25: 25, q50: 50, q75: 75, q975: 97.5 };
  assert.equal(formatQuantile(level, level.q025), "0.4");
});

test("a figure just past its limit doesn't read as the limit", () => {
  assert.deepEqual([399.7, 400].map(formatEss), ["399", "400"]);
  assert.deepEqual([1.0102, 1.01, Number.NaN].map(formatRhat), ["1.011", "1.010", "n/a"]);
});
