/** What a thread keeps for one client between tasks: its table, its model and its last run. */
import { EngineTable } from "../engine/data.ts";
import { LIMITS } from "../engine/limits.ts";
import type { Source } from "../engine/local-model.ts";
import { EngineModel } from "../engine/model.ts";
import type { Pace } from "../engine/pace.ts";
import type { Engine } from "../engine/wasm.ts";
import type { Request } from "./protocol.ts";

/** What a task is given, besides its input. */
export interface Context {
  session: Session;
  pace: Pace;
  /** Tells the caller something before the task is done. */
  tell(news: unknown): void;
  /** Buffers of the output that are to be moved, not copied. */
  transfer: ArrayBuffer[];
}

export type Task = (context: Context, input: never) => Promise<unknown>;

/** What a task leaves for the next, until the model changes or the memory is needed. */
export interface Kept {
  /** How many values it holds. */
  size: number;
  dispose(): void;
}

export class Session {
  source: Source = { model: "", data: {} };
  run: Kept | undefined;
  /** For a second source, which outlasts changes to this one. */
  ghost: Session | undefined;
  inUse = false;
  #table: EngineTable | undefined;
  #model: EngineModel | undefined;

  constructor(readonly engine: Engine) {}

  /** It outlives the models, because the engine keeps data-only work in it. */
  get table(): EngineTable {
    this.#table ??= new EngineTable(this.engine, this.source.data);
    return this.#table;
  }

  get model(): EngineModel {
    this.#model ??= new EngineModel(this.source.model, this.table, this.source.rows);
    return this.#model;
  }

  /** Drops whatever the new source makes out of date. */
  update({ model, rows, data = this.source.data }: Request["source"]): void {
    const old = this.source;
    if (data !== old.data) this.#dropTable();
    else if (model !== old.model || rows !== old.rows) this.#dropModel();
    this.source = { model, rows, data };
  }

  dropRun(): void {
    this.run?.dispose();
    this.run = undefined;
  }

  dispose(): void {
    this.ghost?.dispose();
    this.#dropTable();
  }

  #dropTable(): void {
    this.#dropModel();
    this.#table?.dispose();
    this.#table = undefined;
  }

  #dropModel(): void {
    this.dropRun();
    this.#model?.dispose();
    this.#model = undefined;
  }
}

export class Sessions {
  /** The least recently used first. */
  readonly #byClient = new Map<number, Session>();

  constructor(private readonly engine: Engine) {}

  async use<T>(
    client: number,
    source: Request["source"],
    work: (session: Session) => Promise<T>,
  ): Promise<T> {
    const session = this.#byClient.get(client) ?? new Session(this.engine);
    this.#byClient.delete(client);
    this.#byClient.set(client, session);
    session.update(source);
    session.inUse = true;
    try {
      return await work(session);
    } finally {
      this.#trim();
      session.inUse = false;
      if (this.#byClient.get(client) !== session) session.dispose();
    }
  }

  forget(client: number): void {
    const session = this.#byClient.get(client);
    this.#byClient.delete(client);
    if (!session?.inUse) session?.dispose();
  }

  /** Keeps about one largest run's worth of draws. A dropped run is made again when it is needed. */
  #trim(): void {
    let values = 0;
    for (const session of [...this.#byClient.values()].reverse()) {
      for (const each of [session, session.ghost]) {
        values += each?.run?.size ?? 0;
        if (values > LIMITS.keptValues && !session.inUse) each?.dropRun();
      }
    }
  }
}
