/** What a lab's panels ask of a run, at a state and a playhead. It needs no DOM. */
import type { PanelView } from "../../plots/panel.ts";
import * as panels from "../../plots/panels.ts";
import type { LabResult } from "../../state/result.ts";
import type { LabState } from "../../state/state.ts";
import type { PanelRequest } from "../tasks/lab-task.ts";

type Traits = Omit<PanelView<unknown>, "create">;

export const VIEWS = new Map(Object.entries(panels as Record<string, { view: Traits }>));
export const PANEL_TITLES = [...VIEWS]
  .map(([name, { view }]) => [name, view.title])
  .sort(([, a], [, b]) => (a < b ? -1 : 1));
const USUAL_PANELS = ["posterior", "trace", "summary"];

/** The playhead of a run that has been played to its end. Before any playback there is none. */
export const FINISHED = Infinity;

/** What a picture is of. */
export interface Moment {
  state: LabState;
  playhead?: number;
}

export function panelNames({ view }: LabState): string[] {
  return [...new Set(view.panels ?? USUAL_PANELS)];
}

export function viewsOf(state: LabState): Traits[] {
  return panelNames(state).flatMap((name) => VIEWS.get(name)?.view ?? []);
}

/** A lab that shows only crowds is warned about its settings, and not about draws that no one sees. */
export function warningsOf({ state, warnings, reports }: LabResult): string[] {
  const views = viewsOf(state);
  return views.length > 0 && views.every(({ crowd }) => crowd) ? reports[0].warnings : warnings;
}

/** Those that a rough picture can stand in for. */
export function roughOf(requests: PanelRequest[], isFirst: boolean): PanelRequest[] {
  return requests.filter(({ name, playhead }) => {
    const rough = playhead === undefined && VIEWS.get(name)?.view.rough;
    return isFirst ? rough : rough === true;
  });
}

export function playheadFor(
  { plays, steps }: Partial<Traits>,
  { playhead }: Moment,
): number | undefined {
  return steps || (plays && playhead !== FINISHED) ? playhead : undefined;
}

/** The iteration whose values stand beside a student's own step: the one that the panels show. */
export function linesAt(moment: Moment): number | undefined {
  if (moment.state.settings.sampler !== "custom") return undefined;
  const steps = viewsOf(moment.state).some((view) => view.steps);
  return playheadFor({ plays: true, steps }, moment);
}
