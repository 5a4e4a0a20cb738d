/** Finds where a table starts among titles and comments, and which row names its columns. */
import { type Cell, isMissingNumber, isNumber, tidy } from "./cell.ts";

/** A row that is not blank. `line` counts from 1, and `width` leaves out trailing empty cells. */
export interface Row {
  cells: Cell[];
  line: number;
  width: number;
}

/** How many rows are looked at to learn a file's layout. */
export const SAMPLE_ROWS = 300;

const UNIT = /^(?:[([].*[)\]]|[%°].?|[kmcµμn]?(?:[gmlsJNVW]|mol|Pa)(?:\/\w+)?|min|h|years|days)$/;

export function toRows(grid: Cell[][]): Row[] {
  const rows: Row[] = [];
  // Unlike a for-of loop, this passes over the holes in a sheet.
  grid.forEach((cells, index) => {
    let width = cells.length;
    while (width > 0 && tidy(cells[width - 1]) === "") width--;
    if (width > 0) rows.push({ cells, line: index + 1, width });
  });
  return rows;
}

/** "#N/A" and "#3" are cells, not comments, when they open a row of numbers. */
export function isComment({ cells, width }: Row): boolean {
  const first = typeof cells[0] === "string" ? cells[0].trimStart() : "";
  if (first.startsWith("//")) return true;
  if (!first.startsWith("#") || isMissingNumber(first.trimEnd())) return false;
  return /^#+(?:\s|$)/.test(first) || width === 1 || !cells.some(isNumber);
}

/** The commonest value; of equally common ones, the last to get there. */
export function commonest(values: number[]): number {
  const counts = new Map<number, number>();
  let best = 0;
  for (const value of values) {
    const count = (counts.get(value) ?? 0) + 1;
    counts.set(value, count);
    if (count >= (counts.get(best) ?? 0)) best = value;
  }
  return best;
}

/** What the body of a table looks like, against which its first rows are judged. */
class Body {
  /** How many cells a row usually fills. */
  readonly filled: number;
  /** The columns that hold mostly numbers. */
  readonly numeric: number[] = [];

  constructor(rows: Row[]) {
    const lower = rows.slice(Math.floor(rows.length / 2));
    this.filled = commonest(lower.map(filledCells));
    const width = Math.max(...lower.map((row) => row.width));
    for (let column = 0; column < width; column++) {
      const cells = lower.map((row) => tidy(row.cells[column]));
      const present = cells.filter((text) => !isMissingNumber(text));
      const numbers = present.filter(isNumber).length;
      if (numbers > 0 && 2 * numbers >= present.length) this.numeric.push(column);
    }
  }

  /** One name may be lacking, above R's row names. A lone cell above several is a title. */
  isFull(row: Row): boolean {
    const filled = filledCells(row);
    if (filled >= this.filled) return true;
    if (filled === 1) return this.filled === 2 && !/\s/.test(tidy(row.cells[row.width - 1]));
    return 2 * filled > this.filled;
  }

  #isWord(row: Row, column: number): boolean {
    const text = tidy(row.cells[column]);
    return !isNumber(text) && !isMissingNumber(text);
  }

  isData(row: Row): boolean {
    return (
      this.numeric.some((column) => isNumber(row.cells[column])) &&
      !this.numeric.some((column) => this.#isWord(row, column))
    );
  }

  isNames(row: Row): boolean {
    return (
      this.isFull(row) &&
      row.cells.some((_, column) => this.#isWord(row, column)) &&
      !this.numeric.some((column) => isNumber(row.cells[column]))
    );
  }

  /** "country, 2019, 2020" and pandas' ", 0, 1" name their columns with consecutive numbers. */
  isCounting(row: Row): boolean {
    const values = row.cells.slice(1, row.width).map(Number);
    const counts = values.length > 1 && values.every((value, i) => value === values[0] + i);
    return counts && !isNumber(row.cells[0]) && (values[0] > 1000 || tidy(row.cells[0]) === "");
  }
}

function filledCells({ cells }: Row): number {
  return cells.filter((cell) => tidy(cell) !== "").length;
}

export function isUnits(row: Row): boolean {
  const cells = row.cells.map(tidy).filter((text) => !isMissingNumber(text));
  return cells.length > 0 && cells.every((text) => UNIT.test(text));
}

/** Prose has a space after its commas, or between its words where the table has one column. */
function isProse(row: Row, below: Row): boolean {
  const isSpaced = ({ cells }: Row): boolean => String(cells[1]).startsWith(" ");
  if (row.width === 1) return /\s|:$/.test(tidy(row.cells[0]));
  return row.width < below.width || (isSpaced(row) && !isSpaced(below));
}

export interface Start {
  /** The index of the table's first row. */
  index: number;
  isHeader: boolean;
}

/** `rows` has no comments. `bySpaces` says that a title is split into cells like any other line. */
export function findStart(rows: Row[], bySpaces: boolean): Start {
  const sample = rows.slice(0, SAMPLE_ROWS);
  const body = new Body(sample);
  const firstData = sample.findIndex((row) => body.isData(row));
  const follows = (index: number): boolean => sample[index].line === sample[index - 1]?.line + 1;

  let index = firstData - 1;
  while (index >= 0 && !body.isNames(sample[index])) index--;
  if (index >= 0) {
    // The row above is the header if this one holds units, or a stray word as its only number.
    const mayBeData = !bySpaces && body.numeric.length === 1;
    while (
      follows(index) &&
      (mayBeData || isUnits(sample[index])) &&
      body.isNames(sample[index - 1]) &&
      !isProse(sample[index - 1], sample[index])
    ) {
      index--;
    }
    return { index, isHeader: true };
  }

  // Lines such as "Year, 2020" pass for data, but a blank line parts them from the real header.
  const isAfterGap = (row: Row, i: number): boolean => i > 0 && !follows(i) && body.isNames(row);
  index = firstData < 0 || body.filled === 1 ? -1 : sample.slice(0, 20).findIndex(isAfterGap);
  if (index >= 0) return { index, isHeader: true };

  const isStart = (row: Row): boolean =>
    body.isData(row) || (body.isFull(row) && (firstData >= 0 || filledCells(row) >= body.filled));
  index = Math.max(sample.findIndex(isStart), 0);
  const first = sample[index];
  const isBlank = first.cells.every((cell) => isMissingNumber(tidy(cell)));
  return { index, isHeader: body.isCounting(first) || !(body.isData(first) || isBlank) };
}
