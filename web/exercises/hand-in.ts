/** The file of answers that a student hands in. */
import { isRecord } from "../state/state.ts";
import { type Answers, checkAnswers } from "./answer.ts";
import { rehoused } from "./moved.ts";

const FORMAT = "mcmc-lab-answers";
const VERSION = 1;
const LARGEST_FILE = 50e6;

export interface HandIn {
  student: string;
  /** When it was downloaded, by the student's clock, in ISO 8601. */
  date: string;
  /** By the page's path, which for a lesson ends in its id. */
  pages: Record<string, Answers>;
}

export function encodeHandIn(handIn: HandIn): string {
  return `${JSON.stringify({ format: FORMAT, version: VERSION, ...handIn })}\n`;
}

function parse(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    throw new TypeError("This file is damaged, or is not a file of answers.");
  }
}

/** Throws a TypeError that says what is wrong with the file. */
function decodeHandIn(text: string): HandIn {
  const file = parse(text);
  if (!isRecord(file) || file.format !== FORMAT) {
    throw new TypeError("This is not a file of answers. Students get one from “Download answers”.");
  }
  const { version, student, date, pages } = file;
  if (typeof version === "number" && version > VERSION) {
    throw new TypeError(
      "This file was made by a newer mcmc-lab. Open it on the site it came from.",
    );
  }
  try {
    if (version !== VERSION || typeof student !== "string" || typeof date !== "string") {
      throw new TypeError("Its version, name or date is missing.");
    }
    if (!isRecord(pages)) throw new TypeError("Its pages are missing.");
    const checked = Object.entries(pages).map(([page, answers]) => [page, checkAnswers(answers)]);
    return { student, date, pages: rehoused(Object.fromEntries(checked)) };
  } catch (cause) {
    throw new TypeError(`This file is damaged. ${(cause as Error).message}`, { cause });
  }
}

/** Rejects with an error that says what is wrong with the file. */
export async function readHandIn(file: Blob): Promise<HandIn> {
  if (file.size > LARGEST_FILE) throw new RangeError("The limit for a file is 50 MB.");
  return decodeHandIn(await file.text());
}
