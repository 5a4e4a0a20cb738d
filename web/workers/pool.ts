/** The one pool of workers, which every model and lab of a page or process shares. */
import { LIMITS } from "../engine/limits.ts";
import { loadModule } from "../engine/load.ts";
import { type Call, NoWorkers, Remote, WorkerLost } from "./remote.ts";
import type { Task } from "./session.ts";
import { countCores, nodeThreads } from "./threads.ts";

export const CORES = Math.min(countCores(), 8);

/** For each attempt at a job. It grows, since a silence may be just one slow call into C. */
const PATIENCE_MS = [3_000, 12_000, 60_000, undefined];

let remotes: Remote[] = [];
let forbidden = false;
let clients = 0;
const waiting = new Set<() => void>();

/** A model or a lab, for which workers keep a table, a compiled model and the last run. */
export class Client {
  readonly id = ++clients;
  /** The worker that did its last task, and so holds its run. */
  home: Remote | undefined;

  release(): void {
    for (const remote of remotes) remote.forget(this.id);
    this.home = undefined;
  }
}

export interface Job extends Call {
  client: Client;
  /** The most workers that it may use at once. */
  lanes: number;
}

export function hasIdleWorkers(): boolean {
  return remotes.some(({ busy }) => !busy);
}

function wakeWaiting(): void {
  remotes = remotes.filter(({ dead }) => !dead);
  for (const wake of [...waiting]) wake();
}

function untilFree(signal?: AbortSignal): Promise<void> {
  return new Promise((resolve) => {
    const wake = (): void => {
      waiting.delete(wake);
      signal?.removeEventListener("abort", wake);
      resolve();
    };
    waiting.add(wake);
    signal?.addEventListener("abort", wake);
  });
}

function addRemote(): Remote {
  const remote = new Remote(wakeWaiting);
  remotes.push(remote);
  return remote;
}

/**
 * Starts the first worker, so that it reads its script while the page unpacks the engine. Resolves
 * when that is unpacked.
 */
export async function warmUp(): Promise<void> {
  try {
    const remote = forbidden || remotes.length > 0 ? undefined : addRemote();
    const module = await loadModule();
    remote?.start(module);
  } catch {
    // The first job meets the same fault, and has someone to tell.
  }
}

function findIdle({ client: { home }, lanes }: Job): Remote | undefined {
  const idle = remotes.filter(({ busy }) => !busy);
  if (idle.length > 0) return idle.find((remote) => remote === home) ?? idle[0];
  // One more than a job can use, so that a long run never holds up every other lab.
  if (remotes.length > Math.min(Math.max(CORES, lanes), LIMITS.chains)) return undefined;
  return addRemote();
}

async function perform(job: Job, task: string, input: unknown, transfer?: ArrayBuffer[]) {
  void warmUp();
  const module = await loadModule();
  for (;;) {
    job.signal?.throwIfAborted();
    if (forbidden) throw new NoWorkers();
    const remote = findIdle(job);
    if (remote) {
      job.client.home = remote;
      remote.start(module);
      return remote.perform(job, task, input, transfer);
    }
    await untilFree(job.signal);
  }
}

/**
 * Gives the function that does one task on the first worker that is free, typed for some of the
 * tasks that the workers' entry hands to `serve`. Call that function from inside `withWorkers`.
 */
export function performer<Tasks extends Record<string, Task>>() {
  return perform as <Name extends keyof Tasks & string>(
    job: Job,
    task: Name,
    input: Parameters<Tasks[Name]>[1],
    transfer?: ArrayBuffer[],
  ) => Promise<Awaited<ReturnType<Tasks[Name]>>>;
}

/** Runs `remote`, again from the start if a worker dies, or `local` where there are no workers. */
export async function withWorkers<T>(
  job: Job,
  remote: (attempt: Job) => Promise<T>,
  local: () => Promise<T>,
): Promise<T> {
  for (const patienceMs of PATIENCE_MS) {
    try {
      return await remote({ ...job, patienceMs: nodeThreads ? undefined : patienceMs });
    } catch (error) {
      if (error instanceof NoWorkers) {
        forbidden = true;
        return local();
      }
      if (!(error instanceof WorkerLost)) throw error;
    }
  }
  throw new Error("The run stopped its worker again and again. Try fewer draws, chains or rows.");
}
