/** Matches two runs by their evaluations of the density: in all, and at each moment of playback. */
import { EngineChain } from "../../engine/chain.ts";
import { LIMITS } from "../../engine/limits.ts";
import { evaluationsOf } from "../../state/result.ts";
import { clamp } from "../choices.ts";
import type { Run } from "../panel.ts";

/** Costs this close count as equal. */
export const TOLERANCE = 0.02;
const ATTEMPTS = 4;

/** The same run made longer, until it has cost about `budget`. Warm-up counts, and is unchanged. */
export async function lengthen(run: Run, budget: number): Promise<Run> {
  const { settings, model, source } = run;
  const room = Math.floor(LIMITS.keptValues / 4 / (settings.chains * model.quantities.length));
  if (evaluationsOf(run) === 0) return run;
  let longer = run;
  let perDraw = evaluationsOf(run) / (settings.warmup + settings.draws);
  for (let i = 0; i < ATTEMPTS && Math.abs(evaluationsOf(longer) / budget - 1) > TOLERANCE; i++) {
    const wanted = longer.settings.draws + Math.round((budget - evaluationsOf(longer)) / perDraw);
    const draws = clamp(wanted, settings.draws, Math.max(settings.draws, room * settings.thin));
    if (draws === longer.settings.draws) break;
    longer = await longer.rerun({ model: source.model, settings: { ...settings, draws } });
    perDraw = (evaluationsOf(longer) - evaluationsOf(run)) / (draws - settings.draws) || perDraw;
  }
  return longer;
}

/** The first chain's evaluations after 0, 1, 2… iterations, found by running it again until `isEnough`. */
async function costsOf(run: Run, isEnough: (costs: number[]) => boolean): Promise<number[]> {
  const { model, settings } = run;
  const { chain, costs } = run.memo("costs", null, () => ({
    chain: new EngineChain(model, settings),
    costs: [0],
  }));
  while (!isEnough(costs) && costs.length <= settings.warmup + settings.draws) {
    chain.runInto(1, [], 0);
    costs.push(chain.evaluations);
    if (costs.length % 64 === 0) await run.breathe();
  }
  return costs;
}

/**
 * What the first chain of `leader` has spent by `playhead`, and how many iterations that buys the
 * first of `follower`, the last perhaps in part. A side with more chains has less for each.
 */
export async function keepUp(leader: Run, playhead: number, follower: Run) {
  const spent = (await costsOf(leader, ({ length }) => length > playhead))[playhead];
  const share = (spent * leader.settings.chains) / follower.settings.chains;
  const costs = await costsOf(follower, (known) => known[known.length - 1] >= share);
  const next = costs.findIndex((cost) => cost >= share);
  const unpaid = next > 0 ? (costs[next] - share) / (costs[next] - costs[next - 1]) : 0;
  return {
    spent: [spent, Math.min(share, costs[costs.length - 1])],
    reached: next < 0 ? costs.length - 1 : next - unpaid,
  };
}
