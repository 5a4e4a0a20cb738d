/** Finds where a table starts among titles and comments, and which row names its columns. */
import { type Cell, isMissingNumber, isNumber, parseNumber, tidy } from "./cell.ts";

/** A row that is not blank. `line` counts from 1, and `width` leaves out trailing empty cells. */
export interface Row {
  cells: Cell[];
  line: number;
  width: number;
}

/** How many rows are looked at to learn a file's layout. */
export const SAMPLE_ROWS = 300;

const SIMPLE_UNIT =
  "(?:[kMdcmµμunp]?(?:[gmlLsJNVW]|mol|Pa|Hz|cal|Wh|IU|U)|[mµμu]M|mm ?Hg|ha|t|K|deg ?[CF]?|°.?|[%‰$€£]|" +
  "USD|EUR|GBP|pp[mb]|[br]pm|mph|dB|bar|psi|oz|ft|in|h|d|[Cc]ounts?|" +
  "(?:sec(?:ond)?|min(?:ute)?|hr|hour|day|week|month|yr|year|lb|gram|met(?:er|re)|unit)s?|percent)" +
  "(?:\\^?-?[123]|[²³])?";
/** Anything in brackets, R's types such as <dbl>, and units with their products and quotients. */
const UNIT = new RegExp(
  `^(?:[([].*[)\\]]|<[a-z]+>|(?:1(?=/)|${SIMPLE_UNIT})(?:[ ·*]${SIMPLE_UNIT})*(?:/[^/]{1,8})*)$`,
);
/** For "no unit", or as a line under the names. */
const DASHES = /^[-–—=_+/ ]*$/;
/** What the first column is often called where the others are named with numbers. */
const CORNER =
  /^(?:id|name|group|subject|site|strain|dose|conc\w*|time|day|week|year|age|country)\b/i;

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
  /** Whether the first column counts the rows. */
  readonly #isNumbered: boolean;

  constructor(rows: Row[]) {
    const lower = rows.slice(Math.floor(rows.length / 2));
    this.filled = commonest(lower.map(filledCells));
    this.#isNumbered = isConsecutive(lower.map(({ cells }) => cells[0]));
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
    if (filled > 1) return 2 * filled > this.filled;
    return this.filled === 2 && (this.#isNumbered || !/\s/.test(tidy(row.cells[row.width - 1])));
  }

  /** How many words a row has where the body has numbers. */
  words({ cells }: Row): number {
    const texts = this.numeric.map((column) => tidy(cells[column]));
    return texts.filter((text) => !isNumber(text) && !isMissingNumber(text)).length;
  }

  #hasNumbers({ cells }: Row): boolean {
    return this.numeric.some((column) => isNumber(cells[column]));
  }

  isData(row: Row): boolean {
    return this.#hasNumbers(row) && this.words(row) === 0;
  }

  isNames(row: Row): boolean {
    return this.isFull(row) && this.words(row) > 0 && !this.#hasNumbers(row);
  }
}

function isConsecutive(cells: Cell[]): boolean {
  return cells.length > 1 && cells.every((cell, i) => Number(cell) === Number(cells[0]) + i);
}

/** "country, 2019, 2020" and pandas' ", 0, 1" name their columns with consecutive numbers. */
function isCounting({ cells, width }: Row): boolean {
  if (isNumber(cells[0]) || !isConsecutive(cells.slice(1, width))) return false;
  return Number(cells[1]) > 1000 || tidy(cells[0]) === "";
}

function filledCells({ cells }: Row): number {
  return cells.filter((cell) => tidy(cell) !== "").length;
}

/**
 * Whether a row such as "dose, 0.5, 1, 2" names the columns: it begins with a usual name, or its
 * numbers rise or fall in order and something else sets them apart from the rows below.
 */
