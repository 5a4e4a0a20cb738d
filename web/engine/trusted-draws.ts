/** Nearly independent points from a model's posterior, for the check of a custom step to start at. */
import { samplerNamed } from "./catalog.ts";
import { EngineChain } from "./chain.ts";
import type { ChainReport } from "./description.ts";
import { summarizeDraws } from "./diagnostics.ts";
import { ModelError } from "./errors.ts";
import type { EngineModel } from "./model.ts";
import { batcher, type Pace } from "./pace.ts";
import type { RunSettings } from "./settings.ts";
import type { Summary } from "./types.ts";
import { runWarnings } from "./warnings.ts";
import { Output } from "./wasm.ts";

const CHAINS = 4;
const WARMUP = 1000;
const THINNINGS = [2, 8, 32];
const MOST_POINTS = 4000;
const MOST_VALUES = 1_000_000;
const MOST_EVALUATIONS = 4_000_000;

/** Past this many rows and parameters, a model is allowed fewer evaluations in proportion. */
const LIGHT_MODEL = 1000;

export function affordable({ description, parameters }: EngineModel, evaluations: number): number {
  return evaluations * Math.min(1, LIGHT_MODEL / (description.rows + parameters.length));
}

/** Points end to end, from the first thinning at which `auto` has no warning and little memory. */
async function runAuto(model: EngineModel, count: number, seed: number, pace: Pace) {
  const { engine, parameters, description } = model;
  const length = Math.floor(count / CHAINS);
  let left = affordable(model, MOST_EVALUATIONS);
  for (const thin of THINNINGS) {
    const settings: RunSettings = {
      sampler: "auto",
      chains: CHAINS,
      warmup: WARMUP,
      draws: length * thin,
      thin,
      seed,
    };
    const chains: Float64Array[][] = [];
    const reports: ChainReport[] = [];
    while (chains.length < CHAINS) {
      const chain = new EngineChain(model, settings, chains.length);
      try {
        const columns = parameters.map(() => new Float64Array(length));
        const inBatches = batcher(pace);
        let kept = 0;
        await inBatches(WARMUP, (batch) => chain.evaluations > left || chain.runInto(batch, [], 0));
        await inBatches(settings.draws, (batch) => {
          if (chain.evaluations <= left) kept += chain.runInto(batch, columns, kept);
        });
        left -= chain.evaluations;
        reports.push(chain.report());
        // More thinning mends none of these.
        if (left < 0 || reports.some(({ warnings }) => warnings.length > 0)) return null;
        chains.push(columns);
      } finally {
        chain.dispose();
      }
    }
    const draws = Object.fromEntries(
      parameters.map((name, i) => [name, chains.map((columns) => columns[i])]),
    );
    const summary: Record<string, Summary> = {};
    for (const name of parameters) {
      Object.assign(summary, summarizeDraws(engine, { [name]: draws[name] }));
      await pace.breathe();
    }
    if (reports.some(({ divergences }) => divergences > 0)) return null;
    const { options } = samplerNamed(engine, reports[0].sampler);
    const warnings = runWarnings({ description, settings, options, reports, summary, draws });
    const isSticky = ({ essBulk, essTail }: Summary): boolean =>
      Math.min(essBulk, essTail) < count / 2;
    if (warnings.length > 0 || Object.values(summary).some(isSticky)) continue;

    const size = parameters.length;
    const points = new Float64Array(CHAINS * length * size);
    for (const [c, columns] of chains.entries()) {
      for (const [j, column] of columns.entries()) {
        for (let i = 0; i < length; i++) points[(c * length + i) * size + j] = column[i];
      }
    }
    return points;
  }
  return null;
}

/** With nothing observed the posterior is the prior. A lone parameter's can be integrated. */
function drawExactly(model: EngineModel, count: number, seed: number): Float64Array | null {
  const fromPrior = model.description.observations.length === 0 && model.priorDraws(count, seed);
  if (fromPrior) return fromPrior;
  // One call does it all, and could not be cancelled.
  if (affordable(model, 1) < 1) return null;
  return model.engine.read(
    "posterior_draws",
    [model.handle, seed, count, new Output(count)],
    (points, drawn) => (drawn ? points.slice() : null),
  );
}

async function draw(model: EngineModel, seed: number, pace: Pace): Promise<Float64Array | null> {
  const { description, parameters } = model;
  const count = Math.min(MOST_POINTS, Math.max(800, Math.floor(MOST_VALUES / parameters.length)));
  const exact = drawExactly(model, count, seed);
  if (exact && model.logDensities("posterior", exact).every(Number.isFinite)) return exact;
  if (description.warnings.length > 0) return null;
  try {
    return await runAuto(model, count, seed, pace);
  } catch (error) {
    // The custom run may have been given a start where no search can find one.
    if (error instanceof ModelError) return null;
    throw error;
  }
}

/** Those of each model's latest seed, so that a change to the step alone draws nothing again. */
const kept = new WeakMap<EngineModel, { seed: number; sets: (Float64Array | null)[] }>();

/** Set number `set` of a seed's points, laid end to end; null if there are none to be trusted. */
export async function trustedDraws(
  model: EngineModel,
  seed: number,
  set: number,
  pace: Pace,
): Promise<Float64Array | null> {
  const known = kept.get(model);
  const { sets } = known?.seed === seed ? known : { sets: [] as (Float64Array | null)[] };
  kept.set(model, { seed, sets });
  // Far from the run's own seed, whose random numbers the step uses.
  if (sets[set] === undefined)
    sets[set] = await draw(model, (seed % 2 ** 40) + (set + 1) * 2 ** 44, pace);
  return sets[set];
}
