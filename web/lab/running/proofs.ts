/**
 * Has every panel ready for printing, though only those on view are drawn. A browser won't wait for
 * a worker before it prints, so the others are computed in spare time and held back until then.
 */
import { toError } from "../../engine/errors.ts";
import type { Outline, PanelRequest } from "../tasks/lab-task.ts";
import type { Moment } from "./moment.ts";
import { runAtOnce } from "./run-at-once.ts";
import type { LabRunner, LabUpdate } from "./run-lab.ts";
import { dropChore, inSpareTime } from "./spare-time.ts";

/** A run that nobody has asked for is given up after this long. */
const LONGEST_MS = 20_000;

/** It has neither an update nor a failure if its time ran out. */
export interface Proof {
  moment: Moment;
  outline?: Outline;
  update?: LabUpdate;
  failure?: Error;
}

export class Proofs {
  #held: Proof | undefined;

  /** `lacking` gives the present moment, and the panels that have yet to draw it. */
  constructor(
    private readonly runner: LabRunner,
    private readonly lacking: () => [Moment, PanelRequest[]],
    private readonly signal: AbortSignal,
  ) {
    signal.addEventListener("abort", () => dropChore(this.#chore));
  }

  /** Call it when the lab has changed. */
  renew(): void {
    if (!this.signal.aborted) inSpareTime(this.#chore);
  }

  /** The proof of the present moment, if one is needed and has been made. */
  get ready(): Proof | undefined {
    const [{ state, playhead }, panels] = this.lacking();
    const { moment } = this.#held ?? {};
    const isFresh = moment?.state === state && moment.playhead === playhead;
    return isFresh && panels.length > 0 ? this.#held : undefined;
  }

  /** The last resort, when printing begins before there has been time to spare. */
  rush(signal: AbortSignal): Promise<void> {
    return this.#make(runAtOnce, signal);
  }

  readonly #chore = async (interrupted: AbortSignal): Promise<void> => {
    const stopper = new AbortController();
    for (const signal of [interrupted, this.signal, AbortSignal.timeout(LONGEST_MS)]) {
      signal.addEventListener("abort", () => stopper.abort(signal.reason), stopper);
    }
    await this.#make((state, request) => this.runner.run(state, request), stopper.signal);
    stopper.abort();
  };

  async #make(run: LabRunner["run"], signal: AbortSignal): Promise<void> {
    const [moment, panels] = this.lacking();
    if (panels.length === 0 || this.ready) return;
    const proof: Proof = { moment };
    const onOutline = (outline: Outline): void => {
      proof.outline = outline;
    };
    try {
      proof.update = await run(moment.state, { panels, signal, onOutline });
    } catch (thrown) {
      const error = toError(thrown);
      const isLate = (signal.reason ?? error).name === "TimeoutError";
      if (signal.aborted && !isLate) return;
      if (!isLate) proof.failure = error;
    }
    this.#held = proof;
  }
}
