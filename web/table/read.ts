/** Recognises a file's format and reads it. The caller supplies the reader for workbooks. */
import { LIMITS } from "../engine/limits.ts";
import { lookUp } from "../engine/suggest.ts";
import { takeRectangles } from "./bugs.ts";
import { isMissingNumber, isNumber } from "./cell.ts";
import { type RawTable, typeColumns } from "./columns.ts";
import { decode, isEncoding, isZip, notATable } from "./decode.ts";
import { cutTable } from "./grid.ts";
import { looksLikeJson, readJson } from "./json.ts";
import { readPrinted, withoutConsole } from "./printed.ts";
import { readRData } from "./r-data.ts";
import { splitText } from "./split.ts";
import { checkFileSize, checkRowCount, quoted, type ReadOptions, type Table } from "./table.ts";
import type { SheetReader } from "./xlsx.ts";

export type TableInput = string | ArrayBuffer | ArrayBufferView;

const OPTIONS: Record<keyof ReadOptions, [(value: unknown) => boolean, string]> = {
  separator: [(value) => typeof value === "string" && /^[^"\r\n]$/.test(value), "one character"],
  decimal: [(value) => value === "." || value === ",", '"." or ","'],
  header: [(value) => typeof value === "boolean", "true or false"],
  missing: [Array.isArray, "a list of markers"],
  sheet: [(value) => typeof value === "string", "the name of a sheet"],
  encoding: [isEncoding, 'the name of an encoding, such as "windows-1250"'],
  fill: [(value) => value === "column" || value === "row", '"column" or "row"'],
};

function checkOptions(options: ReadOptions): void {
  for (const [name, value] of Object.entries(options)) {
    const [test, expected] = lookUp("option", name, OPTIONS);
    if (value !== undefined && !test(value))
      throw new RangeError(`\`${name}\` must be ${expected}.`);
  }
}

function toBytes(input: Exclude<TableInput, string>): Uint8Array {
  if (ArrayBuffer.isView(input)) {
    return new Uint8Array(input.buffer, input.byteOffset, input.byteLength);
  }
  if (typeof input?.byteLength === "number") return new Uint8Array(input);
  throw new TypeError(
    "A table is read from a file's text or bytes. For a Blob, use arrayBuffer().",
  );
}

/** Numbers typed on one line are one column. */
function asColumn(text: string): string | undefined {
  const line = text.trim();
  if (line.includes("\n") || isNumber(line)) return undefined;
  const separator = /[\s;]/.test(line) ? /[,;]?\s+|;/ : ",";
  const items = line.split(separator, LIMITS.rows + 1);
  checkRowCount(items.length);
  const isValue = (item: string): boolean => isNumber(item) || isMissingNumber(item);
  return items.some(isNumber) && items.every(isValue) ? items.join("\n") : undefined;
}

/** Blanks what surrounds a table copied from Markdown, and leaves every line where it was. */
function unwrap(given: string): string {
  // Old programs end a file with Ctrl+Z.
  const end = given.endsWith("\x1a") ? -1 : undefined;
  let text = given.slice(Number(given.startsWith("\ufeff")), end);
  if (text.includes("\r")) text = text.replace(/\r\r\n|\r\n?/g, "\n");
  if (/^\s*```/.test(text)) text = text.replace(/^```\w*$/gm, "");
  return /^\s*\|/.test(text) ? text.replace(/^\|(?=.*---)[-:| ]*$/m, "") : text;
}

/** Data as R or BUGS writes or prints them. Undefined for any other text. */
function readFromProgram(
  text: string,
  options: ReadOptions,
  notes: string[],
): RawTable | undefined {
  const { rest, columns } = takeRectangles(text, notes);
  const listed = readRData(rest, options, notes);
  if (!listed && columns.length === 0) return readPrinted(text, options.header, notes);
  const remark = listed ? "" : rest.replace(/#.*/g, "").trim();
  if (remark) notes.push(`Skipped as a remark: ${quoted(remark)}.`);
  return { columns: [...(listed ?? []), ...columns] };
}

function readText(given: string, options: ReadOptions, notes: string[]): RawTable {
  const text = withoutConsole(unwrap(given), notes);
  if (text.startsWith("PK\x03\x04"))
    throw new Error("A workbook must be given as bytes, not text.");
  if (text.includes("\0")) throw notATable("a binary file");
  if (/^\s*<(?:!doctype|html|\?xml)/i.test(text)) throw notATable("a web page or an XML file");
  const uncommented = text.replace(/^(?:\s*(?:\/\/|#).*\n){1,100}/, "");
  if (looksLikeJson(uncommented)) return readJson(uncommented, notes);
  if (/^[\w./\\: ~-]{1,260}\.(?:csv|tsv|txt|xlsx|json)$/i.test(text)) {
    throw new Error(`\`${text}\` is the name of a file. Give its contents instead.`);
  }
  const isOpen = options.separator === undefined;
  const written = isOpen ? readFromProgram(text, options, notes) : undefined;
  if (written) return written;
  const column = isOpen ? asColumn(text) : undefined;
  return cutTable(splitText(column ?? text, options.separator, notes), options, notes);
}

/** Reads any format; a workbook only if `readSheet` is given. */
export function readWith(input: TableInput, options: ReadOptions, readSheet?: SheetReader): Table {
  checkOptions(options);
  const content = typeof input === "string" ? input : toBytes(input);
  checkFileSize(content.length);
  const notes: string[] = [];
  let raw: RawTable;
  if (typeof content === "string") raw = readText(content, options, notes);
  else if (!isZip(content))
    raw = readText(decode(content, options.encoding, notes), options, notes);
  else if (!readSheet) throw notATable("a zip archive");
  else raw = cutTable({ cells: readSheet(content, options.sheet, notes) }, options, notes);
  return typeColumns(raw, options, notes);
}
