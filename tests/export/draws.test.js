/** Draws and summaries as CSV and CODA. tests/external reads the same formats with R. */
import assert from "node:assert/strict";
import { test } from "node:test";
import fc from "fast-check";
import { strFromU8, unzipSync } from "fflate";
import Papa from "papaparse";
import { Pace } from "../../web/engine/pace.ts";
import { textFile, zipFile } from "../../web/formats/archive.ts";
import { codaFiles } from "../../web/formats/coda.ts";
import { drawsCsv, summaryCsv } from "../../web/formats/csv.ts";

const chains = (...lists) => lists.map((list) => Float64Array.from(list));
const whole = (pieces) => [...pieces].join("");
const rowsOf = (text) => Papa.parse(text.trimEnd(), { delimiter: ",", newline: "\n" }).data;

const draws = {
  mu: chains([0.1, -2], [1e-300, 1 / 3]),
  'a[New "York", NY]': chains([Number.NaN, Infinity], [-Infinity, 5]),
};

const summaryRow = (value) => ({
  ...{ mean: value, sd: 1, q025: -3, q25: -1, q50: 0, q75: 1, q975: 3 },
  ...{ mcse: 0.01, essBulk: 900, essTail: 800, rhat: Number.NaN },
});

test("draws are numbered as the R package posterior expects", () => {
  assert.equal(
    whole(drawsCsv(draws)),
    `.chain,.iteration,.draw,"mu","a[New ""York"", NY]"
1,1,1,0.1,NA
1,2,2,-2,Inf
2,1,3,1e-300,-Inf
2,2,4,0.3333333333333333,5
`,
  );
});

test("a parameter can't pass for one of posterior's own columns", () => {
  const [header] = rowsOf(whole(drawsCsv({ ".chain": chains([1]) })));
  assert.equal(new Set(header).size, 4);
});

test("a long run comes in pieces that keep every bit of every draw", async () => {
  const values = Array.from({ length: 40000 }, (_, i) => Math.tan(i) * 10 ** ((i % 40) - 20));
  const pieces = [...drawsCsv({ x: chains(values) })];
  assert.ok(pieces.length > 3);
  const file = await textFile(pieces, "text/csv", new Pace({}));
  const read = rowsOf(await file.text()).map((row) => Number(row[3]));
  assert.deepEqual(read.slice(1), values);
});

test("CODA files number iterations from the start of warm-up, and unzip", async () => {
  const zip = await zipFile(codaFiles(draws, { warmup: 100, thin: 5 }), new Pace({}));
  const files = Object.entries(unzipSync(new Uint8Array(await zip.arrayBuffer())));
  assert.deepEqual(Object.fromEntries(files.map(([name, bytes]) => [name, strFromU8(bytes)])), {
    "CODAindex.txt": 'mu 1 2\n"a[New \\"York\\", NY]" 3 4\n',
    "CODAchain1.txt": "105 0.1\n110 -2\n105 NA\n110 Inf\n",
    "CODAchain2.txt": "105 1e-300\n110 0.3333333333333333\n105 -Inf\n110 5\n",
  });
});

test("the summary keeps negative numbers as numbers, and harmless names as they are", () => {
  const summary = {
    "a[=1+1]": summaryRow(-2.5),
    "b[-1]": summaryRow(-1e-9),
    "=cmd()": summaryRow(-Infinity),
  };
  assert.equal(
    summaryCsv(summary),
    `variable,mean,sd,q025,q25,q50,q75,q975,mcse,essBulk,essTail,rhat
"a[=1+1]",-2.5,1,-3,-1,0,1,3,0.01,900,800,NA
"b[-1]",-1e-9,1,-3,-1,0,1,3,0.01,900,800,NA
"'=cmd()","'-Inf",1,-3,-1,0,1,3,0.01,900,800,NA
`,
  );
});

test("no name makes a formula, whichever separator the spreadsheet splits at", () => {
  const name = fc.string({ unit: fc.constantFrom(...'a[]=+-@;,"\t\r\n '), minLength: 1 });
  const property = fc.property(name, (text) => {
    const files = [summaryCsv({ [text]: summaryRow(1) }), whole(drawsCsv({ [text]: chains([1]) }))];
    for (const file of files) {
      const asWritten = rowsOf(file).flat();
      const ignoringQuotes = file.replaceAll('"', "").split(/[;\t\r\n]/);
      for (const cell of [...asWritten, ...ignoringQuotes]) {
        assert.ok(!/^\s*[=+\-@]/.test(cell) || Number.isFinite(Number(cell)), cell);
      }
    }
  });
  fc.assert(property, { seed: 1, numRuns: 1000 });
});
