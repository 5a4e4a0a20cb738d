/** Runs chores one at a time, and only while no lab of the page has a reader waiting for it. */

const QUIET_MS = 500;

/** It must not reject. One whose signal aborts is tried again later. */
type Chore = (interrupted: AbortSignal) => Promise<void>;

const chores = new Set<Chore>();
let waitedFor = 0;
let timer: ReturnType<typeof setTimeout> | undefined;
let spell: AbortController | undefined;

async function doChores(): Promise<void> {
  spell = new AbortController();
  const { signal } = spell;
  for (const chore of chores) {
    await chore(signal);
    if (signal.aborted) return;
    chores.delete(chore);
  }
}

function postpone(): void {
  spell?.abort();
  // Its reason's stack would keep alive the lab that caused it.
  spell = undefined;
  clearTimeout(timer);
  if (waitedFor === 0 && chores.size > 0) timer = setTimeout(doChores, QUIET_MS);
}

export function inSpareTime(chore: Chore): void {
  chores.add(chore);
  postpone();
}

export function dropChore(chore: Chore): void {
  chores.delete(chore);
}

/** Does work that a reader is waiting for, and keeps the chores out of its way. */
export async function urgently(work: () => Promise<void>): Promise<void> {
  waitedFor++;
  postpone();
  try {
    await work();
  } finally {
    waitedFor--;
    postpone();
  }
}

/** Resolves once no reader is waiting and the browser has had time to paint, or after a second. */
export async function afterUrgentWork(): Promise<void> {
  const end = performance.now() + 1000;
  for (let quiet = 0; quiet < 2 && performance.now() < end; quiet = waitedFor ? 0 : quiet + 1) {
    await new Promise((resolve) => setTimeout(resolve, 40));
  }
}
