/** The package's table reader, with every format built in so that it can stay synchronous. */
import { readWith } from "./read.ts";
import type { ReadOptions, Table } from "./table.ts";
import { readSheet } from "./xlsx.ts";

export type { ReadOptions, Table };

/**
 * Reads delimited text, JSON, data from R or BUGS, or an .xlsx workbook. What it assumed is in `notes`.
 * Throws an Error that names the cause if the file can't be read, or a RangeError past a limit.
 */
export function readTable(
  input: string | ArrayBuffer | ArrayBufferView,
  options: ReadOptions = {},
): Table {
  return readWith(input, options, readSheet);
}
