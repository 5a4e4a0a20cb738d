/** What comes of running a lab's state. */
import type { ChainReport, Description } from "../engine/description.ts";
import type { Fit } from "../engine/types.ts";
import type { LabState } from "./state.ts";

/** A fit without its draws, which stay in the worker. */
export interface Outcome extends Omit<Fit, "draws"> {
  /** One a chain. */
  reports: ChainReport[];
}

/** The `detail` of a `result` event. It always describes the whole run, even during playback. */
export interface LabResult extends Outcome {
  /** The state that was run. While a slider is dragged, the lab's own may be newer. */
  state: LabState;
  description: Description;
  /** The second run, when the state has `compare`. */
  compare?: Outcome;
}
