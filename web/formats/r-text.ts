/** Spells names, text and numbers for R, such that nothing of a user's can become code. */
import { rNumber } from "./text.ts";

/** What could end a line or hide in one. R refuses some of these even in quotes. */
const UNSEEN = /[\p{C}\p{Zl}\p{Zp}]/gu;
const KEYWORD =
  /^(?:if|else|repeat|while|function|for|in|next|break|TRUE|FALSE|NULL|Inf|NaN|NA|NA_\w+_)$/;
const WIDTH = 96;

export const rComment = (text: string): string => `# ${text.replace(UNSEEN, " ")}`;

export function rString(text: string): string {
  const coded = (char: string): string => `\\U{${char.codePointAt(0)?.toString(16)}}`;
  return `"${text.replace(/["\\]/g, "\\$&").replace(UNSEEN, coded)}"`;
}

/** Whether R can have a variable of this name, if only in backticks. */
export const canName = (name: string): boolean =>
  name.search(UNSEEN) < 0 && !/^(?:\.\.[.\d]+)?$/.test(name);

export function rName(name: string): string {
  const plain = /^\p{L}[\p{L}\d._]*$/u.test(name) && !KEYWORD.test(name);
  return plain ? name : `\`${name.replace(/[`\\]/g, "\\$&")}\``;
}

/** Items between commas, on lines of their own if there are many. */
export function rCall(name: string, items: string[]): string {
  const lines = [""];
  for (const item of items) {
    if (lines[lines.length - 1] && lines[lines.length - 1].length + item.length > WIDTH) {
      lines.push("");
    }
    lines[lines.length - 1] += ` ${item},`;
  }
  const list = lines.join("\n ").slice(1, -1);
  return lines.length > 1 ? `${name}(\n  ${list}\n)` : `${name}(${list})`;
}

export function rVector(values: readonly (number | string | null)[]): string {
  const items = values.map((value) =>
    typeof value === "string" ? rString(value) : rNumber(value ?? Number.NaN),
  );
  return items.length === 1 ? items[0] : rCall("c", items);
}

export const indent = (lines: string[]): string => lines.join("\n").replace(/^(?=.)/gm, "  ");
