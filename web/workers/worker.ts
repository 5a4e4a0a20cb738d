/** The entry of a worker, in a browser or in Node. */
import { Pace } from "../engine/pace.ts";
import { Engine } from "../engine/wasm.ts";
import { type FromWorker, packError, type Request, type ToWorker } from "./protocol.ts";
import { type Context, Sessions } from "./session.ts";
import { TASKS, type Tasks } from "./tasks.ts";
import { nodeThreads } from "./threads.ts";

const port = (nodeThreads?.parentPort ?? globalThis) as unknown as MessagePort;

let sessions: Promise<Sessions>;
let current: AbortController | undefined;

function post(message: FromWorker, transfer: ArrayBuffer[] = []): void {
  port.postMessage(message, transfer);
}

async function serve({ task, input, client, source }: Request): Promise<void> {
  current = new AbortController();
  const { signal } = current;
  const work = TASKS[task as keyof Tasks] as (context: Context, input: unknown) => Promise<unknown>;
  const onProgress = (fraction: number): void => post({ kind: "progress", fraction });
  const tell = (news: unknown): void => post({ kind: "news", news });
  const transfer: ArrayBuffer[] = [];
  try {
    const output = await (await sessions).use(client, source, (session) =>
      work({ session, pace: new Pace({ signal, onProgress }), tell, transfer }, input),
    );
    post({ kind: "done", output }, transfer);
  } catch (error) {
    post({ kind: "failed", error: packError(error) });
  }
}

function start(module: WebAssembly.Module): void {
  sessions = Engine.instantiate(module).then((engine) => new Sessions(engine));
  sessions.then(
    () => post({ kind: "ready" }),
    () => post({ kind: "unusable" }),
  );
}

port.addEventListener("messageerror", () => post({ kind: "unusable" }));
port.addEventListener("message", ({ data: message }: MessageEvent<ToWorker>) => {
  if (message.kind === "start") start(message.module);
  else if (message.kind === "task") void serve(message);
  else if (message.kind === "cancel") current?.abort();
  else void sessions.then((all) => all.forget(message.client));
});
