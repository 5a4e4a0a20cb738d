/** The JSON in which links, files and storage hold a lab's state, and its version. */
import { checkState } from "../state/check-state.ts";
import type { LabState } from "../state/state.ts";

/** Raise this when an older script would misread a new state, and go on reading the old ones. */
export const VERSION = 1;

/** JSON.stringify, but infinity is 1e999, which parses back, instead of null. */
export function toJson(value: unknown): string {
  if (value === Infinity || value === -Infinity) return value > 0 ? "1e999" : "-1e999";
  if (typeof value !== "object" || value === null) return JSON.stringify(value) ?? "null";
  if (Array.isArray(value)) return `[${value.map(toJson).join(",")}]`;
  const fields = Object.entries(value).filter(([, field]) => field !== undefined);
  return `{${fields.map(([key, field]) => `${JSON.stringify(key)}:${toJson(field)}`).join(",")}}`;
}

/** `what` is "link", "file" and so on. */
export function damaged(what: string, cause?: unknown): Error {
  const detail =
    cause instanceof TypeError && /^A lab/.test(cause.message) ? ` ${cause.message}` : "";
  return new Error(`This ${what} is damaged or incomplete, so it was not opened.${detail}`, {
    cause,
  });
}

export function checkVersion(version: unknown, what: string): void {
  if (!Number.isInteger(version) || (version as number) < 1) throw damaged(what);
  if ((version as number) <= VERSION) return;
  throw new Error(
    `This ${what} was made by a newer version of mcmc-lab (format ${version}; this page reads ` +
      `format ${VERSION}), so it was not opened. Open it where it was made, or update mcmc-lab.`,
  );
}

/** The state that `read` finds in something from outside, once its shape is checked. */
export function stateFrom(what: string, read: () => unknown): LabState {
  try {
    return checkState(read());
  } catch (cause) {
    throw damaged(what, cause);
  }
}
