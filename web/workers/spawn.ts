/** Starts a worker from the embedded script, in a browser or in Node. */
import script from "#embedded/worker";
import type { FromWorker, ToWorker } from "./protocol.ts";
import { nodeThreads } from "./threads.ts";

export interface Port {
  post(message: ToWorker, transfer?: ArrayBuffer[]): void;
  /** Whether the worker should keep a Node process alive. */
  hold(busy: boolean): void;
  terminate(): void;
}

let address: string | undefined;

/** Throws, or calls `onDeath` soon after, where workers are forbidden. */
export function spawn(onMessage: (message: FromWorker) => void, onDeath: () => void): Port {
  if (nodeThreads) {
    // The parent's flags, such as a loader or --input-type, are not meant for this script.
    const thread = new nodeThreads.Worker(script, { eval: true, execArgv: [] });
    thread.on("message", onMessage).on("error", onDeath).on("exit", onDeath);
    return {
      post: (message, transfer) => thread.postMessage(message, transfer),
      hold: (busy) => (busy ? thread.ref() : thread.unref()),
      terminate: () => void thread.terminate(),
    };
  }
  // A Blob has the page's own origin, wherever the embed script came from.
  address ??= URL.createObjectURL(new Blob([script], { type: "text/javascript" }));
  const worker = new Worker(address);
  worker.onmessage = ({ data }) => onMessage(data);
  worker.onmessageerror = onDeath;
  worker.onerror = (event) => {
    event.preventDefault();
    onDeath();
  };
  return {
    post: (message, transfer = []) => worker.postMessage(message, transfer),
    hold() {},
    terminate: () => worker.terminate(),
  };
}
