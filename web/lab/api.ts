/** What a lab offers: to the page around it, and to the code that extends it from inside. */

import type { Fit } from "../engine/types.ts";
import type { LabResult } from "../state/result.ts";
import type { LabPatch, LabState } from "../state/state.ts";
import type { Store } from "../state/store.ts";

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
  offer?: { label: string; accept(): void };
}

/** One connected lab, as its parts, sections and actions see it. */
export interface Lab {
  readonly element: HTMLElement;
  /** The lab's outer box inside the shadow root: a place for dialogs, and a target for drops. */
  readonly root: HTMLElement;
  /** It outlives a removal from the page; only a change of attributes replaces it. */
  readonly store: Store;
  /** Aborts when the element is removed or rebuilt. Give it to every listener. */
  readonly signal: AbortSignal;
  readonly result: LabResult | undefined;
  /** Fetches the present state's draws from the worker. */
  fit(): Promise<Fit>;
  /** Shows a dismissible message, which screen readers announce, with an Undo button if asked. */
  announce(message: string, options?: Announcement): void;
}

/** A part of the lab that folds away, unless `controls` names it. */
export interface Section {
  name: string;
  title: string;
  /** Called once, when the section is first shown. */
  create(lab: Lab): HTMLElement;
}

/** An item of the lab's menu. What it throws or rejects with is shown as an error message. */
export interface Action {
  /** The heading it is listed under: "Share", "Download". */
  group: string;
  label: string;
  run(lab: Lab): void | Promise<void>;
}

/** Called as each lab is connected, to restore or to listen. The first run waits for it. */
export type Attachment = (lab: Lab) => void | Promise<void>;
