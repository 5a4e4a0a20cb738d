/** The entry of dist/mcmc-lab-xlsx.js, which load.ts adds to a page when it meets a workbook. */
import type { ReaderScript } from "./load.ts";
import { readSheet } from "./xlsx.ts";

(document.currentScript as ReaderScript).readSheet = readSheet;
