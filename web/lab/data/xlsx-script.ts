/** The entry of dist/mcmc-lab-xlsx.js, which a page or a worker loads when it meets a workbook. */
import { readSheet, type SheetReaderHolder } from "../../table/xlsx.ts";

// In a page it is left on the script's own element, and so defines no global name.
((globalThis.document?.currentScript ?? globalThis) as SheetReaderHolder).readSheet = readSheet;
