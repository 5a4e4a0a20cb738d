/** Cuts the table out of a grid of cells, from a text file or a sheet, and into named columns. */
import { type Cell, isNumber, parseNumber, tidy } from "./cell.ts";
import { type RawTable, rowNameColumn } from "./columns.ts";
import { findStart, isComment, isUnitsAbove, type Row, toRows } from "./header.ts";
import {
  checkCellCount,
  checkColumnCount,
  checkRowCount,
  counted,
  quoted,
  type ReadOptions,
} from "./table.ts";

export interface Grid {
  cells: Cell[][];
  /** Of a text file. A sheet has none. */
  separator?: string;
  /** R quotes its row numbers. */
  quotesFirstColumn?: boolean;
}

export const SUMMARY_LABEL = /^(?:(?:grand )?total|sum|mean|average)s?:?$/i;

class Cutter {
  readonly #separator: string | undefined;
  readonly #quotesFirstColumn: boolean;
  readonly #notes: string[];
  readonly #comments: Row[] = [];
  #rows: Row[] = [];
  #header: Row | undefined;

  constructor({ cells, separator, quotesFirstColumn = false }: Grid, notes: string[]) {
    this.#separator = separator;
    this.#quotesFirstColumn = quotesFirstColumn;
    this.#notes = notes;
    for (const row of toRows(cells)) (isComment(row) ? this.#comments : this.#rows).push(row);
    if (this.#rows.length === 0) throw new Error("There is no table here: the file has no data.");
  }

  #place({ line }: Row): string {
    return this.#separator ? `line ${line}` : `row ${line} of the sheet`;
  }

  #text({ cells, width }: Row): string {
    return quoted(cells.slice(0, Math.min(width, 50)).join(this.#separator ?? " "));
  }

  #noteSkipped(rows: Row[], what: string): void {
    if (rows.length === 0) return;
    const more = rows.length > 1 ? `, and ${rows.length - 1} more` : "";
    this.#notes.push(`Skipped as ${what}: ${this.#place(rows[0])}, ${this.#text(rows[0])}${more}.`);
  }

  /** NumPy and gnuplot write the header as a comment, and "#" can begin a name. */
  #headerInComment(first: Row): Row | undefined {
    const index = this.#comments.findIndex(({ line }) => line === first.line - 1);
    if (index < 0) return undefined;
    const { cells, line } = this.#comments[index];
    const name = tidy(cells[0]).replace(/^#+\s*/, "");
    const isMarkAlone = name === "" && this.#separator === " ";
    const [row] = toRows([isMarkAlone ? cells.slice(1) : [name || "#", ...cells.slice(1)]]);
    if (row?.width !== first.width || (row.width === 1 && /\s/.test(name))) return undefined;
    this.#comments.splice(index, 1);
    return { ...row, line };
  }

  takeHeader(wanted: boolean | undefined): void {
    const { index, isHeader, isGuess } = findStart(this.#rows, this.#separator === " ");
    this.#noteSkipped(this.#rows.splice(0, index), "a title above the table");
    if (wanted ?? isHeader) this.#header = this.#rows.shift();
    else if (wanted === undefined) this.#header = this.#headerInComment(this.#rows[0]);
    this.#noteSkipped(this.#comments, "a comment");
    if (isGuess && wanted === undefined && this.#header) {
      this.#notes.push(
        `The numbers in ${this.#text(this.#header)} were read as the names of columns. ` +
          "If they are values, choose to read the first row as data.",
      );
    }

    const [first, second] = this.#rows;
    const hasUnits = this.#header && second && isUnitsAbove(first, second);
    if (hasUnits) this.#noteSkipped(this.#rows.splice(0, 1), "units");
  }

  /** Lines of prose under a table of several columns, such as its source. */
  dropFooter(): void {
    const rows = this.#rows;
    const isRemark = ({ cells, width }: Row): boolean =>
      (this.#separator === " " ? width !== rows[0].width : width === 1) &&
      /\p{L}{3}/u.test(String(cells[0]));
    let end = rows.length;
    while (end > 1 && isRemark(rows[end - 1])) end--;
    if (end === rows.length || rows[end - 1].width === 1) return;
    // A label with nothing after it could also be a row whose values are missing.
    const isApart = rows[end].line > rows[end - 1].line + 1;
    if (isApart || isNumber(rows[end - 1].cells[0]) || tidy(rows[end].cells[0]).includes(": ")) {
      this.#noteSkipped(rows.splice(end), "a remark below the table");
    }
  }

  /** A last row that sums up the others. Among labels, only its figures can prove that it does. */
  dropTotal(): void {
    const rows = this.#rows;
    const last = rows[rows.length - 1];
    if (rows.length < 3 || !SUMMARY_LABEL.test(tidy(last.cells[0]))) return;
    const isSum = (cell: Cell, column: number): boolean =>
      ([".", ","] as const).some((mark) => {
        const value = ({ cells }: Row): number => parseNumber(tidy(cells[column]), mark) || 0;
        const sum = rows.slice(0, -1).reduce((total, row) => total + value(row), 0);
        return isNumber(cell) && Math.abs(value(last) - sum) < 1e-4 * Math.abs(sum);
      });
    if (isNumber(rows[0].cells[0]) || last.cells.some(isSum)) {
      this.#noteSkipped(rows.splice(-1), "a total");
    } else {
      this.#notes.push(`Row ${rows.length} (${this.#text(last)}) may be a summary, but was kept.`);
    }
  }

  /** R's write.table gives the column of row names no heading at all. */
  #names(width: number): string[] {
    if (!this.#header) return Array.from({ length: width }, () => "");
    const names = Array.from(this.#header.cells, tidy);
    // The extra cell of "10,5,2" under two names more likely comes from a comma in a number.
    const isSplitNumber = ({ cells }: Row, row: number): boolean =>
      isNumber(cells[0]) && Number(cells[0]) !== row + 1;
    const isShifted =
      this.#separator !== undefined &&
      names.length === width - 1 &&
      this.#rows.every(({ cells }) => cells.length === width) &&
      (this.#separator !== "," || this.#quotesFirstColumn || !this.#rows.some(isSplitNumber)) &&
      this.#hasRowNames();
    if (isShifted) return ["", ...names];
    while (this.#separator === undefined && names.length < width) names.push("");
    return names;
  }

  #hasRowNames(): boolean {
    const labels = new Set(this.#rows.map(({ cells }) => tidy(cells[0])));
    if (labels.size < this.#rows.length || labels.has("")) return false;
    return [...labels].every((label) => /^\d+$/.test(label)) || ![...labels].every(isNumber);
  }

  #checkWidths(names: string[]): void {
    const mismatch = (row: Row, count: number): string =>
      `Row ${this.#rows.indexOf(row) + 1} (${this.#place(row)}, ${this.#text(row)}) has ` +
      `${counted(count, "value")}, but the table has ${counted(names.length, "column")}`;
    const long = this.#rows.find(({ width }) => width > names.length);
    if (long) {
      throw new Error(
        `${mismatch(long, long.width)}. Put quotes around a value that contains the separator, ` +
          "and give every column a name.",
      );
    }
    const named = this.#header?.width ?? names.length;
    const short = this.#rows.filter(({ cells }) => cells.length < named);
    if (short.length === 0 || this.#separator === undefined) return;
    const fault = mismatch(short[0], short[0].cells.length);
    if (this.#separator === " ") {
      throw new Error(`${fault}. Write NA for a missing value, and quote a name that has a space.`);
    }
    const more = short.length > 1 ? `, as in ${counted(short.length - 1, "more short row")}` : "";
    const name = quoted(names[short[0].cells.length]);
    this.#notes.push(`${fault}. From ${name} on, its values were taken as missing${more}.`);
  }

  #settleRowNames(columns: RawTable["columns"]): void {
    const [first] = columns;
    if (columns.length < 2 || first.name !== "" || !this.#hasRowNames()) return;
    if (first.cells.every(isNumber)) {
      columns.shift();
      this.#notes.push("The first column has no name and numbers the rows, so it was left out.");
    } else columns[0] = rowNameColumn("rowname", first.cells, this.#notes);
  }

  #nameBareColumns(columns: RawTable["columns"]): void {
    for (const [i, column] of columns.entries())
      column.name = columns.length > 1 ? `V${i + 1}` : "x";
    const called = columns.length > 1 ? "columns are called `V1`, `V2`…" : "column is called `x`.";
    this.#notes.push(`Row 1 was read as data, not as names, so the ${called}`);
  }

  cut(): RawTable {
    const rows = this.#rows;
    checkRowCount(rows.length);
    const width = rows.reduce((most, row) => Math.max(most, row.width), 0);
    checkColumnCount(Math.max(width, this.#header?.width ?? 0));
    const names = this.#names(width);
    names.length = Math.min(names.length, Math.max(width, this.#header?.width ?? 0));
    checkCellCount(names.length * rows.length);
    this.#checkWidths(names);

    const columns = names
      .map((name, i) => ({ name, cells: rows.map(({ cells }) => cells[i] ?? "") }))
      .filter(({ name, cells }) => name !== "" || cells.some((cell) => tidy(cell) !== ""));
    if (this.#header) this.#settleRowNames(columns);
    else this.#nameBareColumns(columns);

    if (rows.length === 0) this.#notes.push("The table has names for its columns, but no rows.");
    return { columns, separator: this.#separator, locate: (row) => this.#place(rows[row]) };
  }
}

export function cutTable(grid: Grid, options: ReadOptions, notes: string[]): RawTable {
  const cutter = new Cutter(grid, notes);
  cutter.takeHeader(options.header);
  cutter.dropFooter();
  cutter.dropTotal();
  return cutter.cut();
}
