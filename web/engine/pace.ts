/** Cuts long work into slices, between which the thread can hear a cancellation. */
import type { Options } from "./types.ts";

export type Watch = Pick<Options, "signal" | "onProgress">;

const SLICE_MS = 12;
export const BATCH_MS = 4;

/** Told how many iterations a call into C made, and how long it took. */
export type OnBatch = (iterations: number, milliseconds: number) => void;

/** Lets the event loop turn once. A timer would be clamped, and throttled in a background tab. */
export function nextTurn(): Promise<void> {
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

/** Returns a function that does `count` like things, in batches that grow to a few milliseconds. */
export function batcher(pace: Pick<Pace, "breathe">, onBatch?: OnBatch) {
  let size = 1;
  return async (count: number, work: (batch: number, done: number) => void): Promise<void> => {
    for (let done = 0; done < count; ) {
      const batch = Math.min(size, count - done);
      const start = performance.now();
      work(batch, done);
      const elapsed = performance.now() - start;
      done += batch;
      size = Math.ceil(batch * Math.min(8, BATCH_MS / elapsed));
      onBatch?.(batch, elapsed);
      await pace.breathe();
    }
  };
}
