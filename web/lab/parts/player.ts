/** Playback: how far the chain has been shown, and the buttons that move it on. */
import { clamp } from "../../plots/choices.ts";
import { formatCount } from "../../plots/format.ts";
import type { Playback } from "../../state/state.ts";
import { buttonControl, type Control } from "../../ui/control.ts";
import { h, setChildren, setText } from "../../ui/dom.ts";
import { Widgets } from "../../ui/widgets.ts";
import type { Lab } from "../api.ts";
import type { Driver } from "../running/driver.ts";
import { FINISHED, viewsOf } from "../running/moment.ts";

/** Iterations a second. */
const SPEEDS = [1, 3, 10, 30, 100, 1000, 10_000];

const FRAME_MS = 1000 / 60;
/** For a reader who has asked for less motion, playback is a slow series of still pictures. */
const STILL_FRAME_MS = 1000;
/** What a press of Step takes, and the first step of a rising speed. */
const SLOWEST_MS = 2200;
/** How long a lab that plays by itself shows the finished run before it starts over. */
const REST_MS = 4000;

const isStill = (): boolean => matchMedia("(prefers-reduced-motion: reduce)").matches;

/** A dozen steps that can be followed, and then a steady growth of about 30% a second. */
function risingSpeed(done: number, total: number): number {
  return Math.min(1000 / SLOWEST_MS + done ** 2 / (60 + 3.5 * done), Math.max(100, total / 8));
}

export class Player {
  readonly #buttons = h("div", { class: "row" });
  readonly #position = h("span", { class: "position" });
  readonly element = h(
    "div",
    { class: "player", role: "group", "aria-label": "Playback" },
    this.#buttons,
    this.#position,
  );
  /** The time that the present iteration has to itself; undefined if it was jumped to. */
  stepMs: number | undefined;
  readonly #widgets: Widgets;
  #cue: Playback | undefined;
  #chosenSpeed: Playback["speed"];
  #timer: ReturnType<typeof setTimeout> | undefined;
  #isOnScreen = true;

  constructor(
    private readonly lab: Lab,
    private readonly driver: Driver,
  ) {
    this.#widgets = new Widgets(lab.store);
    const sight = new IntersectionObserver((changes) => {
      this.#isOnScreen = changes[changes.length - 1].isIntersecting;
    });
    sight.observe(lab.element);
    lab.signal.addEventListener("abort", () => {
      sight.disconnect();
      this.#pause();
    });
  }

  get #total(): number {
    const { warmup = 0, draws = Infinity } = this.driver.resolved;
    return warmup + draws;
  }

  /** Where Step and Play go on from. */
  get #done(): number {
    const { playhead = 0 } = this.driver;
    return playhead === FINISHED ? 0 : playhead;
  }

  get #speed(): number | "rising" {
    const usual = viewsOf(this.lab.store.state).some(({ steps }) => steps) ? "rising" : 3;
    return this.#chosenSpeed ?? this.#cue?.speed ?? usual;
  }

  /** Pauses at an iteration, or with none shows the whole run. */
  seek(iteration = FINISHED, stepMs?: number): void {
    this.#pause();
    this.stepMs = stepMs;
    this.#show(iteration);
  }

  /** Goes to where `view.playback` says, whenever that is given anew or `afresh` is set. */
  takeCue(afresh = false): void {
    const cue = this.lab.store.state.view.playback;
    if (cue === this.#cue && !afresh) return;
    this.#cue = cue;
    this.#pause();
    this.stepMs = undefined;
    this.driver.playhead = cue?.auto && isStill() ? FINISHED : cue?.at;
    if (cue?.auto && !isStill()) this.#later(SLOWEST_MS / 4, (cue.at ?? 0) + 1);
  }

  update(): void {
    const { playhead, failure } = this.driver;
    if (failure && !this.#cue?.auto) this.#pause();
    const playing = this.#timer !== undefined;
    const speeds = new Set([...SPEEDS, this.#speed, "rising"] as const);
    const speed: Control = {
      kind: "menu",
      name: "speed",
      label: "Speed",
      value: String(this.#speed),
      choices: Array.from(speeds, (each) =>
        each === "rising" ? [each, "Ever faster"] : [`${each}`, `${formatCount(each)} a second`],
      ),
      set: (value) => {
        this.#chosenSpeed = Number(value) || "rising";
        if (playing) this.#play();
      },
    };
    const controls = [
      buttonControl("step", "Step", () => this.seek(this.#done + 1, SLOWEST_MS)),
      buttonControl("play", playing ? "Pause" : "Play", () =>
        playing ? this.seek(this.driver.playhead ?? 0) : this.#play(),
      ),
      buttonControl("rewind", "Rewind", () => this.seek(0)),
      buttonControl("run", "Run to the end", () => this.seek()),
      speed,
    ];
    setChildren(this.#buttons, this.#widgets.update(controls));
    const total = Number.isFinite(this.#total) ? formatCount(this.#total) : "…";
    const views = viewsOf(this.lab.store.state).filter(({ plays }) => plays);
    const shown = playhead ?? (views[0] && views.every(({ steps }) => steps) ? 0 : FINISHED);
    const done = shown > this.#total || shown === FINISHED ? "All" : `${formatCount(shown)} of`;
    setText(this.#position, `${done} ${total} iterations`);
  }

  #pause(): void {
    clearTimeout(this.#timer);
    this.#timer = undefined;
  }

  #show(iteration: number): void {
    this.driver.seek(iteration <= this.#total ? Math.max(0, Math.floor(iteration)) : FINISHED);
  }

  /** A lab that plays by itself waits for a run to show, and for someone to watch. */
  get #isWaiting(): boolean {
    const { driver, lab } = this;
    const isHeld = driver.playhead === FINISHED && lab.store.inGesture;
    const hasPlot = driver.result && !driver.failure;
    return !hasPlot || !this.#isOnScreen || document.hidden || isHeld;
  }

  /** `perMs` iterations are added for each ms that a busy page makes it late, up to a point. */
  #later(ms: number, position: number, perMs = 0): void {
    const due = performance.now() + ms;
    this.#timer = setTimeout(() => {
      if (this.#cue?.auto && this.#isWaiting) this.#later(SLOWEST_MS / 4, position);
      else this.#play(position + perMs * clamp(performance.now() - due, 0, 3 * FRAME_MS));
    }, ms);
  }

  /** Shows `position`, which has a fraction when several steps go to a frame, and plays on. */
  #play(position = this.#done + 1): void {
    this.#pause();
    this.stepMs = undefined;
    if (position <= this.#total) {
      const speed = this.#speed;
      this.stepMs = 1000 / (speed === "rising" ? risingSpeed(position - 1, this.#total) : speed);
      const interval = Math.max(this.stepMs, isStill() ? STILL_FRAME_MS : FRAME_MS);
      const perMs = interval > this.stepMs ? 1 / this.stepMs : 0;
      this.#later(interval, position + interval / this.stepMs, perMs);
    } else if (this.#cue?.auto && !isStill()) {
      this.#later(REST_MS, 1);
    }
    this.#show(position);
  }
}
