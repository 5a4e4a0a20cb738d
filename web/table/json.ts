/** Reads JSON data: Stan's object of arrays and constants, a list of records, or a bare list. */
import type { Cell } from "./cell.ts";
import type { RawTable } from "./columns.ts";
import { checkColumnCount, checkRowCount, quoted } from "./table.ts";

type Columns = RawTable["columns"];

/** Python and Stan write NaN and Infinity bare, which JSON forbids. Strings are passed over. */
const BARE_WORD = /("[^"\\]*(?:\\.[^"\\]*)*")|[+-]?\b(?:NaN|Infinity|Inf)\b/g;

export function looksLikeJson(text: string): boolean {
  return /^\s*(?:\{\s*["'}]|\[\s*(?:[[{"\]]|(?:[-\d.e+]+|null)\s*(?:,|\]\s*$)))/.test(text);
}

function isObject(value: unknown): value is object {
  return typeof value === "object" && value !== null;
}

function toCell(value: unknown): Cell {
  return typeof value === "number" ? value : String(value ?? "");
}

/** Refuses a list that is too long before it is built, which would take seconds. */
function checkLengths(text: string): void {
  const outer: number[] = [];
  let items = 1;
  for (let i = 0; i < text.length; i++) {
    const character = text[i];
    if (character === ",") checkRowCount(++items);
    else if (character === "[" || character === "{") {
      outer.push(items);
      items = 1;
    } else if (character === "]" || character === "}") items = outer.pop() ?? 1;
    else if (character === '"') {
      for (i++; i < text.length && text[i] !== '"'; i++) if (text[i] === "\\") i++;
    }
  }
}

function parse(text: string): object {
  checkLengths(text);
  try {
    const isBare = /NaN|Inf/.test(text);
    return JSON.parse(
      isBare ? text.replace(BARE_WORD, (all, string) => string ?? `"${all}"`) : text,
    );
  } catch (cause) {
    throw new Error(`This looks like JSON, but is not valid: ${(cause as Error).message}`, {
      cause,
    });
  }
}

/** A list of records, or of the rows of a matrix, has a column for each key or position. */
function transpose(rows: object[], prefix: string): Columns {
  const keys = new Set<string>();
  for (const row of rows) for (const key of Object.keys(row)) checkColumnCount(keys.add(key).size);
  const isMatrix = Array.isArray(rows[0]);
  return [...keys].flatMap((key) => {
    const values = rows.map((row) => (Object.hasOwn(row, key) ? Reflect.get(row, key) : null));
    const name = isMatrix ? `${prefix || "V"}${Number(key) + 1}` : prefix + key;
    if (!values.some(isObject)) return { name, cells: values.map(toCell) };
    const row = values.findIndex(isObject) + 1;
    throw new Error(`Row ${row} of ${quoted(name)} is a list or an object, not a single value.`);
  });
}

function columnsOf(name: string, value: unknown, prefix: string, notes: string[]): Columns {
  if (!isObject(value)) return [{ name, cells: [toCell(value)] }];
  // pandas writes a column as an object whose keys are the row numbers.
  const isList = Array.isArray(value) || Object.keys(value).every((key) => /^\d+$/.test(key));
  if (!isList) {
    notes.push(`${quoted(name)} is an object, not a list of values, and was left out.`);
    return [];
  }
  const items: unknown[] = Array.isArray(value) ? value : Object.values(value);
  if (!items.some(isObject)) return [{ name, cells: items.map(toCell) }];

  const length = (item: unknown): number => (Array.isArray(item) ? item.length : -1);
  const odd = items.findIndex((item) => !isObject(item) || length(item) !== length(items[0]));
  if (odd >= 0) throw new Error(`The rows of ${quoted(name)} differ in shape: see row ${odd + 1}.`);
  const isMatrix = Array.isArray(items[0]);
  const columns = transpose(items as object[], isMatrix ? prefix : "");
  if (isMatrix && prefix && columns.length > 0) {
    notes.push(
      `The matrix ${quoted(name)} was split into columns, from ${quoted(`${prefix}1`)} on.`,
    );
  }
  return columns;
}

export function readJson(text: string, notes: string[]): RawTable {
  const root = parse(text);
  const columns = Array.isArray(root)
    ? columnsOf("x", root, "", notes)
    : Object.entries(root).flatMap(([name, value]) => columnsOf(name, value, `${name}.`, notes));
  if (columns.length === 0) throw new Error("There is no table here: the JSON holds no values.");
  return { columns };
}
