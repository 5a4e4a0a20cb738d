/** The parts of a run that a worker can be asked to do. */
import {
  type Draws,
  type FinishedChain,
  type Plan,
  runChain,
  type Sample,
  sampleIfQuick,
  summarizeTrace,
} from "../engine/fit.ts";
import { buffersOf } from "../workers/protocol.ts";
import type { Context } from "../workers/session.ts";

/** A whole run, or nothing if it is long enough to share out. */
async function sample(
  { session, pace, transfer }: Context,
  { plan, budgetMs }: { plan: Plan; budgetMs: number },
): Promise<Sample | undefined> {
  const finished = await sampleIfQuick(session.model, plan, pace, budgetMs);
  transfer.push(...buffersOf(Object.values(finished?.trace ?? {})));
  return finished;
}

async function chain(
  { session, pace, transfer }: Context,
  { plan, index }: { plan: Plan; index: number },
): Promise<FinishedChain> {
  const { warmup, draws } = plan.settings;
  const finished = await runChain(session.model, plan, index, pace, (iterations) => {
    pace.fraction += iterations / (warmup + draws);
  });
  transfer.push(...buffersOf([finished.columns]));
  return finished;
}

/** Borrows some quantities' draws, and hands them back with their summaries. */
async function summaries(
  { session, pace, transfer }: Context,
  { trace, warmupKept }: { trace: Draws; warmupKept: number },
): Promise<Omit<Sample, "reports">> {
  const summary = await summarizeTrace(session.engine, trace, warmupKept, pace);
  transfer.push(...buffersOf(Object.values(trace)));
  return { trace, summary };
}

export const SAMPLING_TASKS = { sample, chain, summaries };
