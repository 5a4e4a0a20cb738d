/** The step records of a run's first chain, made by running it again: steps and runs agree. */
import { EngineChain } from "../../engine/chain.ts";
import { advance } from "../../engine/fit.ts";
import type { EngineModel } from "../../engine/model.ts";
import type { Pace } from "../../engine/pace.ts";
import type { RunSettings } from "../../engine/settings.ts";
import type { Step } from "../../engine/types.ts";

const MOST_RECORDS = 200;

export class Replay {
  #chain: EngineChain | undefined;
  #iteration = 0;
  /** The latest records, which end at `#iteration`. */
  #records: Step[] = [];
  /** The most that any panel has asked for, so that one panel never sends another back to 0. */
  #depth = 1;

  constructor(
    private readonly model: EngineModel,
    private readonly settings: RunSettings,
  ) {}

  async steps(last: number, count: number, pace: Pace): Promise<Step[]> {
    const wanted = Math.min(count, last, MOST_RECORDS);
    if (!(wanted > 0)) return [];
    this.#depth = Math.max(this.#depth, wanted);
    const first = last - wanted + 1;
    if (first <= this.#iteration - this.#records.length) this.dispose();
    this.#chain ??= new EngineChain(this.model, this.settings);

    const unrecorded = last - this.#depth - this.#iteration;
    if (unrecorded > 0) {
      this.#records = [];
      const onBatch = (iterations: number): void => {
        this.#iteration += iterations;
      };
      await advance(this.#chain, unrecorded, pace, { onBatch });
    }
    while (this.#iteration < last) {
      this.#records.push(this.#chain.step());
      this.#iteration++;
      if (this.#records.length > MOST_RECORDS) this.#records.shift();
      await pace.breathe();
    }
    return this.#records.filter(({ iteration }) => iteration >= first && iteration <= last);
  }

  dispose(): void {
    this.#chain?.dispose();
    this.#chain = undefined;
    this.#iteration = 0;
    this.#records = [];
  }
}
