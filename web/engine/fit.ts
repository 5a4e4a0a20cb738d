/** Runs chains and summarises them in the calling thread, be it a worker or the caller's own. */
import { samplerNamed } from "./catalog.ts";
import { EngineChain } from "./chain.ts";
import { checkStep } from "./check.ts";
import type { ChainReport } from "./description.ts";
import { summarizeDraws } from "./diagnostics.ts";
import type { EngineModel } from "./model.ts";
import { BATCH_MS, batcher, type OnBatch, type Pace } from "./pace.ts";
import type { RunSettings } from "./settings.ts";
import type { Fit, Summary } from "./types.ts";
import { runWarnings } from "./warnings.ts";
import type { Engine } from "./wasm.ts";

/** A run as it is handed to whichever thread does a part of it. */
export interface Plan {
  settings: RunSettings;
  quantities: string[];
  /** How many warm-up draws each chain keeps before the others: all of them, or 0. */
  warmupKept: number;
}

/** One array a chain, for each quantity. */
export type Draws = Record<string, Float64Array[]>;

export interface FinishedChain {
  /** One a quantity. */
  columns: Float64Array[];
  report: ChainReport;
}

export interface Sample {
  /** With the plan's warm-up draws. */
  trace: Draws;
  reports: ChainReport[];
  summary: Record<string, Summary>;
}

/** The part of a progress bar that stands for the chains. The rest is for their summaries. */
export const CHAINS_SHARE = 0.9;

const SUMMARY_BATCH_VALUES = 100_000;
/** Roughly what summarising costs. It decides only where a run is done. */
const SUMMARY_MS_PER_VALUE = 2e-4;

/** Runs on by `iterations`, in batches that grow to a few milliseconds each. */
export async function advance(
  chain: EngineChain,
  iterations: number,
  pace: Pick<Pace, "breathe">,
  {
    columns = [],
    offset = 0,
    onBatch,
  }: { columns?: Float64Array[]; offset?: number; onBatch?: OnBatch },
): Promise<void> {
  let kept = offset;
  await batcher(pace, onBatch)(iterations, (batch) => {
    kept += chain.runInto(batch, columns, kept);
  });
}

export async function runChain(
  model: EngineModel,
  { settings, quantities, warmupKept }: Plan,
  index: number,
  pace: Pace,
  onBatch: OnBatch,
): Promise<FinishedChain> {
  const chain = new EngineChain(model, settings, index);
  try {
    const length = warmupKept + Math.floor(settings.draws / settings.thin);
    const columns = quantities.map(() => new Float64Array(length));
    await advance(chain, settings.warmup, pace, { columns: warmupKept ? columns : [], onBatch });
    await advance(chain, settings.draws, pace, { columns, offset: warmupKept, onBatch });
    const report = chain.report();
    if (index === 0 && report.sampler === "custom") {
      const { check, message } = await checkStep(model, chain, settings.seed, pace);
      report.check = check;
      (check === "passed" ? report.notes : report.warnings).unshift(message);
    }
    return { columns, report };
  } finally {
    chain.dispose();
  }
}

export function byQuantity({ quantities }: Plan, chains: FinishedChain[]): Draws {
  return Object.fromEntries(
    quantities.map((name, i) => [name, chains.map(({ columns }) => columns[i])]),
  );
}

function withoutWarmup(trace: Draws, warmupKept: number): Draws {
  const trim = (chain: Float64Array): Float64Array => chain.subarray(warmupKept);
  return Object.fromEntries(Object.entries(trace).map(([name, all]) => [name, all.map(trim)]));
}

export async function summarizeTrace(
  engine: Engine,
  trace: Draws,
  warmupKept: number,
  pace: Pace,
): Promise<Sample["summary"]> {
  const entries = Object.entries(withoutWarmup(trace, warmupKept));
  const [, chains] = entries[0];
  const batch = Math.ceil(SUMMARY_BATCH_VALUES / (chains.length * chains[0].length));
  const rows: [string, Summary][] = [];
  while (rows.length < entries.length) {
    const next = Object.fromEntries(entries.slice(rows.length, rows.length + batch));
    rows.push(...Object.entries(summarizeDraws(engine, next)));
    pace.fraction = CHAINS_SHARE + ((1 - CHAINS_SHARE) * rows.length) / entries.length;
    await pace.breathe();
  }
  return Object.fromEntries(rows);
}

class OverBudget extends Error {}

/** A whole run in this thread. */
export async function sampleHere(
  model: EngineModel,
  plan: Plan,
  pace: Pace,
  onBatch?: (iterationsLeft: number, msEach: number) => void,
): Promise<Sample> {
  const { chains: count, warmup, draws } = plan.settings;
  const total = count * (warmup + draws);
  const chains: FinishedChain[] = [];
  let done = 0;
  while (chains.length < count) {
    const chain = await runChain(model, plan, chains.length, pace, (iterations, elapsed) => {
      done += iterations;
      pace.fraction = (CHAINS_SHARE * done) / total;
      // A brief batch is mostly overhead, and one of a few iterations may just have met a pause.
      const telling = elapsed > BATCH_MS / 2 && (iterations > 8 || done > 8);
      if (telling) onBatch?.(total - done, elapsed / iterations);
    });
    chains.push(chain);
  }
  const trace = byQuantity(plan, chains);
  const summary = await summarizeTrace(model.engine, trace, plan.warmupKept, pace);
  return { trace, summary, reports: chains.map(({ report }) => report) };
}

/**
 * Like `sampleHere`, but gives up as soon as the part that several workers could share looks like
 * taking more than `budgetMs`.
 */
export async function sampleIfQuick(
  model: EngineModel,
  plan: Plan,
  pace: Pace,
  budgetMs: number,
): Promise<Sample | undefined> {
  const { chains, draws, thin } = plan.settings;
  const count = plan.quantities.length;
  const summaryMs = count > 1 ? (SUMMARY_MS_PER_VALUE * count * chains * draws) / thin : 0;
  if (summaryMs > budgetMs) return undefined;
  try {
    return await sampleHere(model, plan, pace, (left, msEach) => {
      if (chains > 1 && left * msEach + summaryMs > budgetMs) throw new OverBudget();
    });
  } catch (error) {
    if (error instanceof OverBudget) return undefined;
    throw error;
  }
}

export function toFit(model: EngineModel, plan: Plan, { trace, reports, summary }: Sample): Fit {
  const { description } = model;
  const { options } = samplerNamed(model.engine, reports[0].sampler);
  const draws = withoutWarmup(trace, plan.warmupKept);
  return {
    draws,
    summary,
    acceptance: reports.map(({ acceptance }) => acceptance ?? Number.NaN),
    divergences: reports.map(({ divergences }) => divergences),
    sampler: reports[0].sampler,
    notes: [...new Set(reports.flatMap(({ notes }) => notes))],
    warnings: runWarnings({
      description,
      settings: plan.settings,
      options,
      reports,
      summary,
      draws,
    }),
  };
}
