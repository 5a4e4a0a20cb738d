/** Keeps a lab's picture up with its state. One request is out at a time, and the newest state wins. */

import type { StepDescription } from "../../engine/description.ts";
import { toError } from "../../engine/errors.ts";
import type { Fit, Settings, Step } from "../../engine/types.ts";
import type { LabResult } from "../../state/result.ts";
import type { LabState } from "../../state/state.ts";
import type { Lab } from "../api.ts";
import { ModelText } from "../controls/model-text.ts";
import { linesAt, type Moment, PanelList } from "../parts/panel-list.ts";
import type { Outline } from "../tasks/lab-task.ts";
import { type Proof, Proofs } from "./proofs.ts";
import { LabRunner, type LabUpdate } from "./run-lab.ts";
import { urgently } from "./spare-time.ts";

/** An outdated run may take this long to finish, so that a drag shows pictures on its way. */
const LONGEST_OUTDATED_MS = 400;

/** The student pressed Stop. */
export class Stopped extends Error {
  override readonly name = "AbortError";
}

interface Flight {
  state: LabState;
  started: number;
  stopper: AbortController;
  deadline?: ReturnType<typeof setTimeout>;
}

function isSameRun(a: LabState, b: LabState): boolean {
  const rest = ({ rows, settings, compare }: LabState): string =>
    JSON.stringify([rows, settings, compare]);
  return a.model === b.model && a.data === b.data && rest(a) === rest(b);
}

export class Driver {
  readonly panels: PanelList;
  readonly proofs: Proofs;
  result: LabResult | undefined;
  /** The last model that compiled. */
  model: ModelText | undefined;
  /** The last step of the student's own that did. */
  step: ModelText<StepDescription> | undefined;
  /** The last run's settings, with their defaults filled in. */
  resolved: Settings = {};
  /** Why the plots are out of date. It stays until a run succeeds or fails anew. */
  failure: Error | undefined;
  /** The share that is done, once a run has gone on long enough to show it. */
  progress: number | undefined;
  playhead: number | undefined;
  readonly #runner = new LabRunner();
  readonly #waiting: { resolve(result: LabResult): void; reject(error: unknown): void }[] = [];
  #started = false;
  #pumping = false;
  #flight: Flight | undefined;
  #failed: LabState | undefined;
  #lastRunMs = 0;
  #lines: { at?: number; values?: Step["lines"] } = {};

