/** A student's answers, stored a page at a time, and held in memory when storage fails. */
import {
  askToPersist,
  readStored,
  type StorageFault,
  watchStored,
  writeStored,
} from "../ui/storage.ts";
import { type Answer, type Answers, checkAnswers, further } from "./answer.ts";
import { folderOf, readMoves, rehoused } from "./moved.ts";

const VERSION = 1;

const FAULTS: Record<StorageFault | "unreadable", string> = {
  blocked: "This browser doesn't let the page store anything",
  full: "This browser's storage is full",
  unreadable: "The answers stored here are damaged or from a newer version, and are left alone",
};

/** The answers that could not be stored, and why. */
const unsaved = new Map<string, { answers: Answers; fault: keyof typeof FAULTS }>();
const changes = new EventTarget();

/** A page's path, less the endings that hosts treat as optional. */
export function pageOf(address: string = location.href): string {
  const { pathname } = new URL(address, location.href);
  return pathname.replace(/(?:(?<=\/)index)?\.html$/, "");
}

const keyOf = (page: string): string => `progress:${page}`;

/** Undefined when something is stored that this version can't read. */
function storedAnswers(page: string): Answers | undefined {
  const text = readStored(keyOf(page));
  if (text === undefined) return {};
  try {
    const { version, answers } = JSON.parse(text);
    return version === VERSION ? checkAnswers(answers) : undefined;
  } catch {
    return undefined;
  }
}

let hasFollowedMoves = false;

/** Takes stored answers to the pages that their exercises have moved to. */
function followMoves(): void {
  hasFollowedMoves = true;
  for (const name of Object.keys(readMoves())) {
    const page = folderOf(pageOf()) + name;
    const { [page]: answers = {}, ...others } = rehoused({ [page]: storedAnswers(page) ?? {} });
    const homes = Object.keys(others);
    for (const home of homes) mergeAnswers(home, others[home]);
    // The old copies go, or they would come back after “Erase answers”.
    if (homes.length > 0 && !homes.some((home) => unsaved.has(home))) {
      writeStored(keyOf(page), JSON.stringify({ version: VERSION, answers }));
    }
  }
}

export function readAnswers(page: string): Answers {
  if (!hasFollowedMoves) followMoves();
  const stored = storedAnswers(page) ?? {};
  const held = Object.entries(unsaved.get(page)?.answers ?? {});
  // Another tab may since have solved what this one could not store.
  const newer = held.filter(([id, { solved }]) => solved || !stored[id]?.solved);
  return { ...stored, ...Object.fromEntries(newer) };
}

export function readAnswer(page: string, id: string): Answer | undefined {
  return new Map(Object.entries(readAnswers(page))).get(id);
}

/** Storage is read afresh, so that what another tab has written is kept. */
function saveAnswers(page: string, answers: Answers): void {
  const text = JSON.stringify({
    version: VERSION,
    answers: { ...readAnswers(page), ...answers },
  });
  const fault = storedAnswers(page) ? writeStored(keyOf(page), text) : "unreadable";
  if (fault) unsaved.set(page, { answers: { ...unsaved.get(page)?.answers, ...answers }, fault });
  else unsaved.delete(page);
  if (!fault) askToPersist();
  announceChange(page);
}

export function saveAnswer(page: string, id: string, answer: Answer): void {
  saveAnswers(page, { [id]: answer });
}

/** Takes those of `answers` that got further than the page's own, and returns how many. */
export function mergeAnswers(page: string, answers: Answers): number {
  const own = new Map(Object.entries(readAnswers(page)));
  const taken = Object.entries(answers)
    .map(([id, answer]) => [id, further(own.get(id), answer)] as const)
    .filter(([id, answer]) => answer !== own.get(id));
  if (taken.length > 0) saveAnswers(page, Object.fromEntries(taken));
  return taken.length;
}

export function clearAnswers(page: string): void {
  unsaved.delete(page);
  writeStored(keyOf(page), undefined);
  announceChange(page);
}

export function announceChange(page: string): void {
  changes.dispatchEvent(new Event(page));
}

/** What to tell a student whose answer, or any answer of the page, would not survive a reload. */
export function storageWarning(page: string, id?: string): string {
  const held = unsaved.get(page);
  if (!held || (id !== undefined && !Object.hasOwn(held.answers, id))) return "";
  return `${FAULTS[held.fault]}, so your work was not saved. Download your answers before you leave.`;
}

/** Calls `listener` when this tab or another changes the page's answers. */
export function watchAnswers(page: string, listener: () => void, signal?: AbortSignal): void {
  changes.addEventListener(page, listener, { signal });
  watchStored(keyOf(page), listener, signal);
}
