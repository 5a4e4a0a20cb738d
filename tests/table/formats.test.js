/** JSON and workbooks. */
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { strToU8, zipSync } from "fflate";
import { read, sheetRows, workbook } from "./support.js";

const NA = Number.NaN;
const TRIAL = readFileSync(new URL("../fixtures/table/trial.xlsx", import.meta.url));

test("Stan's JSON: constants, vectors of any length, matrices and non-finite values", () => {
  const { columns, notes } = read(`{
    "N": 3, "y": [1.234, NaN, "-Inf"], "w": [true, false], "X": [[1, 2], [3, 4], [5, 6]],
    "g": ["NaN is text", null, "b"], "about": {"source": "a survey"}
  }`);
  assert.deepEqual(columns, {
    N: [3],
    y: [1.234, NA, -Infinity],
    w: [1, 0],
    "X.1": [1, 3, 5],
    "X.2": [2, 4, 6],
    g: ["NaN is text", "", "b"],
  });
  assert.match(notes, /matrix `X` was split/);
  assert.match(notes, /`about` is an object/);
});

test("JSON records, pandas' columns and a bare list", () => {
  const table = { x: [1, 2], y: [5, NA] };
  assert.deepEqual(read('[{"x": 1, "y": 5}, {"x": 2}]').columns, table);
  assert.deepEqual(read('{"x": {"0": 1, "1": 2}, "y": {"0": 5, "1": null}}').columns, table);
  assert.deepEqual(read("// heights\n[1, 2.5]").columns, { x: [1, 2.5] });
  assert.deepEqual(read("[mg],y\n1,2").columns, { "[mg]": [1], y: [2] });
});

test("JSON that is no table is refused", () => {
  assert.throws(() => read('{"y": [1, 2,]}'), /not valid/);
  assert.throws(() => read("{}"), /no values/);
  assert.throws(() => read('{"X": [[1, 2], [3]]}'), /`X` differ in shape: see row 2/);
  assert.throws(() => read('{"X": [[[1]], [[2]]]}'), /Row 1 of `X.1` is a list/);
});

test("a workbook with a title, gaps, dates, truth values and two sheets", () => {
  const { columns, notes } = read(TRIAL);
  assert.deepEqual(columns, {
    site: ["Zürich", "A & B <1>", "Zürich"],
    sown: ["2024-03-01", "2024-03-15", "2024-04-02"],
    irrigated: [1, 0, 1],
    dose: [1.234, NA, 300],
    yield: [-2.5, 1234.75, 0.5],
  });
  assert.match(notes, /Of the sheets `Trial`, `Weather`, `Trial` was read/);
  assert.match(notes, /title above the table: row 1 of the sheet/);
  assert.deepEqual(read(TRIAL, { sheet: "Weather" }).columns, { rain: [12, 0.5] });
  assert.throws(() => read(TRIAL, { sheet: "Soil" }), /no sheet called `Soil`/);
});

test("formulas give their stored values, errors are missing, and a stray word is named", () => {
  const rows = `${sheetRows([["a", "b"]])}
    <row r="2"><c r="A2"><f>1+1</f><v>2</v></c><c r="B2" t="str"><f>X</f><v>lost</v></c></row>
    <row r="5"><c r="A5" t="e"><v>#DIV/0!</v></c><c r="B5"><v>4</v></c></row>
    ${sheetRows([[3, 5]])}`;
  const { columns, notes } = read(
    workbook({ Empty: "", Cover: sheetRows([["About"]]), Data: rows }),
  );
  assert.deepEqual(columns, { a: [2, NA, 3], b: ["lost", "4", "5"] });
  assert.match(notes, /Row 1 of `b` \(row 2 of the sheet\) is `lost`/);
});

test("other archives, damaged workbooks and ones that unpack too large are refused", () => {
  assert.throws(() => read(zipSync({ "a.txt": strToU8("a") })), /other than an \.xlsx/);
  assert.throws(() => read(TRIAL.subarray(0, TRIAL.length / 2)), /damaged/);
  assert.throws(() => read(TRIAL.toString("latin1")), /as bytes/);
  // Packed, the sheet has to be large enough for the size that its entry claims to be possible.
  const numbers = Array.from({ length: 70_000 }, (_, i) => Math.sin(i));
  const huge = Buffer.from(workbook({ Data: sheetRows([numbers]) }));
  const unpackedSize = huge.lastIndexOf("PK\x01\x02") + 24;
  huge.writeUInt32LE(400_000_001, unpackedSize);
  assert.throws(() => read(huge), /limit is 400 MB/);
});
