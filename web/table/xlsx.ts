/** Reads the values of one sheet of an .xlsx workbook (ECMA-376, SpreadsheetML). */
import { unzipSync } from "fflate";
import { type Cell, isNumber } from "./cell.ts";
import { notATable } from "./decode.ts";
import { applyFormats, type Format, type Formatted, formatOf } from "./number-formats.ts";
import { checkRowCount, quoted } from "./table.ts";
import { attribute, elements, unescapeXml } from "./xml.ts";

/** Gives the cells of the named sheet, or else of the first visible one that has numbers. */
export type SheetReader = (
  bytes: Uint8Array,
  sheet: string | undefined,
  notes: string[],
) => Cell[][];

export interface SheetReaderHolder {
  readSheet?: SheetReader;
}

const MOST_UNPACKED_BYTES = 400_000_000;
const LAST_ROW = 1_048_576;

interface Workbook {
  strings: string[];
  /** By style index. */
  formats: (Format | undefined)[];
  is1904: boolean;
}

/** One file of the archive as text, or "" if there is none. */
function unpack(bytes: Uint8Array, path: string): string {
  let size = 0;
  let files: Record<string, Uint8Array>;
  try {
    files = unzipSync(bytes, {
      filter({ name, originalSize }) {
        if (name !== path) return false;
        size += originalSize;
        return size <= MOST_UNPACKED_BYTES;
      },
    });
  } catch (cause) {
    throw new Error("This workbook is damaged or incomplete. Save it again, or as CSV.", { cause });
  }
  if (size > MOST_UNPACKED_BYTES) {
    throw new RangeError(
      `This workbook is too large; the limit is ${MOST_UNPACKED_BYTES / 1e6} MB for a sheet, unpacked.`,
    );
  }
  return new TextDecoder().decode(files[path]);
}

/** The runs of a rich text, without the phonetic guides that Japanese workbooks add. */
function richText(xml: string): string {
  const runs = [...elements(xml.split("<rPh")[0], "t")];
  return unescapeXml(runs.map(({ inner }) => inner).join(""));
}

function formatsOf(styles: string): Workbook["formats"] {
  const within = (parent: string, name: string): string[] => {
    const [list] = elements(styles, parent);
    return Array.from(elements(list?.inner ?? "", name), ({ tag }) => tag);
  };
  const idOf = (tag: string): number => Number(attribute(tag, "numFmtId"));
  const codes = new Map(
    within("numFmts", "numFmt").map((tag) => [idOf(tag), attribute(tag, "formatCode")]),
  );
  return within("cellXfs", "xf").map((tag) => formatOf(idOf(tag), codes.get(idOf(tag))));
}

function cellValue(tag: string, inner: string, workbook: Workbook): Cell {
  const type = attribute(tag, "t") ?? "n";
  if (type === "inlineStr") return richText(inner);
  const value = inner.match(/<(?:\w+:)?v(?: [^<>]*)?>([^<]*)/)?.[1] ?? "";
  if (value === "") return "";
  if (type === "s") return workbook.strings[Number(value)] ?? "";
  if (type === "b") return value === "1" || value === "true" ? "TRUE" : "FALSE";
  return type === "n" ? Number(value) : unescapeXml(value);
}

/** "A1" is in column 0, and "AB7" in column 27. */
function columnOf(reference: string | undefined): number | undefined {
  const letters = reference?.match(/^[A-Z]{1,3}/)?.[0];
  if (!letters) return undefined;
  return [...letters].reduce((sum, letter) => 26 * sum + Number.parseInt(letter, 36) - 9, 0) - 1;
}

