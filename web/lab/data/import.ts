/** Brings a picked, dropped or pasted table into a lab, and remembers how it was read. */
import { Pace } from "../../engine/pace.ts";
import { isLabFile } from "../../formats/lab-file.ts";
import { type LabData, toLabData } from "../../state/state.ts";
import type { ReadOptions } from "../../table/table.ts";
import type { Lab } from "../api.ts";
import { openLabFile } from "../sharing/actions.ts";
import { factsOf } from "./facts.ts";
import { loadTable } from "./load.ts";
import { quickOffer } from "./offer.ts";
import { describeSize } from "./preview.ts";

export interface Reading {
  /** Kept so that it can be read again with other options. */
  source: string | File;
  options: ReadOptions;
  notes: string[];
}

/** A reading that takes longer is announced. */
const QUIET_MS = 400;

const readings = new WeakMap<LabData, Reading>();
/** The last source given to each lab, which wins over one that is still being read. */
const newest = new WeakMap<Lab, AbortController>();

/** Undefined for data that the reader didn't bring. */
export function readingOf(data: LabData): Reading | undefined {
  return readings.get(data);
}

/** Resolves to whether a table was loaded. A failure is announced, and changes nothing. */
export async function importData(
  lab: Lab,
  source: string | File,
  options: ReadOptions = {},
): Promise<boolean> {
  const name = typeof source === "string" ? "pasted data" : source.name;
  const turn = new AbortController();
  newest.get(lab)?.abort();
  newest.set(lab, turn);
  const waiting = setTimeout(
    () => turn.signal.aborted || lab.announce(`Reading ${name}…`),
    QUIET_MS,
  );
  try {
    if (typeof source !== "string" && (await isLabFile(source))) {
      await openLabFile(lab, source);
      return false;
    }
    const { columns, notes } = await loadTable(source, options, turn.signal);
    const pace = new Pace(turn);
    const entries: [string, LabData[string]][] = [];
    for (const [key, cells] of Object.entries(columns)) {
      const { plain } = toLabData({ plain: cells });
      entries.push([key, plain]);
      // Found now, between breaths, they need not all be found when the section is drawn.
      factsOf(plain);
      await pace.breathe();
    }
    const data = Object.fromEntries(entries);
    readings.set(data, { source, options, notes });
    // The old data's row count and true values say nothing about these.
    lab.store.patch({ data, dataName: name, rows: null, truth: null });
    const assumed = notes.length > 0 ? " What was assumed is listed under the preview." : "";
    const message = `Loaded ${name}: ${describeSize(data)}.${assumed}`;
    lab.announce(message, { undo: true, offer: quickOffer(lab, data) });
    return true;
  } catch (error) {
    if (turn.signal.aborted) return false;
    lab.announce(`Could not load ${name}. ${(error as Error).message}`, { error: true });
    return false;
  } finally {
    clearTimeout(waiting);
  }
}
