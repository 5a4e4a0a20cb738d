/** Holds one lab's state, with patches, reset and undo. */
import { applyPatch, type LabPatch, type LabState } from "./state.ts";

const UNDO_DEPTH = 50;

export class Store {
  #state: LabState;
  #gesture: string | undefined;
  readonly #past: LabState[] = [];
  readonly #listeners = new Set<() => void>();

  /** `initial` is what reset brings back. */
  constructor(public initial: LabState) {
    this.#state = initial;
  }

  get state(): LabState {
    return this.#state;
  }

  get canUndo(): boolean {
    return this.#past.length > 0;
  }

  /** The state that `undo` would bring back. */
  get previous(): LabState | undefined {
    return this.#past.at(-1);
  }

  /** True from a gesture's first patch to `endGesture`. Axes hold still meanwhile. */
  get inGesture(): boolean {
    return this.#gesture !== undefined;
  }

  /** Successive patches that name the same gesture (a drag, a spell of typing) undo as one. */
  patch(patch: LabPatch, gesture?: string): void {
    this.load(applyPatch(this.#state, patch), gesture);
  }

  /** Replaces the whole state. It can be undone like any patch. */
  load(state: LabState, gesture?: string): void {
    if (state === this.#state) return;
    if (gesture === undefined || gesture !== this.#gesture) this.#past.push(this.#state);
    if (this.#past.length > UNDO_DEPTH) this.#past.shift();
    this.#become(state, gesture);
  }

  endGesture(): void {
    if (this.inGesture) this.#become(this.#state);
  }

  reset(): void {
    this.load(this.initial);
  }

  undo(): void {
    const state = this.#past.pop();
    if (state) this.#become(state);
  }

  /** Calls `listener` after each change, and when a gesture ends, until `signal` aborts. */
  subscribe(listener: () => void, signal: AbortSignal): void {
    this.#listeners.add(listener);
    signal.addEventListener("abort", () => this.#listeners.delete(listener));
  }

  #become(state: LabState, gesture?: string): void {
    this.#state = state;
    this.#gesture = gesture;
    for (const listener of this.#listeners) listener();
  }
}
