/** Gives each column of cells a type and a usable name, with a note on whatever was assumed. */
import { grouped } from "../engine/limits.ts";
import {
  type Cell,
  type DecimalMark,
  isAdorned,
  isMissingLabel,
  isMissingNumber,
  parseNumber,
  parseTruth,
  tidy,
} from "./cell.ts";
import { likelyMark, markShownBy, type Survey, surveyColumn } from "./numbers.ts";
import { checkColumnCount, checkRowCount, quoted, type ReadOptions, type Table } from "./table.ts";

export interface RawColumn {
  name: string;
  cells: Cell[];
  /** The file says so, however much the cells look like numbers. Only "" is then missing. */
  isText?: boolean;
}

export interface RawTable {
  columns: RawColumn[];
  /** Where a row of data is in the file: "line 7". */
  locate?(row: number): string;
  separator?: string;
}

interface Column extends Survey, RawColumn {
  /** "Row 3 of `y` (line 4) is `abc`". */
  describe(row: number): string;
}

const MOST_NOTES = 50;
const MISSING_CODES = [-99, -999, -9999];

export function rowNameColumn(name: string, cells: Cell[], notes: string[]): RawColumn {
  notes.push(`The names of the rows are in the column ${quoted(name)}.`);
  return { name, cells };
}

export function arrayNote(name: string, ways: number, first: string): string {
  const what = `${ways > 2 ? `${ways}-way array` : "matrix"}${name && ` ${quoted(name)}`}`;
  const rows = ways > 2 ? " Its first index gives the row." : "";
  return `The ${what} was split into columns, from ${quoted(first)} on.${rows}`;
}

function uniqueNames(given: string[], notes: string[]): string[] {
  const names = given.map((name) =>
    tidy(name).normalize().replace(/\s+/g, " ").replaceAll("`", "'"),
  );
  const taken = new Set(names);
  const copies = new Map<string, number>();
  return names.map((name, index) => {
    let copy = copies.get(name) ?? 0;
    if (name !== "" && copy === 0) {
      copies.set(name, 1);
      return name;
    }
    let fresh = name || `V${index + 1}`;
    while (taken.has(fresh)) fresh = `${name || `V${index + 1}`}.${copy++}`;
    taken.add(fresh);
    copies.set(name, copy);
    const fault = name ? `repeats the name ${quoted(name)}` : "has no name";
    notes.push(`Column ${index + 1} ${fault}, so it is called ${quoted(fresh)}.`);
    return fresh;
  });
}

/** T and F count only together, since a column of F alone may well mean female. */
function readTruths({ cells, words, values }: Column): boolean {
  const labels = new Set<string>();
  for (const row of words) if (labels.add(tidy(cells[row])).size > 8) return false;
  const isShort = labels.size === 2 && labels.has("T") && labels.has("F");
  const parse = isShort ? (text: string) => Number(text === "T") : parseTruth;
  if ([...labels].some((label) => Number.isNaN(parse(label)))) return false;
  if (values.some((value) => value !== 0 && value !== 1 && !Number.isNaN(value))) return false;
  for (const row of words) values[row] = parse(tidy(cells[row]));
  return true;
}

function readText(column: Column, notes: string[]): string[] {
  const { name, cells, words, missing, describe } = column;
  const numbers = cells.length - words.length - missing;
  if (numbers > 0 && 2 * numbers >= words.length) {
    const others = words.slice(1, 6).map((row) => row + 1);
    const more = words.length > 6 ? ` and ${grouped(words.length - 6)} more` : "";
    const also = others.length > 0 ? ` (see also row ${others.join(", ")}${more})` : "";
    notes.push(
      `${describe(words[0])}, which is not a number${also}. So ${quoted(name)} was read as text: ` +
        "to use it as numbers, correct that, or write NA if the value is missing.",
    );
  }
  return cells.map((cell) => {
    const text = tidy(cell).normalize();
    return isMissingLabel(text) ? "" : text;
  });
}

