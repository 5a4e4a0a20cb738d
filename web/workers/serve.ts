/** A worker's side of the protocol. */
import { Pace } from "../engine/pace.ts";
import { startEngine } from "../engine/start.ts";
import { type FromWorker, packError, type Request, type ToWorker } from "./protocol.ts";
import { Sessions, type Task } from "./session.ts";
import { nodeThreads } from "./threads.ts";

/** Makes the calling thread, which must be a worker, do the tasks that the pool sends it. */
export function serve(tasks: Record<string, Task>): void {
  const port = (nodeThreads?.parentPort ?? globalThis) as unknown as MessagePort;
  const post = (message: FromWorker, transfer: ArrayBuffer[] = []): void =>
    port.postMessage(message, transfer);
  let sessions: Promise<Sessions>;
  let current: AbortController | undefined;

  function start(module: WebAssembly.Module): void {
    sessions = startEngine(module).then((engine) => new Sessions(engine));
    sessions.then(
      () => post({ kind: "ready" }),
      () => post({ kind: "unusable" }),
    );
  }

  async function perform({ task, input, client, source }: Request): Promise<void> {
    current = new AbortController();
    const { signal } = current;
    const onProgress = (fraction: number): void => post({ kind: "progress", fraction });
    const tell = (news: unknown): void => post({ kind: "news", news });
    const transfer: ArrayBuffer[] = [];
    try {
      const output = await (await sessions).use(client, source, (session) =>
        tasks[task](
          { session, pace: new Pace({ signal, onProgress }), tell, transfer },
          input as never,
        ),
      );
      post({ kind: "done", output }, transfer);
    } catch (error) {
      post({ kind: "failed", error: packError(error) });
    }
  }

  port.addEventListener("messageerror", () => post({ kind: "unusable" }));
  port.addEventListener("message", ({ data: message }: MessageEvent<ToWorker>) => {
    if (message.kind === "start") start(message.module);
    else if (message.kind === "task") void perform(message);
    else if (message.kind === "cancel") current?.abort();
    else void sessions.then((all) => all.forget(message.client));
  });
}
