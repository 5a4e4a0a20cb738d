/** The reference models, as lab states and as markup. */
import { readFileSync } from "node:fs";
import { toLabData } from "../../web/state/state.ts";
import { readTable } from "../../web/table/index.ts";
import { labMarkup } from "../support/lab.js";

const read = (path) => readFileSync(new URL(`../reference/${path}`, import.meta.url), "utf8");

export function reference(name) {
  const found = JSON.parse(read("posteriors.json")).find((each) => each.name === name);
  const csv = read(`data/${found.data}`);
  return { ...found, csv, columns: readTable(csv).columns };
}

export function stateOf(name, settings = {}, rest = {}) {
  const { model, columns } = reference(name);
  return { model, data: toLabData(columns), settings, view: {}, ...rest };
}

export const METROPOLIS = {
  sampler: "metropolis",
  chains: 1,
  init: { mu: 5 },
  proposalSd: 0.5,
  warmup: 500,
  draws: 4500,
};

/** The normal-mean model under `METROPOLIS`, unless `options` say otherwise. */
export function markup(options = {}, name = "normal-mean") {
  const { model, csv } = reference(name);
  return labMarkup({ model, csv, settings: METROPOLIS, ...options });
}

/** The closed-form posterior of the normal-mean data under a normal prior. */
export function conjugate(priorMean, priorSd, rows = 20) {
  const values = reference("normal-mean").columns.z.slice(0, rows);
  const precision = rows + priorSd ** -2;
  const mean = (values.reduce((a, b) => a + b) + priorMean / priorSd ** 2) / precision;
  return { mean, sd: precision ** -0.5 };
}

export function normalDensity(x, mean, sd) {
  return Math.exp(-0.5 * ((x - mean) / sd) ** 2) / (sd * Math.sqrt(2 * Math.PI));
}
