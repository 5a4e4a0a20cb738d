/** Playback: how far the chain has been shown, and the buttons that move it on. */
import { formatCount } from "../../plots/format.ts";
import type { Store } from "../../state/store.ts";
import { buttonControl, type Control } from "../../ui/control.ts";
import { h, setChildren, setText } from "../../ui/dom.ts";
import { Widgets } from "../../ui/widgets.ts";
import type { Driver } from "../running/driver.ts";

/** Iterations a second. */
const SPEEDS = [1, 3, 10, 30, 100, 1000, 10_000];

const FRAME_MS = 1000 / 60;
/** For a reader who has asked for less motion, playback is a slow series of still pictures. */
const STILL_FRAME_MS = 1000;

export class Player {
  readonly #buttons = h("div", { class: "row" });
  readonly #position = h("span", { class: "position" });
  readonly element = h(
    "div",
    { class: "player", role: "group", "aria-label": "Playback" },
    this.#buttons,
    this.#position,
  );
  readonly #widgets: Widgets;
  #speed = 3;
  #timer: ReturnType<typeof setInterval> | undefined;

  constructor(
    private readonly driver: Driver,
    store: Store,
    signal: AbortSignal,
  ) {
    this.#widgets = new Widgets(store);
    signal.addEventListener("abort", () => clearInterval(this.#timer));
  }

  get #total(): number {
    const { warmup = 0, draws = Infinity } = this.driver.resolved;
    return warmup + draws;
  }

  /** Pauses at an iteration, or with none shows the whole run. */
  seek(iteration?: number): void {
    this.#pause();
    this.#show(iteration);
  }

  update(): void {
    const { playhead, failure } = this.driver;
    if (failure || playhead === undefined) this.#pause();
    const playing = this.#timer !== undefined;
    const speed: Control = {
      kind: "menu",
      name: "speed",
      label: "Speed",
      value: String(this.#speed),
      choices: SPEEDS.map((each) => [String(each), `${formatCount(each)} a second`] as const),
      set: (value) => {
        this.#speed = Number(value);
        if (playing) this.#play();
      },
    };
    const controls = [
      buttonControl("step", "Step", () => this.seek((this.driver.playhead ?? 0) + 1)),
      buttonControl("play", playing ? "Pause" : "Play", () =>
        playing ? this.seek(this.driver.playhead) : this.#play(),
      ),
      buttonControl("rewind", "Rewind", () => this.seek(0)),
      buttonControl("run", "Run to the end", () => this.seek()),
      speed,
    ];
    setChildren(this.#buttons, this.#widgets.update(controls));
    const total = Number.isFinite(this.#total) ? formatCount(this.#total) : "…";
    const done = playhead === undefined ? "All" : `${formatCount(playhead)} of`;
    setText(this.#position, `${done} ${total} iterations`);
  }

  #pause(): void {
    clearInterval(this.#timer);
    this.#timer = undefined;
  }

  #show(iteration?: number): void {
    const isWithin = iteration !== undefined && iteration <= this.#total;
    this.driver.seek(isWithin ? Math.max(0, Math.floor(iteration)) : undefined);
  }

  #play(): void {
    const isStill = matchMedia("(prefers-reduced-motion: reduce)").matches;
    const interval = Math.max(1000 / this.#speed, isStill ? STILL_FRAME_MS : FRAME_MS);
    let position = (this.driver.playhead ?? 0) + 1;
    clearInterval(this.#timer);
    this.#timer = setInterval(() => {
      position += (this.#speed * interval) / 1000;
      this.#show(Math.round(position));
    }, interval);
    this.#show(position);
  }
}
