/** A finished run, kept beside its model for the panels to draw from. */
import type { EngineTable } from "../../engine/data.ts";
import { type Plan, type Sample, sampleHere, toFit } from "../../engine/fit.ts";
import { EngineModel } from "../../engine/model.ts";
import type { Pace } from "../../engine/pace.ts";
import type { Settings } from "../../engine/types.ts";
import type { Run } from "../../plots/panel.ts";
import { planLab } from "../../state/lab-settings.ts";
import { type Comparison, comparedSettings } from "../../state/state.ts";
import type { Kept } from "../../workers/session.ts";
import { Replay } from "./replay.ts";

export interface KeptRun extends Kept {
  run: Run;
  /** The stored settings that it was made with, as JSON. */
  key: string;
  /** Makes the run's slow methods yield to, and be cancelled with, the task now in hand. */
  follow(pace: Pace): void;
}

export interface Origin extends Pick<Run, "model" | "source"> {
  table: EngineTable;
  /** The settings as the lab stores them, before they are fitted to the model. */
  stored: Settings;
}

const MOST_RERUNS = 3;

async function runAgain(origin: Origin, changes: Comparison, pace: Pace): Promise<KeptRun> {
  const source = { ...origin.source, model: changes.model ?? origin.source.model };
  const stored = comparedSettings(origin.stored, changes);
  const shared = source.model === origin.source.model;
  const model = shared ? origin.model : new EngineModel(source.model, origin.table, source.rows);
  const freeModel = (): void => (shared ? undefined : model.dispose());
  try {
    const plan = planLab(model, stored);
    const sample = await sampleHere(model, plan, pace);
    const kept = keepRun({ ...origin, model, source, stored }, plan, sample, pace);
    const dispose = (): void => {
      kept.dispose();
      freeModel();
    };
    return { ...kept, dispose };
  } catch (error) {
    freeModel();
    throw error;
  }
}

export function keepRun(origin: Origin, plan: Plan, sample: Sample, firstPace: Pace): KeptRun {
  const { model, table, source } = origin;
  const { settings, warmupKept, quantities } = plan;
  const { warmup, draws, thin, chains } = settings;
  const chainLength = Math.floor(draws / thin);
  const length = warmupKept + chainLength;
  const replay = new Replay(model, settings);
  const memos = new Map<string, { key: string; value: unknown }>();
  /** The least recently used first. */
  const reruns = new Map<string, KeptRun>();
  let pace = firstPace;

  const run: Run = {
    ...toFit(model, plan, sample),
    ...sample,
    ...{ model, table, source, settings, warmupKept, chainLength },
    iterationAt: (index) => warmup + (index + 1 - warmupKept) * thin,
    keptBy(iteration = warmup + draws) {
      const kept = warmupKept + Math.floor((iteration - warmup) / thin);
      return Math.max(0, Math.min(length, kept));
    },
    steps: (last, count) => replay.steps(last, count, pace),
    breathe: () => pace.breathe(),

    async rerun(changes) {
      const key = JSON.stringify(changes);
      const kept = reruns.get(key) ?? (await runAgain(origin, changes, pace));
      reruns.delete(key);
      reruns.set(key, kept);
      for (const [oldKey, old] of [...reruns].slice(0, -MOST_RERUNS)) {
        old.dispose();
        reruns.delete(oldKey);
      }
      return kept.run;
    },

    memo<T>(name: string, inputs: unknown, make: () => T): T {
      const key = JSON.stringify([inputs]);
      const known = memos.get(name);
      if (known?.key === key) return known.value as T;
      const value = make();
      memos.set(name, { key, value });
      // A cancelled computation must not be remembered as the answer.
      if (value instanceof Promise) value.catch(() => memos.delete(name));
      return value;
    },
  };

  return {
    run,
    key: JSON.stringify(origin.stored),
    size: length * chains * quantities.length,
    follow(next) {
      pace = next;
      for (const kept of reruns.values()) kept.follow(next);
    },
    dispose() {
      replay.dispose();
      for (const kept of reruns.values()) kept.dispose();
    },
  };
}
