/** What one cell can mean: a number in either convention, a truth value, or a missing value. */

/** Workbooks and JSON say which cells are numbers; text files don't. */
export type Cell = string | number;
export type DecimalMark = "." | ",";

export const PLAIN_NUMBER = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?$/i;

/** Groups of three after a comma, space or apostrophe, or India's groups of two. */
const GROUPED_NUMBER =
  /^[+-]?[1-9]\d{0,2}(?:([, '])\d{3}(?:\1\d{3}){0,8}|(?:,\d\d){1,8},\d{3})(?:\.\d*)?$/;
const INFINITY = /^[+-]?(?:inf|infinity|∞)$/i;
const LONGEST_NUMBER = 400;

const UNIT_SIGN = /(?<=^[+-]?)[$€£¥] ?| ?[$€£¥%]$/;
/** Accountants write minus 12 as (12) or 12-. */
const ACCOUNTING_MINUS = /^\((.+)\)$|^(.+)-$/;

const MISSING_ANYWHERE = /^(?:|NA|N\/A|n\/a|#N\/A|<NA>|NaN|NULL)$/;
/** In a column of text these could be real labels, as "none" is for a treatment. */
const MISSING_AMONG_NUMBERS =
  /^(?:n[./]?[ad]\.?|-?nan|null|nil|none|missing|\\N|[-–—−.?*]{1,3}|#(?:n\/?[av]|div\/0|value|num|null|ref)!?)$/i;

const TRUE = /^(?:true|wahr|vrai|verdadero)$/i;
const FALSE = /^(?:false|falsch|faux|falso)$/i;

/** Without the spaces and invisible marks that come along with copied text. */
export function tidy(cell: Cell | undefined): string {
  return String(cell ?? "")
    .replace(/[\u200b\u200e\u200f\u2060\ufeff]/g, "")
    .trim();
}

function withoutOrnament(text: string): string {
  return text
    .replace(/[\uff01-\uff5e]/g, (fullWidth) => fullWidth.normalize("NFKC"))
    .replace(/[−–‐‑]/g, "-")
    .replace(/\s/g, " ")
    .replaceAll("’", "'")
    .replace(ACCOUNTING_MINUS, "-$1$2")
    .replace(UNIT_SIGN, "");
}

/** NaN unless the whole of `text` is a number written with that decimal mark. */
export function parseNumber(text: string, mark: DecimalMark): number {
  if (text.length > LONGEST_NUMBER) return Number.NaN;
  let plain = /[^-\d.,]|-$/.test(text) ? withoutOrnament(text) : text;
  if (INFINITY.test(plain)) return plain.startsWith("-") ? -Infinity : Infinity;
  if (mark === ",") plain = plain.replace(/[.,]/g, (found) => (found === "," ? "." : ","));
  if (PLAIN_NUMBER.test(plain)) return Number(plain);
  return GROUPED_NUMBER.test(plain) ? Number(plain.replace(/[, ']/g, "")) : Number.NaN;
}

/** Whether a number comes with a currency or percent sign, or an accountant's minus. */
export function isAdorned(cell: Cell): boolean {
  return typeof cell === "string" && /[$€£¥%(]|\d-\s*$/.test(cell);
}

export function isNumber(cell: Cell | undefined): boolean {
  const text = tidy(cell);
  return !Number.isNaN(parseNumber(text, ".")) || !Number.isNaN(parseNumber(text, ","));
}

export function isMissingLabel(text: string): boolean {
  return MISSING_ANYWHERE.test(text);
}

export function isMissingNumber(text: string): boolean {
  return isMissingLabel(text) || MISSING_AMONG_NUMBERS.test(text);
}

/** 1, 0, or NaN for anything else. */
export function parseTruth(text: string): number {
  if (TRUE.test(text)) return 1;
  return FALSE.test(text) ? 0 : Number.NaN;
}