function isScale([first, ...below]: Row[]): boolean {
  const from = first.cells.findIndex(isNumber);
  const valuesOf = ({ cells }: Row): number[] =>
    cells.slice(from, first.width).map((cell) => parseNumber(tidy(cell).replace(",", "."), "."));
  const steps = (values: number[]): number[] => values.slice(1).map((next, i) => next - values[i]);
  const isEven = (values: number[]): boolean =>
    values.length > 2 && steps(steps(values)).every((change) => Math.abs(change) < 1e-9);
  const isRegular = (values: number[]): boolean => isEven(values) || isEven(values.map(Math.log));
  const isYear = (value: number): boolean => value % 1 === 0 && value >= 1800 && value <= 2100;

  if (from < 0 || below.length === 0) return false;
  const [names, rows] = [valuesOf(first), below.map(valuesOf)];
  const body = rows.flat().filter(Number.isFinite);
  const isOrdered = [1, -1].some((sign) => steps(names).every((step) => sign * step > 0));
  if (names.length < 2 || names.some(Number.isNaN) || body.length === 0) return false;
  if (isOrdered && names.every(isYear) && body.filter(isYear).length < body.length / 4) return true;

  // "a" above "b" and "S1" above "S2" are labels of one kind.
  const kindOf = ({ cells }: Row): string => tidy(cells[0]).replace(/\d+|(?<= |^)\p{L}$/gu, "0");
  const corner = tidy(first.cells[0]);
  const isLabel = below.some((row) => kindOf(row) === kindOf(first));
  if (from === 0 || isLabel) return false;
  if (CORNER.test(corner) && !below.some(({ cells }) => CORNER.test(tidy(cells[0])))) return true;

  /** Whether each name is further from its column's values than `widths` times their range. */
  const isApart = (widths: number): boolean =>
    names.every((name, i) => {
      const values = rows.map((row) => row[i]).filter(Number.isFinite);
      const [least, most] = [Math.min(...values), Math.max(...values)];
      return values.length > 1 && Math.max(least - name, name - most) > widths * (most - least);
    });
  const whole = body.filter(Number.isInteger).length / body.length;
  const isOtherForm = names.every(Number.isInteger) ? whole < 0.25 : whole === 1;
  const isUnlike =
    names.length > 2
      ? isOtherForm || isApart(2) || (isRegular(names) && !rows.some(isRegular))
      : isOtherForm && isApart(0);
  return isOrdered && (corner === "" || isUnlike);
}

function unitsIn({ cells }: Row): string[] {
  return cells.map(tidy).map((text) => (isMissingNumber(text) || DASHES.test(text) ? "" : text));
}

function isUnits(row: Row): boolean {
  return unitsIn(row).every((text) => text === "" || UNIT.test(text));
}

/** Units stand above numbers: over a column of text, "m" is a value. */
export function isUnitsAbove(row: Row, { cells }: Row): boolean {
  const units = unitsIn(row);
  if (units.join("") === "")
    return cells.length > 1 && row.cells.map(tidy).every((text) => DASHES.test(text));
  const fits = (unit: string, i: number): boolean =>
    /^.?$|^[([<]/.test(unit) || isNumber(cells[i]) || isMissingNumber(tidy(cells[i]));
  return isUnits(row) && units.every(fits) && units.some((unit, i) => unit && isNumber(cells[i]));
}

/** Prose has a space after its commas, or between its words where the table has one column. */
function isProse(row: Row, below: Row): boolean {
  const isSpaced = ({ cells }: Row): boolean => String(cells[1]).startsWith(" ");
  // A lone letter below a word is a name, such as y, rather than a stray word.
  if (row.width === 1)
    return (
      /\s|:$/.test(tidy(row.cells[0])) ||
      (/^\p{L}\d?$/u.test(tidy(below.cells[0])) && tidy(row.cells[0]).length > 2)
    );
  return row.width < below.width || (isSpaced(row) && !isSpaced(below));
}

export interface Start {
  /** The index of the table's first row. */
  index: number;
  isHeader: boolean;
  /** The header could also be a row of data. */
  isGuess?: boolean;
}

/** `rows` has no comments. `bySpaces` says that a title is split into cells like any other line. */
export function findStart(rows: Row[], bySpaces: boolean): Start {
  const sample = rows.slice(0, SAMPLE_ROWS);
  const body = new Body(sample);
  const firstData = sample.findIndex((row) => body.isData(row));
  const gapAbove = (index: number): number => sample[index].line - sample[index - 1].line;
  const namesAbove = (below: number): number =>
    sample
      .slice(0, Math.max(below, 0))
      .reduce((last, row, i) => (body.isNames(row) ? i : last), -1);

  let index = namesAbove(firstData);
  if (index >= 0) {
    // An earlier row is the header if this one holds units, or is data with a stray word.
    for (let above = namesAbove(index); above >= 0; above = namesAbove(index)) {
      const row = sample[index];
      const mayBeData = isUnits(row) || (!bySpaces && body.words(row) === 1);
      const isJoined = gapAbove(above + 1) <= gapAbove(index + 1);
      if (!mayBeData || !isJoined || isProse(sample[above], row)) break;
      index = above;
    }
    return { index, isHeader: true };
  }

  // Lines such as "Year, 2020" pass for data, but a blank line parts them from the real header.
  const isAfterGap = (row: Row, i: number): boolean =>
    i > 0 && gapAbove(i) > 1 && body.isNames(row);
  index = firstData < 0 || body.filled === 1 ? -1 : sample.slice(0, 20).findIndex(isAfterGap);
  if (index >= 0) return { index, isHeader: true };

  const isStart = (row: Row): boolean =>
    body.isData(row) || (body.isFull(row) && (firstData >= 0 || filledCells(row) >= body.filled));
  index = Math.max(sample.findIndex(isStart), 0);
  const first = sample[index];
  const isBlank = first.cells.every((cell) => isMissingNumber(tidy(cell)));
  const isHeader = isCounting(first) || !(body.isData(first) || isBlank);
  const isGuess = !isHeader && isScale(sample.slice(index));
  return { index, isHeader: isHeader || isGuess, isGuess };
}