  /** `onChange` is called whenever one of the public fields may have changed. */
  constructor(
    private readonly lab: Lab,
    private readonly onChange: () => void,
  ) {
    this.panels = new PanelList(lab, () => this.start());
    this.proofs = new Proofs(
      this.#runner,
      () => [this.now, this.hasFailed ? [] : this.panels.behind(this.now)],
      lab.signal,
    );
    lab.signal.addEventListener("abort", () => {
      const removed = new Stopped("The lab was removed or rebuilt before its run was drawn.");
      this.#flight?.stopper.abort(removed);
      for (const { reject } of this.#waiting.splice(0)) reject(removed);
      void this.#runner.release();
    });
  }

  get now(): Moment {
    return { state: this.lab.store.state, playhead: this.playhead };
  }

  /** The values of the step's lines in the iteration on show, unless the step has since changed. */
  get lines(): NonNullable<Step["lines"]> {
    const isFresh = this.result?.state.settings.step === this.lab.store.state.settings.step;
    return (isFresh && !this.failure && this.#lines.values) || [];
  }

  get hasFailed(): boolean {
    return this.#failed === this.lab.store.state;
  }

  /** Runs whatever is due. Nothing runs before the first call. */
  start(): void {
    this.#started = true;
    const flight = this.#flight;
    if (flight && !isSameRun(flight.state, this.lab.store.state)) {
      const patience = this.#lastRunMs < LONGEST_OUTDATED_MS ? LONGEST_OUTDATED_MS : 0;
      const left = flight.started + patience - performance.now();
      flight.deadline ??= setTimeout(() => flight.stopper.abort(), left);
    }
    void this.#pump();
  }

  seek(playhead: number | undefined): void {
    this.playhead = playhead;
    this.resume();
  }

  stop(): void {
    this.#fail(new Stopped("Stopped before the end of the run."), this.lab.store.state);
    this.#flight?.stopper.abort();
  }

  /** Tries again after a stop or a failure. */
  resume(): void {
    this.#failed = undefined;
    if (this.failure instanceof Stopped) this.failure = undefined;
    this.onChange();
    this.start();
  }

  settled(): Promise<LabResult> {
    return new Promise((resolve, reject) => {
      this.#waiting.push({ resolve, reject });
      this.start();
    });
  }

  async fit(): Promise<Fit> {
    const { state } = await this.settled();
    const request = { panels: [], withDraws: true, signal: this.lab.signal };
    const { result, draws = {} } = await this.#runner.run(state, request);
    const { summary, acceptance, divergences, sampler, notes, warnings } = result;
    return { draws, summary, acceptance, divergences, sampler, notes, warnings };
  }

  /** Takes a proof as if it were a run's result. The caller draws the panels. */
  accept({ moment, outline, update, failure }: Proof): void {
    if (outline) this.#adopt(moment.state, outline);
    if (failure) this.#fail(failure, moment.state);
    else if (update) this.#take(update, moment)();
  }

  emit(type: string, detail: unknown): void {
    const event = new CustomEvent(type, { detail, bubbles: true, composed: true });
    this.lab.element.dispatchEvent(event);
  }

  #isDue(): boolean {
    const { now } = this;
    if (!this.#started || this.lab.signal.aborted || this.hasFailed) return false;
    if (this.#lines.at !== linesAt(now)) return true;
    return this.result?.state !== now.state || !!this.failure || this.panels.due(now).length > 0;
  }

  async #pump(): Promise<void> {
    if (this.#pumping) return;
    this.#pumping = true;
    try {
      // Changes made in one go, such as a patch and the end of its gesture, are one run.
      await undefined;
      while (this.#isDue()) {
        const { now } = this;
        const asked = this.#waiting.length;
        await urgently(() => this.#advance(now));
        // Fast playback is always due, and must not keep those waiting who asked before this picture.
        const isDrawn = this.result?.state === this.lab.store.state && !this.failure;
        if (isDrawn && this.playhead !== now.playhead) this.#release(asked);
      }
    } finally {
      this.#pumping = false;
    }
    this.#release();
    this.proofs.renew();
  }

  #release(count = Infinity): void {
    for (const { resolve, reject } of this.#waiting.splice(0, count)) {
      if (this.failure || !this.result) reject(this.failure);
      else resolve(this.result);
    }
  }

  async #advance(moment: Moment): Promise<void> {
    const update = await this.#request(moment);
    if (!update || this.lab.signal.aborted) return;
    const report = this.#take(update, moment);
    this.#lines = { at: linesAt(moment), values: update.lines };
    await this.panels.render();
    if (!this.lab.signal.aborted) report();
  }

  /** Returns the function that tells everyone, for when the panels have been drawn. */
  #take(update: LabUpdate, moment: Moment): () => void {
    const { state, playhead } = moment;
    const isNew = this.result?.state !== state || this.failure !== undefined;
    if (isNew) this.result = update.result;
    this.resolved = update.settings;
    this.failure = undefined;
    this.#failed = undefined;
    const markDrawn = this.panels.take(update.panels, moment);
    return () => {
      markDrawn();
      this.onChange();
      if (isNew) this.emit("result", update.result);
      if (Number.isFinite(playhead)) this.emit("step", { iteration: playhead });
    };
  }

  /** Undefined when the run fails or is given up. */
  async #request(moment: Moment): Promise<LabUpdate | undefined> {
    const { state } = moment;
    const flight: Flight = { state, started: performance.now(), stopper: new AbortController() };
    const { signal } = flight.stopper;
    const isRun = !this.result || !isSameRun(this.result.state, state);
    let fraction = 0;
    const ticker = setInterval(() => {
      this.progress = fraction;
      this.onChange();
    }, 250);
    const onProgress = (done: number): void => {
      fraction = Math.max(fraction, done);
    };
    const onOutline = (outline: Outline): void => this.#adopt(state, outline);

    this.#flight = flight;
    try {
      const panels = this.panels.due(moment);
      const request = { panels, linesAt: linesAt(moment), signal, onProgress, onOutline };
      const update = await this.#runner.run(state, request);
      if (isRun) this.#lastRunMs = this.result ? performance.now() - flight.started : 0;
      return signal.aborted ? undefined : update;
    } catch (error) {
      if (!signal.aborted && state === this.lab.store.state) this.#fail(toError(error), state);
      return undefined;
    } finally {
      clearInterval(ticker);
      clearTimeout(flight.deadline);
      this.#flight = undefined;
      if (this.progress !== undefined) {
        this.progress = undefined;
        this.onChange();
      }
    }
  }

  #adopt({ model: text }: LabState, outline: Outline): void {
    const { model, settings } = this.lab.store.state;
    const { step } = outline;
    // During a drag the controls' own edits are ahead of what was compiled, and are kept.
    if (text === model || this.model?.text !== model) this.model = new ModelText(text, outline);
    const isAhead = step?.text !== settings.step && this.step?.text === (settings.step ?? null);
    if (step && !isAhead) this.step = new ModelText(step.text, step);
  }

  #fail(error: Error, state: LabState): void {
    this.failure = error;
    this.#failed = state;
    this.onChange();
    this.emit("failure", error);
  }
}
