/** A saved lab: a JSON file, or the state inside a self-contained page. */
import type { LabState } from "../state/state.ts";
import { checkFileSize } from "../table/table.ts";
import { checkVersion, damaged, stateFrom, toJson, VERSION } from "./version.ts";

const FORMAT = /"format"\s*:\s*"mcmc-lab"/;
/** A page is searched as text, and never parsed as HTML. */
const STATE_IN_PAGE = /<script type="application\/json" data-state data-version="(\d+)">/;

export function toLabFile(state: LabState): string {
  return `{"format":"mcmc-lab","version":${VERSION},"state":${toJson(state)}}\n`;
}

/** Tells a saved lab from a table, by its start. */
export async function isLabFile(file: Blob): Promise<boolean> {
  const start = await file.slice(0, 2000).text();
  return FORMAT.test(start) || STATE_IN_PAGE.test(start);
}

function fromPage(text: string, opening: RegExpExecArray): LabState {
  checkVersion(Number(opening[1]), "file");
  const start = opening.index + opening[0].length;
  return stateFrom("file", () => JSON.parse(text.slice(start, text.indexOf("</", start))));
}

/** Rejects with a message for the reader if the file is damaged, too new or not a lab. */
export async function readLabFile(file: Blob): Promise<LabState> {
  checkFileSize(file.size);
  const text = await file.text();
  // In JSON, the quotes of anything that looks like the tag would be escaped.
  const opening = STATE_IN_PAGE.exec(text);
  if (opening) return fromPage(text, opening);
  if (!FORMAT.test(text))
    throw new Error("This is not a file that a lab saved, so it was not opened.");
  let saved: { version?: unknown; state?: unknown };
  try {
    saved = JSON.parse(text);
  } catch (cause) {
    throw damaged("file", cause);
  }
  checkVersion(saved.version, "file");
  return stateFrom("file", () => saved.state);
}