/** Only the first cell of a merged range holds its value, which is meant for each of its rows. */
function fillMerged(xml: string, grid: Cell[][], notes: string[]): void {
  const filled: string[] = [];
  for (const { tag } of elements(xml, "mergeCell")) {
    const range = attribute(tag, "ref") ?? "";
    const [top, bottom] = range.match(/\d+/g)?.map(Number) ?? [];
    const column = columnOf(range) ?? 0;
    const value = grid[top - 1]?.[column];
    const rows = value === undefined ? [] : grid.slice(top, bottom ?? top).filter(Boolean);
    for (const cells of rows) cells[column] = value;
    if (rows.length > 0) filled.push(range);
  }
  if (filled.length === 0) return;
  const more = filled.length > 1 ? ` and ${filled.length - 1} more` : "";
  notes.push(`The value of merged cells was given to each of their rows: ${filled[0]}${more}.`);
}

function readCells(xml: string, workbook: Workbook, notes: string[]): Cell[][] {
  const grid: Cell[][] = [];
  const formatted: Formatted[][] = [];
  let line = 0;
  for (const row of elements(xml, "row")) {
    line = Number(attribute(row.tag, "r") ?? line + 1);
    if (line > LAST_ROW) checkRowCount(line);
    const cells: Cell[] = [];
    let column = -1;
    for (const { tag, inner } of elements(row.inner, "c")) {
      column = columnOf(attribute(tag, "r")) ?? column + 1;
      const value = cellValue(tag, inner, workbook);
      if (value !== "") cells[column] = value;
      const format =
        typeof value === "number" && workbook.formats[Number(attribute(tag, "s") ?? 0)];
      if (!format) continue;
      formatted[column] ??= [];
      formatted[column].push({ cells, line, value, format });
    }
    if (cells.length > 0) grid[line - 1] = cells;
  }
  formatted.forEach((found, column) => {
    applyFormats(found, column, workbook.is1904, notes);
  });
  fillMerged(xml, grid, notes);
  return grid;
}

export const readSheet: SheetReader = (bytes, wanted, notes) => {
  const book = unpack(bytes, "xl/workbook.xml");
  if (!book) throw notATable("a zip archive or a document other than an .xlsx workbook");
  const links = [...elements(unpack(bytes, "xl/_rels/workbook.xml.rels"), "Relationship")];
  const linked = (name: string, test: (value?: string) => boolean): string => {
    const link = links.find(({ tag }) => test(attribute(tag, name)));
    const target = attribute(link?.tag ?? "", "Target") ?? "";
    return unpack(bytes, target.startsWith("/") ? target.slice(1) : `xl/${target}`);
  };
  const part = (kind: string): string => linked("Type", (type) => type?.endsWith(kind) ?? false);
  const workbook: Workbook = {
    strings: Array.from(elements(part("/sharedStrings"), "si"), ({ inner }) => richText(inner)),
    formats: formatsOf(part("/styles")),
    is1904: /date1904=["'](?:1|true)/.test(book),
  };

  const sheets = Array.from(elements(book, "sheet"), ({ tag }) => ({
    name: attribute(tag, "name") ?? "",
    id: attribute(tag, "id"),
    isHidden: /hidden/i.test(attribute(tag, "state") ?? ""),
  }));
  const names = sheets.map(({ name }) => quoted(name)).join(", ");
  let chosen: { name: string; grid: Cell[][]; numbers: number; own: string[] } | undefined;
  for (const { name, id, isHidden } of sheets) {
    if (wanted === undefined ? isHidden : name !== wanted) continue;
    const xml = linked("Id", (value) => value === id);
    const own: string[] = [];
    const grid = readCells(xml, workbook, own);
    // A sheet of words, with at most a year or a version among them, is usually a cover.
    let numbers = 0;
    grid.some((cells) => cells.some((cell) => isNumber(cell) && ++numbers > 1));
    if (grid.length > 0 && numbers > (chosen?.numbers ?? -1)) chosen = { name, grid, numbers, own };
    if (numbers > 1) break;
  }
  if (chosen) {
    if (sheets.length > 1) notes.push(`Of the sheets ${names}, ${quoted(chosen.name)} was read.`);
    notes.push(...chosen.own);
    return chosen.grid;
  }
  const which = wanted === undefined ? "" : ` called ${quoted(wanted)}`;
  throw new Error(`This workbook has no sheet${which} with data in it. Its sheets are ${names}.`);
};
