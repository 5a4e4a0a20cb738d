/** The lessons that the `lesson` attribute can name. The build embeds them from models/. */
import { lookUp } from "../engine/suggest.ts";
import { applyPatch, type LabPatch, type LabState } from "./state.ts";

export interface Preset {
  title: string;
  /** What `<mcmc-lab lesson="…">` opens on. */
  state: LabState;
  /** The lesson's small labs, which the `lab` attribute names, each as a patch on `state`. */
  labs: Record<string, LabPatch>;
}

/** By lesson id, in the order of the course: the default export of `#embedded/lessons`. */
export type Presets = Record<string, Preset>;

export function presetState(presets: Presets, lesson: string, lab?: string | null): LabState {
  const { state, labs } = lookUp("lesson", lesson, presets);
  return lab ? applyPatch(state, lookUp("lab", lab, labs)) : state;
}
