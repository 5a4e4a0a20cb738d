/** The run of a lab's ghost, which a thread keeps while the lab's own model and data change. */
import { sampleHere } from "../../engine/fit.ts";
import type { Run } from "../../plots/panel.ts";
import { planLab } from "../../state/lab-settings.ts";
import type { LabData, LabState } from "../../state/state.ts";
import { type Context, Session } from "../../workers/session.ts";
import { type KeptRun, keepRun } from "./kept-run.ts";

/** A ghost with its gaps filled from its lab. */
export interface GhostInput extends Pick<LabState, "model" | "rows" | "settings"> {
  label: string;
  /** Left out when it is the lab's own table, which the thread already has. */
  data?: LabData;
  /** Tells tables apart, as one that is sent to a worker arrives as a new copy each time. */
  table: number;
}

const tables = new WeakMap<LabData, number>();
let lastTable = 0;

export function ghostInput({ ghost, ...own }: LabState): GhostInput | undefined {
  if (!ghost) return undefined;
  const { label, model = own.model, data = own.data, settings = own.settings } = ghost;
  const rows = ghost.rows ?? (ghost.data ? undefined : own.rows);
  const table = tables.get(data) ?? ++lastTable;
  tables.set(data, table);
  return { label, model, rows, settings, table, data: data === own.data ? undefined : data };
}

export async function runGhost({ session, pace }: Context, input: GhostInput): Promise<Run> {
  const { label: _label, data = session.source.data as LabData, ...recipe } = input;
  const key = JSON.stringify(recipe);
  session.ghost ??= new Session(session.engine);
  const { ghost } = session;
  let kept = ghost.run as KeptRun | undefined;
  if (kept?.key !== key) {
    const source = { model: input.model, data, rows: input.rows };
    ghost.dropRun();
    ghost.update(source);
    const { model, table } = ghost;
    const plan = planLab(model, input.settings);
    const sample = await sampleHere(model, plan, pace);
    kept = {
      ...keepRun({ model, table, source, stored: input.settings }, plan, sample, pace),
      key,
    };
    ghost.run = kept;
  }
  kept.follow(pace);
  return kept.run;
}
