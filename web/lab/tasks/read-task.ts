/** Reads a table in a worker, and packs it so that the page need not copy each cell. */
import { readWith } from "../../table/read.ts";
import type { ReadOptions, Table } from "../../table/table.ts";
import type { SheetReaderHolder } from "../../table/xlsx.ts";
import type { Context } from "../../workers/session.ts";

interface Input {
  content: string | Uint8Array;
  options: ReadOptions;
  /** The address of the reader for workbooks, if this is one. */
  script?: string;
}

interface PackedTable {
  /** For text, the values are indices into `labels`. */
  columns: { name: string; values: Float64Array; labels?: string[] }[];
  notes: string[];
}

const scope = globalThis as SheetReaderHolder & { importScripts?(address: string): void };

function pack([name, cells]: [string, Table["columns"][string]]): PackedTable["columns"][number] {
  if (cells instanceof Float64Array) return { name, values: cells };
  const indices = new Map<string, number>();
  const indexOf = (cell: string): number =>
    indices.get(cell) ?? indices.set(cell, indices.size).size - 1;
  const values = Float64Array.from(cells, indexOf);
  return { name, values, labels: [...indices.keys()] };
}

/** Undefined where a worker may not load the script, as from file://. The page still may. */
export async function read(
  { transfer }: Context,
  { content, options, script }: Input,
): Promise<PackedTable | undefined> {
  try {
    if (script && !scope.readSheet) scope.importScripts?.(script);
  } catch {
    return undefined;
  }
  const table = readWith(content, options, scope.readSheet);
  const columns = Object.entries(table.columns).map(pack);
  transfer.push(...columns.map(({ values }) => values.buffer as ArrayBuffer));
  return { columns, notes: table.notes };
}

export function unpackTable({ columns, notes }: PackedTable): Table {
  const entries = columns.map(({ name, values, labels }) => {
    const cells =
      labels && new Array<string>(values.length).fill("").map((_, row) => labels[values[row]]);
    return [name, cells ?? values];
  });
  return { columns: Object.fromEntries(entries), notes };
}