/** Settles the doubtful cells: by the column's other cells, else the file's, else by a guess. */
function settleMark(column: Column, fileMark: DecimalMark | undefined, raw: RawTable): string[] {
  const { cells, values, sure, doubtful, describe } = column;
  const notes: string[] = [];
  const isMixed = sure["."].count > 0 && sure[","].count > 0;
  if (isMixed) {
    notes.push(
      `${describe(sure[","].first)}, with a decimal comma, but row ${sure["."].first + 1} has a ` +
        "decimal point. Each was read as it is written; check them.",
    );
  }
  if (doubtful.length === 0) return notes;

  const own = markShownBy([column]);
  const mark = own ?? fileMark ?? likelyMark(column, cells, raw.separator);
  const other = mark === "." ? "," : ".";
  for (const row of doubtful) values[row] = parseNumber(tidy(cells[row]), mark);

  const thousands = doubtful.find((row) => String(cells[row]).includes(other));
  const isUsual = mark === "." && raw.separator !== ";" && !isMixed;
  if (thousands === undefined && (own || fileMark || isUsual)) return notes;
  const row = thousands ?? doubtful[0];
  return notes.concat(
    `${describe(row)}, which was read as ${values[row]} but could mean ` +
      `${parseNumber(tidy(cells[row]), other)}. If it does, choose "${other}" as the decimal mark.`,
  );
}

function oddNumbers({ name, cells, values, describe }: Column): string[] {
  const notes: string[] = [];
  const adorned = cells.findIndex((cell, row) => isAdorned(cell) && !Number.isNaN(values[row]));
  if (adorned >= 0) notes.push(`${describe(adorned)}, which was read as ${values[adorned]}.`);
  const infinite = values.findIndex((value) => Math.abs(value) === Infinity);
  if (infinite >= 0) notes.push(`${describe(infinite)}, which was read as infinite.`);
  const code = values.findIndex((value) => MISSING_CODES.includes(value));
  if (code >= 0 && !values.some((value) => value < 0 && !MISSING_CODES.includes(value))) {
    notes.push(`${describe(code)}. It was kept as a number; if it means missing, write NA.`);
  }
  const gap = values.findIndex(Number.isNaN);
  if (gap >= 0) {
    const count = values.reduce((sum, value) => sum + Number(Number.isNaN(value)), 0);
    const marker = isMissingNumber(tidy(cells[gap])) && tidy(cells[gap]);
    notes.push(
      `${quoted(name)} is missing in row ${gap + 1}${marker ? ` (${quoted(marker)})` : ""}` +
        `${count > 1 ? ` and in ${grouped(count - 1)} more` : ""}.`,
    );
  }
  return notes;
}

export function typeColumns(raw: RawTable, options: ReadOptions, notes: string[]): Table {
  checkColumnCount(raw.columns.length);
  const markers = new Set(options.missing?.map(tidy));
  const given = raw.columns.map(({ name }) => name);
  const columns = uniqueNames(given, notes).map((name, index): Column => {
    let { cells, isText } = raw.columns[index];
    checkRowCount(cells.length);
    if (markers.size > 0) cells = cells.map((cell) => (markers.has(tidy(cell)) ? "" : cell));
    const describe = (row: number): string =>
      `Row ${row + 1} of ${quoted(name)}${raw.locate ? ` (${raw.locate(row)})` : ""} ` +
      `is ${quoted(String(cells[row]))}`;
    return { name, cells, isText, describe, ...surveyColumn(isText ? [] : cells, options.decimal) };
  });

  const numeric = columns.filter(({ words }) => words.length === 0);
  const fileMark = markShownBy(numeric);
  if (fileMark === ",") notes.push("Numbers were read with a decimal comma.");
  const entries = columns.map((column) => {
    if (column.isText) return [column.name, column.cells.map((cell) => tidy(cell).normalize())];
    if (column.words.length === 0) notes.push(...settleMark(column, fileMark, raw));
    else if (readTruths(column)) notes.push(`In ${quoted(column.name)}, TRUE is 1 and FALSE is 0.`);
    else return [column.name, readText(column, notes)];
    notes.push(...oddNumbers(column));
    return [column.name, column.values];
  });

  const extra = notes.splice(MOST_NOTES).length;
  if (extra > 0) notes.push(`There are ${grouped(extra)} more notes like these.`);
  return { columns: Object.fromEntries(entries), notes };
}
