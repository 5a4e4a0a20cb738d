// What the engine's tests share: reference posteriors and Monte Carlo tolerances.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { compile, readTable, summarize } from "../../dist/engine.js";
import { EngineTable } from "../../web/engine/data.ts";
import { loadEngine } from "../../web/engine/load.ts";
import { EngineModel } from "../../web/engine/model.ts";

const read = (path) => readFileSync(new URL(`../reference/${path}`, import.meta.url));

export const REFERENCES = Object.fromEntries(
  JSON.parse(read("posteriors.json")).map((reference) => [
    reference.name,
    { ...reference, columns: readTable(read(`data/${reference.data}`)).columns },
  ]),
);

export const compileReference = (name) => compile(REFERENCES[name].model, REFERENCES[name].columns);

/** A model with the calls that the page uses, beyond the public interface. */
export async function inspect(text, columns = {}) {
  const table = new EngineTable(await loadEngine(), columns);
  try {
    return new EngineModel(text, table);
  } finally {
    table.dispose();
  }
}

export const times = (length, make) => Array.from({ length }, (_, i) => make(i));
export const sum = (values) => Array.from(values).reduce((total, value) => total + value, 0);
export const mean = (values) => sum(values) / values.length;
export const logNormal = (x, centre, sd) =>
  -0.5 * ((x - centre) / sd) ** 2 - Math.log(sd) - 0.5 * Math.log(2 * Math.PI);

export function assertClose(actual, expected, tolerance, label = "") {
  assert.ok(
    actual === expected || Math.abs(actual - expected) <= tolerance,
    `${label}: ${actual} is not within ${tolerance} of ${expected}`,
  );
}

/** Standard errors that an estimate may be off. With hundreds of checks, 4.5 fails by chance 1 in 300. */
const SIGMAS = 4.5;

/**
 * Holds draws to a known mean, sd and tail quantiles. Each is the mean of some function of the
 * draws, and is allowed that mean's own Monte Carlo error, plus that of a simulated reference.
 */
export async function assertRecovers(fit, posterior, referenceEss = Number.POSITIVE_INFINITY) {
  for (const [name, truth] of Object.entries(posterior)) {
    const checks = {
      mean: [(x) => (x - truth.mean) / truth.sd, 0],
      variance: [(x) => ((x - truth.mean) / truth.sd) ** 2, 1],
      ...("q025" in truth && { q025: [(x) => Number(x < truth.q025), 0.025] }),
      ...("q975" in truth && { q975: [(x) => Number(x > truth.q975), 0.025] }),
    };
    for (const [what, [transform, expected]] of Object.entries(checks)) {
      const row = await summarize(fit.draws[name].map((chain) => chain.map(transform)));
      const error = Math.hypot(row.mcse, row.sd / Math.sqrt(referenceEss));
      assertClose(row.mean, expected, SIGMAS * error, `${what} of ${name}`);
      assert.ok(error < 0.15, `${what} of ${name} is too noisy to judge: ${error}`);
    }
  }
}

export function assertReference(fit, name) {
  const { posterior, method } = REFERENCES[name];
  return assertRecovers(fit, posterior, Number(method.match(/ESS (\d+)/)?.[1] ?? "Infinity"));
}

/** Means and sds by the midpoint rule. `ranges` is {name: [from, to]}, for up to three names. */
export function integrate(logDensity, ranges) {
  const names = Object.keys(ranges);
  const steps = [0, 4000, 250, 60][names.length];
  const points = times(steps ** names.length, (index) =>
    names.map((name, k) => {
      const [from, to] = ranges[name];
      return from + ((to - from) * ((Math.floor(index / steps ** k) % steps) + 0.5)) / steps;
    }),
  );
  const logs = points.map((point) => logDensity(...point));
  const highest = logs.reduce((a, b) => Math.max(a, b));
  const weights = logs.map((value) => Math.exp(value - highest));
  const expect = (f) => sum(points.map((point, i) => weights[i] * f(point))) / sum(weights);
  return Object.fromEntries(
    names.map((name, k) => {
      const centre = expect((point) => point[k]);
      return [name, { mean: centre, sd: Math.sqrt(expect((point) => (point[k] - centre) ** 2)) }];
    }),
  );
}
