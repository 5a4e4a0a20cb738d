/** What the table reader takes and gives, and the limits that all its formats share. */
import { grouped, LIMITS } from "../engine/limits.ts";

export interface Table {
  /** A missing number is NaN, and missing text is "". */
  columns: Record<string, Float64Array | string[]>;
  /** Everything that was assumed, skipped or found odd, in plain words. */
  notes: string[];
}

/** Each of these is worked out from the file unless it is given. */
export interface ReadOptions {
  /** One character; " " stands for any run of spaces and tabs. */
  separator?: string;
  decimal?: "." | ",";
  /** Whether the table's first row names the columns. */
  header?: boolean;
  /** More markers of a missing value, such as "-999". */
  missing?: string[];
  /** The name of a workbook's sheet. */
  sheet?: string;
  /** Of a text file's bytes: a label that TextDecoder knows, such as "windows-1250". */
  encoding?: string;
  /** How `structure(…)` fills an array: by column as in R, or by row as in WinBUGS. */
  fill?: "column" | "row";
}

/** As many as a spreadsheet has. */
export const MOST_COLUMNS = 16_384;
/** More than any file within the size limit has, unless nearly all its cells are left out. */
const MOST_CELLS = 50_000_000;

export function checkFileSize(bytes: number): void {
  if (bytes <= LIMITS.fileBytes) return;
  throw new RangeError(
    `This file has ${grouped(bytes)} bytes; the limit is ${LIMITS.fileBytes / 1e6} MB. ` +
      "Keep only the rows and columns that the model needs.",
  );
}

export function checkRowCount(rows: number): void {
  if (rows <= LIMITS.rows) return;
  throw new RangeError(
    `This table has too many rows; the limit is ${grouped(LIMITS.rows)} rows. Use a sample of them.`,
  );
}

export function checkColumnCount(columns: number): void {
  if (columns <= MOST_COLUMNS) return;
  throw new RangeError(
    `This table has ${grouped(columns)} columns; the limit is ${grouped(MOST_COLUMNS)} columns.`,
  );
}

export function checkCellCount(cells: number): void {
  if (cells <= MOST_CELLS) return;
  throw new RangeError("This table has too many cells; the limit is 50 million cells.");
}

/** A piece of the file, short enough to stand in a message. */
export function quoted(text: string): string {
  const line = text.slice(0, 200).replace(/\s+/g, " ").replaceAll("`", "'").trim();
  return `\`${line.length > 60 ? `${line.slice(0, 60)}…` : line}\``;
}

/** "1 row", "2 rows". */
export function counted(count: number, noun: string): string {
  return `${grouped(count)} ${noun}${count === 1 ? "" : "s"}`;
}
