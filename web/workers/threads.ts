/** Node's worker threads, reached without an import that a bundler would try to follow. */
import type * as WorkerThreads from "node:worker_threads";

const host = (globalThis as { document?: unknown }).document ? undefined : globalThis.process;

/** Undefined in a browser, and before Node 20.16. */
export const nodeThreads: typeof WorkerThreads | undefined =
  host?.getBuiltinModule?.("worker_threads");

export function countCores(): number {
  const cores = host?.getBuiltinModule?.("os").availableParallelism();
  return cores ?? globalThis.navigator?.hardwareConcurrency ?? 2;
}
