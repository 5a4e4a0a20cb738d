/** Cuts long work into slices, between which the thread can hear a cancellation. */
import type { Options } from "./types.ts";

export type Watch = Pick<Options, "signal" | "onProgress">;

const SLICE_MS = 12;

/** Lets the event loop turn once. A timer would be clamped, and throttled in a background tab. */
function nextTurn(): Promise<void> {
  return new Promise((resolve) => {
    if (typeof setImmediate === "function") return void setImmediate(resolve);
    const { port1, port2 } = new MessageChannel();
    port1.onmessage = () => {
      port1.close();
      resolve();
    };
    port2.postMessage(null);
  });
}

export class Pace {
  /** The share of the work that is done, which is reported between slices. */
  fraction = 0;
  #sliceStart = performance.now();

  constructor(private readonly watch: Watch) {}

  /** Yields if the slice is used up. Throws the signal's reason once it has aborted. */
  async breathe(): Promise<void> {
    if (performance.now() - this.#sliceStart > SLICE_MS) {
      this.watch.onProgress?.(this.fraction);
      await nextTurn();
      this.#sliceStart = performance.now();
    }
    this.watch.signal?.throwIfAborted();
  }
}
