/** Runs a lab on the page's own thread without ever yielding, for when no worker can be waited for. */
import { loadEngine } from "../../engine/load.ts";
import { Pace } from "../../engine/pace.ts";
import type { LabState } from "../../state/state.ts";
import { Session } from "../../workers/session.ts";
import { ghostInput } from "../tasks/ghost-run.ts";
import { type LabOutput, lab, type Outline } from "../tasks/lab-task.ts";
import type { LabRequest, LabUpdate } from "./run-lab.ts";

/** The page is frozen meanwhile. */
const LONGEST_MS = 5000;

class Unbroken extends Pace {
  readonly #deadline = performance.now() + LONGEST_MS;

  override async breathe(): Promise<void> {
    if (performance.now() > this.#deadline) throw new DOMException("Out of time.", "TimeoutError");
  }
}

/** Loading takes turns of the event loop, so it must be done beforehand. */
export function prepareToRunAtOnce(): void {
  // A run reports the same failure to the reader.
  loadEngine().catch(() => {});
}

/** Settles within the present task's microtasks. */
export async function runAtOnce(state: LabState, request: LabRequest): Promise<LabUpdate> {
  const { model, data, rows, ...input } = state;
  const session = new Session(await loadEngine());
  const pace = new Unbroken({});
  const tell = (news: unknown): void => request.onOutline?.(news as Outline);
  try {
    request.signal?.throwIfAborted();
    session.update({ model, data, rows });
    const task = { ...input, ghost: ghostInput(state), panels: request.panels, budgetMs: Infinity };
    const output = (await lab({ session, pace, tell, transfer: [] }, task)) as LabOutput;
    return { ...output, result: { ...output.result, state } };
  } finally {
    session.dispose();
  }
}
