/** `model.sample`: decides which threads a run is worth, and runs it there. */
import { type Plan, type Sample, sampleHere, sampleIfQuick, toFit } from "../engine/fit.ts";
import type { Source } from "../engine/local-model.ts";
import type { EngineModel } from "../engine/model.ts";
import { Pace } from "../engine/pace.ts";
import { resolveSettings } from "../engine/settings.ts";
import type { Fit, Options } from "../engine/types.ts";
import { type Client, CORES, hasIdleWorkers, type Job, withWorkers } from "../workers/pool.ts";
import { nodeThreads } from "../workers/threads.ts";
import { perform, SHARING_PAYS_MS, sampleShared } from "./shared-run.ts";

/** A run this long pays for starting Node's worker threads. */
const STARTING_PAYS_MS = 300;

/** Rows times parameters, past which one call into C may be too slow to wait for. */
const HEAVY_MODEL = 1_000_000;

function checkOptions({ workers, signal, onProgress }: Options): void {
  if (workers !== undefined && !(Number.isInteger(workers) && workers >= 0)) {
    throw new RangeError(`\`workers\` must be a whole number, 0 or more, not ${workers}.`);
  }
  if (signal !== undefined && typeof signal?.throwIfAborted !== "function") {
    throw new TypeError("`signal` must be an AbortSignal.");
  }
  if (onProgress !== undefined && typeof onProgress !== "function") {
    throw new TypeError("`onProgress` must be a function.");
  }
}

/** Checks the options, and keeps a copy of those that decide the draws. */
export function planRun(model: EngineModel, options: Options): Plan {
  checkOptions(options);
  const { workers: _workers, signal: _signal, onProgress: _onProgress, ...given } = options;
  const settings = structuredClone(resolveSettings(model, given));
  return { settings, quantities: model.quantities, warmupKept: 0 };
}

/** A run that restarts, or moves to other threads, must not be seen to go backwards. */
function neverFalling(onProgress: Options["onProgress"]): (fraction: number) => void {
  let most = 0;
  return (fraction) => {
    most = Math.min(1, Math.max(most, fraction));
    onProgress?.(most);
  };
}

/** Only a worker can be stopped in the middle of a call. */
function mayBlock({ description: { rows }, parameters: { length } }: EngineModel): boolean {
  return Math.max(rows, length ** 2) * length > HEAVY_MODEL;
}

export async function sample(
  model: EngineModel,
  client: Client,
  source: Source,
  options: Options,
): Promise<Fit> {
  const plan = planRun(model, options);
  const { workers, signal } = options;
  const onProgress = neverFalling(options.onProgress);
  const job: Job = { client, source, signal, onProgress, lanes: workers ?? CORES };
  const pace = new Pace(job);
  const here = (): Promise<Sample> => sampleHere(model, plan, pace);
  const budgetMs = job.lanes > 1 ? SHARING_PAYS_MS : Infinity;

  async function choose(): Promise<Sample> {
    if (workers === 0) return here();
    const watched = signal || options.onProgress;
    if (nodeThreads && workers === undefined && !(watched && mayBlock(model))) {
      const budget = hasIdleWorkers() ? budgetMs : Math.max(budgetMs, STARTING_PAYS_MS);
      const quick = await sampleIfQuick(model, plan, pace, budget);
      return quick ?? withWorkers(job, (attempt) => sampleShared(attempt, plan), here);
    }
    const remote = async (attempt: Job): Promise<Sample> =>
      (await perform(attempt, "sample", { plan, budgetMs })) ?? sampleShared(attempt, plan);
    return withWorkers(job, remote, here);
  }

  signal?.throwIfAborted();
  onProgress(0);
  const finished = await choose();
  signal?.throwIfAborted();
  onProgress(1);
  return toFit(model, plan, finished);
}
