/** Spreads a long run over several workers: first its chains, then its quantities' summaries. */
import { byQuantity, CHAINS_SHARE, type Plan, type Sample } from "../engine/fit.ts";
import { type Job, performer } from "../workers/pool.ts";
import { buffersOf } from "../workers/protocol.ts";
import type { SAMPLING_TASKS } from "./tasks.ts";

export const perform = performer<typeof SAMPLING_TASKS>();

/** A shorter run is done sooner by one worker, in one round trip. */
export const SHARING_PAYS_MS = 60;

/** Does `count` pieces of work, `job.lanes` at a time. The first failure stops the others. */
async function inLanes<T>(
  job: Job,
  count: number,
  work: (job: Job, index: number) => Promise<T>,
): Promise<T[]> {
  // A signal for each lane, since Node warns of a leak when one has many listeners.
  const lanes = Array.from({ length: Math.min(count, job.lanes) }, () => new AbortController());
  const stop = (): void => {
    for (const lane of lanes) lane.abort(job.signal?.reason);
  };
  const results: T[] = [];
  let next = 0;
  const drain = async ({ signal }: AbortController): Promise<void> => {
    while (next < count) {
      const index = next++;
      results[index] = await work({ ...job, signal }, index);
    }
  };
  job.signal?.throwIfAborted();
  job.signal?.addEventListener("abort", stop);
  try {
    await Promise.all(lanes.map(drain));
    return results;
  } finally {
    job.signal?.removeEventListener("abort", stop);
    stop();
  }
}

/** Each chain has its own stream of random numbers, so the draws don't depend on who makes them. */
export async function sampleShared(job: Job, plan: Plan): Promise<Sample> {
  const { settings, quantities, warmupKept } = plan;
  const fractions = new Float64Array(settings.chains);
  const chains = await inLanes(job, settings.chains, async (lane, index) => {
    const onProgress = (fraction: number): void => {
      fractions[index] = fraction;
      job.onProgress?.((CHAINS_SHARE * fractions.reduce((a, b) => a + b)) / settings.chains);
    };
    const chain = await perform({ ...lane, onProgress }, "chain", { plan, index });
    onProgress(1);
    return chain;
  });

  const all = Object.entries(byQuantity(plan, chains));
  const size = Math.ceil(quantities.length / job.lanes);
  const parts = await inLanes(job, Math.ceil(quantities.length / size), (lane, index) => {
    const trace = Object.fromEntries(all.slice(index * size, (index + 1) * size));
    return perform(lane, "summaries", { trace, warmupKept }, buffersOf(Object.values(trace)));
  });
  return {
    trace: Object.fromEntries(parts.flatMap(({ trace }) => Object.entries(trace))),
    summary: Object.fromEntries(parts.flatMap(({ summary }) => Object.entries(summary))),
    reports: chains.map(({ report }) => report),
  };
}
