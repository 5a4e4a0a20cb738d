/** Reads JSON data: Stan's object of arrays and constants, a list of records, or a bare list. */
import type { Cell } from "./cell.ts";
import { arrayNote, type RawColumn, type RawTable } from "./columns.ts";
import { checkCellCount, checkRowCount, counted, MOST_COLUMNS, quoted } from "./table.ts";

/** A name grows with each level of nesting, so this bounds the depth. */
const LONGEST_NAME = 500;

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

/**
 * A column of single values stays one. Records, and the rows of an array, give a column for each key
 * or position, however deep. What can't be laid out so is named in `faults`.
 */
function spread(name: string, rows: unknown[], prefix: string, faults: string[]): RawColumn[] {
  const first = rows.find(isObject);
  if (!first) return [{ name, cells: rows.map(toCell) }];
  const shape = (row: unknown): number =>
    Array.isArray(row) ? row.length : isObject(row) ? -1 : -2;
  const odd = rows.findIndex((row) => row !== null && shape(row) !== shape(first));
  if (odd >= 0 || name.length > LONGEST_NAME) {
    const fault = odd < 0 ? "are nested too deeply" : `differ in shape: see row ${odd + 1}`;
    faults.push(`The rows of ${quoted(name)} ${fault}.`);
    return [];
  }
  const keys = new Set<string>();
  for (const row of rows) for (const key of Object.keys(row ?? {})) keys.add(key);
  const columns: RawColumn[] = [];
  for (const key of keys) {
    const values = rows.map((row) =>
      isObject(row) && Object.hasOwn(row, key) ? Reflect.get(row, key) : null,
    );
    const inner = Array.isArray(first) ? `${prefix || "V"}${Number(key) + 1}` : prefix + key;
    columns.push(...spread(inner, values, `${inner}.`, faults));
    if (columns.length > MOST_COLUMNS) {
      faults.push(
        `${quoted(name)} would make too many columns; the limit is ${counted(MOST_COLUMNS, "column")}.`,
      );
      return [];
    }
    checkCellCount(columns.length * rows.length);
  }
  return columns;
}

export function readJson(text: string, notes: string[]): RawTable {
  const root = parse(text);
  const isBare = Array.isArray(root);
  const faults: string[] = [];
  const columns = Object.entries(isBare ? { x: root } : root).flatMap(([name, value]) => {
    if (!isObject(value)) return { name, cells: [toCell(value)] };
    // pandas writes a column as an object whose keys are the row numbers.
    if (!Array.isArray(value) && !Object.keys(value).every((key) => /^\d+$/.test(key))) {
      notes.push(`${quoted(name)} is an object, not a list of values, and was left out.`);
      return [];
    }
    const rows: unknown[] = Array.isArray(value) ? value : Object.values(value);
    let ways = 1;
    for (let row = rows.find(isObject); Array.isArray(row); row = row[0]) ways++;
    const isNamedArray = ways > 1 && !isBare;
    const made = spread(name, rows, isNamedArray ? `${name}.` : "", faults);
    if (isNamedArray && made.length > 0) notes.push(arrayNote(name, ways, made[0].name));
    return made;
  });
  if (columns.length === 0) {
    throw new Error(faults[0] ?? "There is no table here: the JSON holds no values.");
  }
  for (const fault of faults) notes.unshift(`${fault} It was left out.`);
  return { columns };
}
