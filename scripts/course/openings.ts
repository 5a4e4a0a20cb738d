/** Runs the first lab of each page, so that the page can draw it as soon as it opens. */
import { readFileSync } from "node:fs";
import { stringify } from "devalue";
import { linesAt, panelNames, playheadFor, VIEWS } from "../../web/lab/running/moment.ts";
import { type Opening, openingKey } from "../../web/lab/running/opening.ts";
import type { LabState } from "../../web/state/state.ts";
import { Runs } from "./checks/runs.ts";
import type { Course } from "./course.ts";
import { packaged } from "./package.ts";
import { ownPages } from "./pages.ts";

/** A longer run is left to the reader's browser, and so is one whose answer is slower to fetch. */
const LONGEST_MS = 10_000;
const MOST_CHARACTERS = 500_000;

async function openingScript(id: string, state: LabState, script: string): Promise<string> {
  const moment = { state, playhead: state.view.playback?.at };
  const panels = panelNames(state).map((name) => ({
    name,
    playhead: playheadFor(VIEWS.get(name)?.view ?? {}, moment),
    axes: [],
  }));
  const runs = new Runs(undefined, AbortSignal.timeout(LONGEST_MS));
  const { outline, result, ...rest } = await runs.outlined(state, {
    panels,
    linesAt: linesAt(moment),
  });
  const { state: _, ...outcome } = result;
  // It writes each `<` as an escape.
  const json = stringify({ outline, output: { ...rest, result: outcome } } satisfies Opening);
  if (json.length > MOST_CHARACTERS) return "";
  const key = openingKey(script, moment);
  return `<script type="application/json" data-opening="${id}" data-key="${key}">${json}</script>\n`;
}

export async function withOpenings(course: Course): Promise<Course> {
  const script = readFileSync(packaged("dist/mcmc-lab.js"), "utf8").trimEnd();
  const openings = new Map<string, string>();
  for (const { file, firstLab } of ownPages(course)) {
    if (!firstLab) continue;
    // A lab that can't run is reported by the course's checks.
    openings.set(file, await openingScript(firstLab.id, firstLab.state, script).catch(() => ""));
  }
  return { ...course, openings };
}
