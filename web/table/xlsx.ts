/** Reads the values of one sheet of an .xlsx workbook (ECMA-376, SpreadsheetML). */
import { unzipSync } from "fflate";
import type { Cell } from "./cell.ts";
import { notATable } from "./decode.ts";
import { checkRowCount, quoted } from "./table.ts";
import { attribute, elements, unescapeXml } from "./xml.ts";

/** Gives the cells of the named sheet, or else of the first visible one that has numbers. */
export type SheetReader = (
  bytes: Uint8Array,
  sheet: string | undefined,
  notes: string[],
) => Cell[][];

const MOST_UNPACKED_BYTES = 400_000_000;
const LAST_ROW = 1_048_576;
const DAY_MILLISECONDS = 86_400_000;

/** The built-in number formats that show a date or a time. */
const isDateFormatId = (id: number): boolean => (id >= 14 && id <= 22) || (id >= 45 && id <= 47);

interface Workbook {
  strings: string[];
  /** By style index. */
  isDate: boolean[];
  /** The time of day number 0. */
  epoch: number;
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

function dateStyles(styles: string): boolean[] {
  const dateFormats = new Set<string | undefined>();
  for (const { tag } of elements(styles, "numFmt")) {
    const code = attribute(tag, "formatCode")?.replace(/"[^"]*"|\[[^\][]*\]|\\.|General/gi, "");
    if (/[dmyhs]/i.test(code ?? "")) dateFormats.add(attribute(tag, "numFmtId"));
  }
  const [cellStyles] = elements(styles, "cellXfs");
  return Array.from(elements(cellStyles?.inner ?? "", "xf"), ({ tag }) => {
    const id = attribute(tag, "numFmtId");
    return dateFormats.has(id) || isDateFormatId(Number(id));
  });
}

/** As a CSV file would have it: 2024-03-01, 2024-03-01 12:30:00 or 12:30:00. */
function dateText(days: number, epoch: number): Cell {
  const date = new Date(epoch + Math.round((days * DAY_MILLISECONDS) / 1000) * 1000);
  if (Number.isNaN(date.getTime())) return days;
  const [day, time] = date.toISOString().split(/[T.]/);
  if (days < 1) return time;
  return Number.isInteger(days) ? day : `${day} ${time}`;
}

function cellValue(tag: string, inner: string, workbook: Workbook): Cell {
  const type = attribute(tag, "t") ?? "n";
  if (type === "inlineStr") return richText(inner);
  const value = inner.match(/<(?:\w+:)?v(?: [^<>]*)?>([^<]*)/)?.[1] ?? "";
  if (value === "") return "";
  if (type === "s") return workbook.strings[Number(value)] ?? "";
  if (type === "b") return value === "1" || value === "true" ? "TRUE" : "FALSE";
  if (type !== "n") return unescapeXml(value);
  const isDate = workbook.isDate[Number(attribute(tag, "s") ?? 0)];
  return isDate ? dateText(Number(value), workbook.epoch) : Number(value);
}

/** "A1" is in column 0, and "AB7" in column 27. */
function columnOf(reference: string | undefined): number | undefined {
  const letters = reference?.match(/^[A-Z]{1,3}/)?.[0];
  if (!letters) return undefined;
  return [...letters].reduce((sum, letter) => 26 * sum + Number.parseInt(letter, 36) - 9, 0) - 1;
}

function readCells(xml: string, workbook: Workbook): Cell[][] {
  const grid: Cell[][] = [];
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
    }
    if (cells.length > 0) grid[line - 1] = cells;
  }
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
    isDate: dateStyles(part("/styles")),
    epoch: /date1904=["'](?:1|true)/.test(book) ? Date.UTC(1904, 0, 1) : Date.UTC(1899, 11, 30),
  };

  const sheets = Array.from(elements(book, "sheet"), ({ tag }) => ({
    name: attribute(tag, "name") ?? "",
    id: attribute(tag, "id"),
    isHidden: /hidden/i.test(attribute(tag, "state") ?? ""),
  }));
  const names = sheets.map(({ name }) => quoted(name)).join(", ");
  let chosen: { name: string; grid: Cell[][] } | undefined;
  for (const { name, id, isHidden } of sheets) {
    if (wanted === undefined ? isHidden : name !== wanted) continue;
    const xml = linked("Id", (value) => value === id);
    const grid = readCells(xml, workbook);
    // A first sheet of nothing but words is usually a cover or a description.
    const hasNumbers = grid.some((cells) => cells.some((cell) => typeof cell === "number"));
    if (hasNumbers || (!chosen && grid.length > 0)) chosen = { name, grid };
    if (hasNumbers) break;
  }
  if (chosen) {
    if (sheets.length > 1) notes.push(`Of the sheets ${names}, ${quoted(chosen.name)} was read.`);
    return chosen.grid;
  }
  const which = wanted === undefined ? "" : ` called ${quoted(wanted)}`;
  throw new Error(`This workbook has no sheet${which} with data in it. Its sheets are ${names}.`);
};
