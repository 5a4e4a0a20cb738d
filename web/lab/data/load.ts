/** The embed script's way to the reader: in a worker for a large file, and with a second script for a workbook. */
import { isZip } from "../../table/decode.ts";
import { readWith } from "../../table/read.ts";
import { checkFileSize, type ReadOptions, type Table } from "../../table/table.ts";
import type { SheetReader, SheetReaderHolder } from "../../table/xlsx.ts";
import { Client, performer, withWorkers } from "../../workers/pool.ts";
import { besideScript, scriptNonce } from "../embed-script.ts";
import { type read, unpackTable } from "../tasks/read-task.ts";

const XLSX_SCRIPT = "mcmc-lab-xlsx.js";
/** A smaller file is read in less time than a worker takes to start. A workbook is packed. */
const LARGE_BYTES = { text: 200_000, workbook: 40_000 };
/** The reader says nothing until it is done, so only a long silence means that its worker died. */
const PATIENCE_MS = 120_000;

const perform = performer<{ read: typeof read }>();

let reader: Promise<SheetReader> | undefined;

/** A classic script, since import() and fetch() fail from file:// and across origins. */
function fetchReader(): Promise<SheetReader> {
  const script: HTMLScriptElement & SheetReaderHolder = document.createElement("script");
  return new Promise((resolve, reject) => {
    script.onload = script.onerror = () => {
      script.remove();
      if (script.readSheet) return resolve(script.readSheet);
      reader = undefined;
      const fault = `Reading .xlsx needs the file ${XLSX_SCRIPT} beside mcmc-lab.js, and it didn't load.`;
      reject(new Error(`${fault} Copy the cells and paste them here, or save the sheet as CSV.`));
    };
    script.nonce = scriptNonce();
    script.src = besideScript(XLSX_SCRIPT);
    document.head.append(script);
  });
}

export async function loadTable(
  source: string | Blob,
  options: ReadOptions = {},
  signal?: AbortSignal,
): Promise<Table> {
  const size = typeof source === "string" ? source.length : source.size;
  checkFileSize(size);
  const content = typeof source === "string" ? source : new Uint8Array(await source.arrayBuffer());
  const isWorkbook = typeof content !== "string" && isZip(content);
  const here = async (): Promise<Table> => {
    if (!isWorkbook) return readWith(content, options);
    reader ??= fetchReader();
    return readWith(content, options, await reader);
  };
  if (size < LARGE_BYTES[isWorkbook ? "workbook" : "text"]) return here();

  const client = new Client();
  const job = { client, source: { model: "", data: {} }, lanes: 1, signal };
  const script = isWorkbook ? besideScript(XLSX_SCRIPT) : undefined;
  const inWorker = async (): Promise<Table> => {
    const packed = await perform({ ...job, patienceMs: PATIENCE_MS }, "read", {
      content,
      options,
      script,
    });
    return packed ? unpackTable(packed) : here();
  };
  return withWorkers(job, inWorker, here).finally(() => client.release());
}
