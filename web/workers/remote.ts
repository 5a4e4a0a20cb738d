/** One worker as the pool sees it: its task, what it has cached, and whether it is alive. */
import type { Source } from "../engine/local-model.ts";
import type { Watch } from "../engine/pace.ts";
import type { Data } from "../engine/types.ts";
import { type FromWorker, unpackError } from "./protocol.ts";
import { type Port, spawn } from "./spawn.ts";

/** The worker died or went silent. Its task can be tried again on another. */
export class WorkerLost extends Error {}

/** No worker can be started here. */
export class NoWorkers extends Error {}

export interface Call extends Watch {
  client: { id: number };
  source: Source;
  onNews?: (news: unknown) => void;
  /** A browser doesn't tell of a killed worker, so a silence this long is taken for death. */
  patienceMs?: number;
}

/** How long a cancelled task may take to stop before its worker is terminated. */
const GRACE_MS = 250;
const MOST_CLIENTS = 24;

let everStarted = false;

export class Remote {
  busy = false;
  dead = false;
  #hasEngine = false;
  #isReady = false;
  readonly #port: Port;
  /** The data that the worker holds for each client, the least recently used first. */
  readonly #held = new Map<number, WeakRef<Data>>();
  #listener: ((message?: FromWorker) => void) | undefined;

  /** `onFree` is called whenever the worker finishes a task, or dies. */
  constructor(private readonly onFree: () => void) {
    try {
      this.#port = spawn(
        (message) => this.#receive(message),
        () => this.#kill(),
      );
      this.#port.hold(false);
    } catch (cause) {
      throw new NoWorkers("Workers can't be started here.", { cause });
    }
  }

  /** Gives the worker its engine, unless it has one. Call it before `perform`. */
  start(module: WebAssembly.Module): void {
    if (!this.#hasEngine) this.#port.post({ kind: "start", module });
    this.#hasEngine = true;
  }

  forget(client: number): void {
    if (this.#held.delete(client) && !this.dead) this.#port.post({ kind: "forget", client });
  }

  /** Rejects at once on abort. The worker stays busy until it has really stopped. */
  perform(call: Call, task: string, input: unknown, transfer?: ArrayBuffer[]): Promise<unknown> {
    return new Promise((resolve, reject) => {
      const { signal, patienceMs } = call;
      let timer: ReturnType<typeof setTimeout> | undefined;
      let cancelled = false;
      const killAfter = (delay?: number): void => {
        clearTimeout(timer);
        if (delay) timer = setTimeout(() => this.#kill(), delay);
      };
      const cancel = (reason: unknown): void => {
        cancelled = true;
        this.#port.post({ kind: "cancel" });
        // One that is still starting would only be replaced by another that is.
        killAfter(this.#isReady ? GRACE_MS : (patienceMs ?? GRACE_MS));
        reject(reason);
      };
      const onAbort = (): void => cancel(signal?.reason);

      this.#send(call, task, input, transfer);
      this.#setBusy(true);
      killAfter(patienceMs);
      signal?.addEventListener("abort", onAbort);

      this.#listener = (message) => {
        if (message && message.kind !== "done" && message.kind !== "failed") {
          if (cancelled) return;
          killAfter(patienceMs);
          try {
            if (message.kind === "progress") call.onProgress?.(message.fraction);
            if (message.kind === "news") call.onNews?.(message.news);
          } catch (error) {
            cancel(error);
          }
          return;
        }
        killAfter(undefined);
        signal?.removeEventListener("abort", onAbort);
        this.#listener = undefined;
        if (!message) reject(everStarted ? new WorkerLost() : new NoWorkers());
        else if (message.kind === "done") resolve(message.output);
        else {
          reject(unpackError(message.error));
          // After a trap the engine's memory can't be trusted.
          if (message.error.name === "RuntimeError") this.#kill();
        }
        this.#setBusy(false);
        this.onFree();
      };
    });
  }

  #send({ client: { id }, source }: Call, task: string, input: unknown, transfer?: ArrayBuffer[]) {
    const { model, rows } = source;
    const data = this.#held.get(id)?.deref() === source.data ? undefined : source.data;
    const request = { task, input, client: id, source: { model, rows, data } };
    this.#port.post({ kind: "task", ...request }, transfer);
    this.#held.delete(id);
    this.#held.set(id, new WeakRef(source.data));
    if (this.#held.size > MOST_CLIENTS) this.forget([...this.#held.keys()][0]);
  }

  #setBusy(busy: boolean): void {
    this.busy = busy;
    this.#port.hold(busy);
  }

  #receive(message: FromWorker): void {
    if (message.kind === "ready") everStarted = this.#isReady = true;
    if (message.kind === "unusable") this.#kill();
    else this.#listener?.(message);
  }

  #kill(): void {
    if (this.dead) return;
    this.dead = true;
    this.#port.terminate();
    if (this.#listener) this.#listener();
    else this.onFree();
  }
}
