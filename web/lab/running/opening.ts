/**
 * A course's build runs the first lab of each page, and leaves the answer in the page. That lab is
 * then drawn without waiting for the engine. It is a cache, and no stored format.
 */
import { parse } from "devalue";
import { isRecord } from "../../state/state.ts";
import { hash } from "../../ui/storage.ts";
import { warmUp } from "../../workers/pool.ts";
import { scriptSource } from "../embed-script.ts";
import type { LabOutput, Outline } from "../tasks/lab-task.ts";
import type { Moment } from "./moment.ts";
import { prepareToRunAtOnce } from "./run-at-once.ts";
import { afterUrgentWork } from "./spare-time.ts";

export interface Opening {
  outline: Outline;
  output: LabOutput;
}

function inOrder(_: string, value: unknown): unknown {
  if (!isRecord(value)) return value;
  return Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1)));
}

/** The script's length tells a page from one that a browser has cached of another release. */
export function openingKey(script: string, moment: Moment): string {
  return `${script.length}-${hash(JSON.stringify(moment, inOrder))}`;
}

function storedOpening(): HTMLElement | null {
  return document.querySelector("script[data-opening]");
}

export function hasOpening({ id }: Element): boolean {
  return storedOpening()?.dataset.opening === id;
}

/** Undefined once the reader's link or edits have changed the lab. */
export function findOpening(lab: Element, moment: Moment): Opening | undefined {
  const stored = storedOpening();
  const holds = hasOpening(lab) && stored?.dataset.key === openingKey(scriptSource(), moment);
  return holds ? parse(stored.textContent ?? "") : undefined;
}

/** Gets the engine and a worker ready, but lets a page's opening be drawn first. */
export async function prepareEngine(): Promise<void> {
  if (storedOpening()) await afterUrgentWork();
  await warmUp();
  prepareToRunAtOnce();
}
