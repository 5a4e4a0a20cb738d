/** Keeps a lab's picture up with its state. One request is out at a time, and the newest state wins. */

import type { StepDescription } from "../../engine/description.ts";
import { toError } from "../../engine/errors.ts";
import type { Fit, Settings, Step } from "../../engine/types.ts";
import type { LabResult } from "../../state/result.ts";
import type { LabState } from "../../state/state.ts";
import type { Lab } from "../api.ts";
import { ModelText } from "../controls/model-text.ts";
import { PanelList } from "../parts/panel-list.ts";
import type { LabOutput, Outline } from "../tasks/lab-task.ts";
import type { Memory } from "../tasks/sketch.ts";
import { linesAt, type Moment, roughOf } from "./moment.ts";
import { findOpening } from "./opening.ts";
import { type Proof, Proofs } from "./proofs.ts";
import { LabRunner, type LabUpdate } from "./run-lab.ts";
import { inSpareTime, urgently } from "./spare-time.ts";

/** An outdated run may take this long to finish, so that a drag shows pictures on its way. */
const LONGEST_OUTDATED_MS = 400;
/** After a run this long, the next starts with a rough picture. A drag needs pictures sooner. */
const LONG_MS = 120;
const LONG_IN_DRAG_MS = 70;
/** The run waits no longer than this for that picture. */
const HEAD_START_MS = 150;

/** The student pressed Stop. */
export class Stopped extends Error {
  override readonly name = "AbortError";
}

interface Flight {
  state: LabState;
  started: number;
  stopper: AbortController;
  deadline?: ReturnType<typeof setTimeout>;
  /** How long it may go on once outdated, counted from its start. */
  patience: number;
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
  #onStart = (): void => {};
  /** Resolves when something first wants the lab run. */
  readonly started = new Promise<void>((resolve) => {
    this.#onStart = resolve;
  });
  #pumping = false;
  #flight: Flight | undefined;
  #failed: LabState | undefined;
  #lastRunMs = 0;
  /** How long the last run took once compiled, and what it left to start rough pictures from. */
  #last: { ms: number; memory?: Memory } = { ms: 0 };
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
    this.#onStart();
    const flight = this.#flight;
    if (flight && !isSameRun(flight.state, this.lab.store.state)) {
      const left = flight.started + flight.patience - performance.now();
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
    if (this.lab.signal.aborted || this.hasFailed) return false;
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
    const opening = this.#takeOpening(moment);
    const update = opening ?? (await this.#request(moment));
    if (!update || this.lab.signal.aborted) return;
    const report = this.#take(update, moment);
    this.#lines = { at: linesAt(moment), values: update.lines };
    if (opening) this.panels.redrawAtOnce();
    await this.panels.render();
    if (!this.lab.signal.aborted) report();
  }

  #takeOpening(moment: Moment): LabUpdate | undefined {
    const opening = this.result ? undefined : findOpening(this.lab.element, moment);
    if (!opening) return undefined;
    const { outline, output } = opening;
    const { state } = moment;
    this.#adopt(state, outline);
    this.#last = { ms: 0, memory: output.memory };
    // The first move then finds a worker with this run, and a browser that can't run it says so.
    inSpareTime(async (signal) => {
      const isCurrent = (): boolean => !this.lab.signal.aborted && state === this.lab.store.state;
      const started = performance.now();
      try {
        if (isCurrent()) await this.#runner.run(state, { panels: [], signal });
        this.#last.ms ||= (performance.now() - started) / 2;
      } catch (error) {
        if (!signal.aborted && isCurrent()) this.#fail(toError(error), state);
      }
    });
    return { ...output, result: { ...output.result, state } };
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
    const stopper = new AbortController();
    const { signal } = stopper;
    const patience = this.#lastRunMs < LONGEST_OUTDATED_MS ? LONGEST_OUTDATED_MS : 0;
    const flight: Flight = { state, started: performance.now(), stopper, patience };
    const isRun = !this.result || !isSameRun(this.result.state, state);
    const panels = this.panels.due(moment);
    // A ghost or a second run would be missing from a rough picture.
    const rough =
      isRun && !this.failure && !state.ghost && !state.compare ? roughOf(panels, !this.result) : [];
    const { ms, memory } = this.#last;
    let [fraction, compiled, isSketched] = [0, 0, rough.length === 0];
    const sketch = (onRound?: () => void): Promise<void> => {
      isSketched = true;
      const onRough = (pictures?: LabOutput["panels"]): void => {
        this.#showRough(flight, pictures);
        onRound?.();
      };
      return this.#runner.sketch(state, { panels: rough, signal, onRough }, memory);
    };
    const ticker = setInterval(() => {
      // Time spent waiting for a worker says nothing of the run.
      const isLong = fraction > 0 && fraction < 0.4 && performance.now() - compiled > 200;
      if (isLong && !isSketched) void sketch();
      this.progress = fraction;
      this.onChange();
    }, 250);
    const onProgress = (done: number): void => {
      fraction = Math.max(fraction, done);
    };
    const onOutline = (outline: Outline): void => {
      compiled ||= performance.now();
      this.#adopt(state, outline);
    };
    const onRough = (pictures?: LabOutput["panels"]): void => this.#showRough(flight, pictures);

    this.#flight = flight;
    try {
      if (!isSketched && memory && ms > (this.lab.store.inGesture ? LONG_IN_DRAG_MS : LONG_MS)) {
        flight.patience = LONGEST_OUTDATED_MS;
        await new Promise<void>((resolve) => {
          void sketch(resolve).then(resolve);
          setTimeout(resolve, HEAD_START_MS);
        });
      }
      const update = await this.#runner.run(state, {
        ...{ panels, linesAt: linesAt(moment), rough: this.result ? [] : rough },
        ...{ signal, onProgress, onOutline, onRough },
      });
      if (isRun) {
        const now = performance.now();
        this.#lastRunMs = this.result ? now - flight.started : 0;
        // A first run also waits for workers to start, and for its code to be optimised.
        this.#last = { ms: (now - compiled) / (this.result ? 1 : 2), memory: update.memory };
      }
      return signal.aborted ? undefined : update;
    } catch (error) {
      if (!signal.aborted && state === this.lab.store.state) this.#fail(toError(error), state);
      return undefined;
    } finally {
      // That ends the rough pictures too.
      stopper.abort();
      clearInterval(ticker);
      clearTimeout(flight.deadline);
      this.#flight = undefined;
      if (this.progress !== undefined) {
        this.progress = undefined;
        this.onChange();
      }
    }
  }

  /** A flight that has shown a picture gives way to a newer state at once. */
  #showRough(flight: Flight, pictures?: LabOutput["panels"]): void {
    if (!pictures || flight.stopper.signal.aborted) return;
    flight.patience = 0;
    if (!isSameRun(flight.state, this.lab.store.state)) flight.stopper.abort();
    this.panels.takeRough(pictures, this.now);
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
