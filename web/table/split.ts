/** Splits delimited text into a grid of cells, first working out what separates them. */
import Papa from "papaparse";
import { LIMITS } from "../engine/limits.ts";
import { type Cell, isMissingNumber, isNumber, tidy } from "./cell.ts";
import type { Grid } from "./grid.ts";
import { commonest, findStart, isComment, type Row, SAMPLE_ROWS, toRows } from "./header.ts";
import { checkRowCount, quoted } from "./table.ts";

/** Of two that fit equally well, the earlier is less likely to be there by chance. */
const SEPARATORS = ["\t", ";", ",", "|", " "];
/** A character that no file uses, so that each line is one cell. */
const UNSEPARATED = "\x1f";
/** Blank lines and comments are not rows, but they too cost time and memory. */
const MOST_LINES = 4 * LIMITS.rows;
const SAMPLE_LENGTH = 500_000;

const SPACED_CELL = /"([^"\\]*(?:(?:\\.|"")[^"\\]*)*)"(?![^ \t])|[^ \t]+/g;
const COMMENT_OR_CELL = /^# .*|((?<=^|[,;\t|])"[^"]*(?:""[^"]*)*")/gm;

function splitAtSpaces(line: string): string[] {
  return Array.from(line.matchAll(SPACED_CELL), ([whole, inner]) =>
    inner === undefined ? whole : inner.replace(/["\\]"/g, '"'),
  );
}

/** `broken` is the index of a row with a quoted cell that is not properly closed. */
function parse(text: string, separator: string): { cells: string[][]; broken?: number } {
  if (separator === " ") return { cells: text.split("\n").map(splitAtSpaces) };
  // Papa Parse takes a quote for a quote only at the very start of a cell.
  const edge = `\\u${separator.charCodeAt(0).toString(16).padStart(4, "0")}`;
  const padded = new RegExp(`(^|${edge}) *("[^"]*(?:""[^"]*)*") *(?=$|${edge})`, "gm");
  const tight = / "|" /.test(text) ? text.replace(padded, "$1$2") : text;
  const { data, errors } = Papa.parse<string[]>(tight, { delimiter: separator, newline: "\n" });
  return { cells: data, broken: errors.find(({ type }) => type === "Quotes")?.row };
}

function sampleRows(sample: string, separator: string): Row[] {
  return toRows(parse(sample, separator).cells).filter((row) => !isComment(row));
}

/** How many rows a separator cuts into the same number of cells. */
function fit(rows: Row[], separator: string): number {
  const lengths = rows.map(({ cells }) => cells.length);
  const usual = commonest(lengths);
  if (usual < 2) return 0;
  // Above R's row names, the header is one cell short.
  const hasShortHeader = usual > 2 && lengths[lengths.indexOf(usual) - 1] === usual - 1;
  const agreeing = lengths.filter((length) => length === usual).length + Number(hasShortHeader);
  if (separator !== " ") return agreeing;
  // Spaces also follow other separators, and are in any column of phrases.
  const share = (test: (cell: Cell) => boolean): number =>
    rows.filter(({ cells }) => cells.some(test)).length / rows.length;
  if (share((cell) => /[,;|]$/.test(String(cell)) && !/\p{L}/u.test(String(cell))) > 0.5) return 0;
  return share(isNumber) === 0 && agreeing < rows.length ? 0 : agreeing;
}

/** Whether the commas or spaces in lines such as "1,5" and "1 250" are inside the numbers. */
function isOneColumn(sample: string, separator: string, notes: string[]): boolean {
  if (separator !== "," && separator !== " ") return false;
  // Splitting at commas first keeps a quoted cell with line breaks in one piece.
  const rows = sampleRows(sample, separator === "," ? separator : UNSEPARATED);
  const lines = rows.map(({ cells }) => tidy(cells.join(separator)));
  const first = lines.findIndex(isNumber);
  const body = lines.slice(first).filter((line) => !isMissingNumber(line));
  if (first < 0 || body.filter(isNumber).length < 0.75 * body.length) return false;
  if (first === 0 ? separator === " " : lines[first - 1].includes(separator)) return false;
  const split = body.find((line) => line.includes(separator));
  if (split) {
    notes.push(
      `Row ${lines.indexOf(split) - first + 1} is ${quoted(split)}, which was read as one number ` +
        `in one column. If it is two columns, name them in a first line.`,
    );
  }
  return true;
}

function findSeparator(sample: string, notes: string[]): string {
  const fits = SEPARATORS.map((separator) => fit(sampleRows(sample, separator), separator));
  const best = Math.max(...fits);
  const separator = SEPARATORS[fits.indexOf(best)];
  // Only a comma-separated file has a reason to quote "1,234".
  if (best === 0 && /^"[^"\n]*,.*"$/m.test(sample)) return ",";
  return best === 0 || isOneColumn(sample, separator, notes) ? UNSEPARATED : separator;
}

/** Counts lines that hold a letter or digit, apart from comments and breaks inside quotes. */
function countRecords(text: string): number {
  let records = 0;
  let lines = 0;
  let isQuoted = false;
  let isSettled = false;
  for (let i = 0; i < text.length && records <= LIMITS.rows + SAMPLE_ROWS; i++) {
    const letter = text[i];
    if (letter === '"') isQuoted = !isQuoted;
    else if (letter === "\n") {
      isSettled &&= isQuoted;
      if (++lines > MOST_LINES) checkRowCount(lines);
    } else if (
      !isSettled &&
      (letter === "#" || (letter >= "/" && letter <= "z" && letter !== ";"))
    ) {
      isSettled = true;
      if (letter !== "#" && letter !== "/") records++;
    }
  }
  return records;
}

/** Refuses a table that is too long without the work of splitting it. */
function checkLength(text: string, sample: string, separator: string): void {
  const records = countRecords(text);
  const rows = records > LIMITS.rows ? sampleRows(sample, separator) : [];
  if (rows.length === 0) return;
  const { index, isHeader } = findStart(rows, separator === " ");
  checkRowCount(records - index - Number(isHeader));
}

export function splitText(given: string, chosen: string | undefined, notes: string[]): Grid {
  let text = given;
  // A comment may hold a lone quote, which must not open a cell.
  if (/^# .*"/m.test(text)) {
    text = text.replace(COMMENT_OR_CELL, (found, cell) => cell ?? found.replaceAll('"', ""));
  }
  const declared = text.match(/^"?sep=(.)"?[,; \t]*(?=\n)/i);
  if (declared) text = text.slice(declared[0].length);

  const start = Math.max(text.search(/^[^#\n]/m), 0);
  const sample = text
    .slice(start, start + SAMPLE_LENGTH)
    .split(/\n+/, SAMPLE_ROWS)
    .join("\n");
  const separator = chosen ?? declared?.[1] ?? findSeparator(sample, notes);
  checkLength(text, sample, separator);
  const { cells, broken } = parse(text, separator);
  if (broken !== undefined) {
    throw new Error(
      `On line ${broken + 1}, a value opens with a quote (") but doesn't end with one. ` +
        'Close it, and write a quote inside a quoted value twice ("").',
    );
  }
  return { cells, separator, quotesFirstColumn: /^"\d+"/m.test(sample) };
}
