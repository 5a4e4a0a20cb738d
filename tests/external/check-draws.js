/** Checks that R reads the exported draws and summary. docs/architecture.md says how to run it. */
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { mkdirSync, writeFileSync } from "node:fs";
import { compile } from "../../dist/engine.js";
import { Pace } from "../../web/engine/pace.ts";
import { zipFile } from "../../web/formats/archive.ts";
import { codaFiles } from "../../web/formats/coda.ts";
import { drawsCsv, summaryCsv } from "../../web/formats/csv.ts";
import { assertAllClose } from "../density/reference.js";

const FOLDER = "build/exports/draws";
const settings = { chains: 3, warmup: 500, draws: 2000, thin: 4 };

const model = await compile("y ~ dnorm(a[g], σ); a[g] ~ dnorm(0, 5); σ ~ dexp(1); v <- -σ^2", {
  y: [-1, -2, 3, 0.5, 2, 1],
  g: ["=1+1", "New York", 'say "no"', "O'Hare", "#1, or 2", "New York"],
});
const fit = await model.sample(settings);
model.dispose();

mkdirSync(FOLDER, { recursive: true });
writeFileSync(`${FOLDER}/draws.csv`, [...drawsCsv(fit.draws)].join(""));
writeFileSync(`${FOLDER}/summary.csv`, summaryCsv(fit.summary));
const zip = await zipFile(codaFiles(fit.draws, settings), new Pace({}));
writeFileSync(`${FOLDER}/coda.zip`, new Uint8Array(await zip.arrayBuffer()));

const env = { ...process.env, LC_ALL: "C.UTF-8" };
const output = execFileSync("Rscript", ["tests/external/read-draws.R", FOLDER], { env });
const { posterior, coda, summary } = JSON.parse(output);

const names = Object.keys(fit.draws);
assert.deepEqual([posterior.chains, posterior.iterations], [3, 500]);
assert.deepEqual([coda.chains, coda.schedule], [3, [504, 2500, 4]]);
assert.deepEqual(coda.names, names);
for (const rows of [posterior.summary, summary]) {
  assert.deepEqual(
    rows.map(({ variable }) => variable),
    names,
  );
}
const comparisons = names.flatMap((name, i) => {
  const ours = fit.summary[name];
  const theirs = posterior.summary[i];
  return [
    [`posterior's mean of ${name}`, theirs.mean, ours.mean],
    [`posterior's sd of ${name}`, theirs.sd, ours.sd],
    [`posterior's R-hat of ${name}`, theirs.rhat, ours.rhat],
    [`posterior's ESS of ${name}`, theirs.ess_bulk, ours.essBulk],
    [`coda's mean of ${name}`, coda.means[i], ours.mean],
    [`the summary's 2.5% of ${name}`, summary[i].q025, ours.q025],
  ];
});
assertAllClose(comparisons, 1e-6);
console.log(`posterior and coda read ${names.join(", ")}, and agree with the summary.`);
