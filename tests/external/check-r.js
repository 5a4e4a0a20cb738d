/**
 * Checks that R, given an exported script, finds the engine's log densities and posterior.
 * docs/architecture.md says how to run it. Arguments name the cases to check; the default is all.
 */
import { execFileSync } from "node:child_process";
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { compile } from "../../dist/engine.js";
import { summarizeDraws } from "../../web/engine/diagnostics.ts";
import { withModel } from "../../web/engine/local-model.ts";
import { models } from "../export/models.js";
import { scriptOf, steps } from "../export/r-cases.js";

const POINTS = 10;
const DRAWS = Number(process.env.DRAWS ?? 10_000);
const MOST_DENSITY_ERROR = 1e-9;
const MOST_STANDARD_ERRORS = 4.5;

/** Runs the script whole, with warnings as errors, and then asks it for log densities. */
function runR(name, script, points) {
  const folder = `build/exports/${name}`;
  mkdirSync(folder, { recursive: true });
  writeFileSync(`${folder}/mcmc.R`, script);
  writeFileSync(`${folder}/points.txt`, `${points.map((point) => point.join(" ")).join("\n")}\n`);
  const env = { ...process.env, LC_ALL: process.env.LC_ALL ?? "C.UTF-8" };
  execFileSync("Rscript", ["tests/external/run-script.R", folder], { stdio: "pipe", env });
  const read = (file) =>
    new Float64Array(Uint8Array.from(readFileSync(`${folder}/${file}`)).buffer);
  return { densities: read("densities.bin"), draws: read("draws.bin") };
}

function densityError(model, points, densities) {
  const gap = (ours, theirs) => {
    if (!Number.isFinite(ours)) return theirs === -Infinity ? 0 : Infinity;
    return Math.abs(ours - theirs) / Math.max(1, Math.abs(ours));
  };
  const gaps = points.flatMap((point, i) => {
    const { prior, likelihood, posterior } = model.logDensity(point);
    const [theirPrior, theirLikelihood, theirs] = densities.subarray(3 * i);
    if (!Number.isFinite(posterior)) return gap(posterior, theirs);
    return [gap(prior, theirPrior), gap(likelihood, theirLikelihood), gap(posterior, theirs)];
  });
  return Math.max(...gaps);
}

/** The summaries of draws and of their squared distances from `centres`, which test the spread. */
function moments(engine, columns, centres) {
  const squares = columns.map((chains, i) =>
    chains.map((chain) => chain.map((x) => (x - centres[i]) ** 2)),
  );
  return Object.values(summarizeDraws(engine, { ...[...columns, ...squares] }));
}

async function compare({ name, model: text, data, settings = {} }, model) {
  const reference = await compile(text, data);
  const fit = await reference.sample();
  reference.dispose();
  const ours = model.quantities.map((each) => fit.draws[each]);
  const inside = Array.from({ length: POINTS }, (_, i) =>
    model.parameters.map((_, j) => ours[j][i % 4][25 * i]),
  );
  // With a sign changed, many of these are outside the support.
  const flipped = inside.map((point, i) => point.with(i % point.length, -point[i % point.length]));
  const points = [...inside, ...flipped];
  const script = await scriptOf(text, data, { chains: 2, draws: DRAWS, ...settings });
  const { densities, draws } = runR(name, script, points);

  const length = draws.length / ours.length / 2;
  const theirs = ours.map((_, j) =>
    [0, 1].map((c) => draws.slice(...[0, 1].map((end) => (2 * j + c + end) * length))),
  );
  const centres = model.quantities.map((each) => fit.summary[each].mean);
  const [a, b] = [ours, theirs].map((columns) => moments(model.engine, columns, centres));
  // A short chain that has yet to visit a long tail understates its own error, so ours lends its sd.
  const errors = a.map(({ mean, mcse, sd }, i) => {
    const theirError = b[i].mcse * Math.max(1, sd / b[i].sd);
    return (mean - b[i].mean) / Math.hypot(mcse, theirError);
  });
  const mixed = b.slice(0, ours.length).every(({ rhat, essBulk }) => rhat < 1.05 && essBulk > 100);
  return {
    density: densityError(model, points, densities),
    standardErrors: Math.max(...errors.map(Math.abs)),
    doubt: fit.warnings.length > 0 ? "the lab's run warns" : mixed ? "" : "R's chains mix slowly",
  };
}

const cases = [...steps, ...models];
const wanted = process.argv.slice(2);
const chosen = cases.filter(({ name }) => wanted.length === 0 || wanted.includes(name));
if (chosen.length === 0) throw new Error(`Choose from ${cases.map(({ name }) => name)}.`);

for (const entry of chosen) {
  try {
    const { density, standardErrors, doubt } = await withModel(entry, (m) => compare(entry, m));
    const agrees = density < MOST_DENSITY_ERROR && (doubt || standardErrors < MOST_STANDARD_ERRORS);
    const posterior = doubt
      ? `posteriors not compared, as ${doubt}`
      : `means and variances within ${standardErrors.toFixed(1)} standard errors`;
    const densities = `log densities within ${density.toExponential(0)}`;
    console.log(`${agrees ? "ok  " : "FAIL"} ${entry.name}: ${densities}; ${posterior}`);
    if (!agrees) process.exitCode = 1;
  } catch (error) {
    console.log(`FAIL ${entry.name}: ${error.message}`);
    process.exitCode = 1;
  }
}
