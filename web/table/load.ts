/** The embed script's table reader, which fetches the reader for workbooks on meeting one. */
import { besideScript, scriptNonce } from "../lab/embed-script.ts";
import { isZip } from "./decode.ts";
import { readWith } from "./read.ts";
import { checkFileSize, type ReadOptions, type Table } from "./table.ts";
import type { SheetReader } from "./xlsx.ts";

const XLSX_SCRIPT = "mcmc-lab-xlsx.js";

/** The second script leaves its reader on its own element, and so defines no global name. */
export type ReaderScript = HTMLScriptElement & { readSheet?: SheetReader };

let reader: Promise<SheetReader> | undefined;

/** A classic script, since import() and fetch() fail from file:// and across origins. */
function fetchReader(): Promise<SheetReader> {
  const script: ReaderScript = document.createElement("script");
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

export async function loadTable(source: string | Blob, options: ReadOptions = {}): Promise<Table> {
  if (typeof source === "string") return readWith(source, options);
  checkFileSize(source.size);
  const bytes = new Uint8Array(await source.arrayBuffer());
  if (!isZip(bytes)) return readWith(bytes, options);
  reader ??= fetchReader();
  return readWith(bytes, options, await reader);
}
