/** What a lab offers: to the page around it, and to its own parts. */
import type { Fit } from "../engine/types.ts";
import type { PanelHost } from "../plots/panel.ts";
import type { LabResult } from "../state/result.ts";
import type { LabPatch, LabState } from "../state/state.ts";

/**
 * `<mcmc-lab>`, whose attributes are listed in docs/lab.md. Its events bubble and are composed:
 * - `result`: a run has been drawn; `detail` is a LabResult.
 * - `failure`: the state can't be run; `detail` is the Error.
 * - `statechange`: `detail` is the new LabState.
 * - `step`: playback has drawn another iteration; `detail` is `{ iteration }`.
 */
export interface LabElement extends HTMLElement {
  /** Undefined until the model and data are read. Setting it can be undone. */
  state: LabState | undefined;
  /** What reset brings back. */
  readonly initial: LabState | undefined;
  /** The last run that was drawn. */
  readonly result: LabResult | undefined;
  /** Safe to call at any time: it waits for the model and data if they are still being read. */
  patch(patch: LabPatch): void;
  /** Brings back the state that the attributes and children describe. */
  reset(): void;
  /** Shows the chain as it stood after `iteration`, or with no argument the whole run. */
  seek(iteration?: number): void;
  /** The result of the present state, once drawn. Starts a lab that is out of view. */
  settled(): Promise<LabResult>;
}

export interface Announcement {
  undo?: boolean;
  error?: boolean;
  /** Leaves the last message, with its buttons, in place. */
  alongside?: boolean;
  /** A button for the likely next step. */
  offer?: { label: string; accept(): void; decline?(): void };
}

/** One connected lab, as its parts see it. */
export interface Lab extends PanelHost {
  readonly element: HTMLElement;
  /** Fetches the present state's draws from the worker. */
  fit(): Promise<Fit>;
  /** Shows a dismissible message, which screen readers announce, with an Undo button if asked. */
  announce(message: string, options?: Announcement): void;
}

/** Items of the lab's menu, by label. What one throws or rejects with is shown as an error. */
export type Actions = Record<string, (lab: Lab) => void | Promise<void>>;
