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
  assert.throws(() => read("[".repeat(2000) + "]".repeat(2000)), /nested too deeply/);
});

test("JSON arrays of any depth become columns, and one that can't spares the rest", () => {
  const wide = JSON.stringify([[Array(200).fill(Array(100).fill(0))]]);
  const { columns, notes } = read(
    `{"N": 2, "A": [[[1, 2], [3, 4]], [[5, 6], [7, 8]]], "ragged": [[1], [2, 3]], "wide": ${wide}}`,
  );
  assert.deepEqual(columns, {
    N: [2],
    "A.1.1": [1, 5],
    "A.1.2": [2, 6],
    "A.2.1": [3, 7],
    "A.2.2": [4, 8],
  });
  assert.match(notes, /3-way array `A` was split/);
  assert.match(notes, /`ragged` differ in shape.*left out/);
  assert.match(notes, /`wide.*too many columns.*left out/);
  assert.deepEqual(read('[{"a": 1, "p": {"x": 2}}, {"a": 3, "p": null}]').columns, {
    a: [1, 3],
    "p.x": [2, NA],
  });
});

/** A column `v` whose cells are each a value and a format's code or built-in number. */
function readFormatted(...cells) {
  const codes = cells.map(([, code], i) =>
    typeof code === "string" ? `<numFmt numFmtId="${164 + i}" formatCode='${code}'/>` : "",
  );
  const ids = cells.map(
    ([, code], i) => `<xf numFmtId="${typeof code === "string" ? 164 + i : code}"/>`,
  );
  const rows = cells.map(([value], i) => `<row><c s="${i + 1}"><v>${value}</v></c></row>`);
  const styles = `<numFmts>${codes.join("")}</numFmts><cellXfs><xf/>${ids.join("")}</cellXfs>`;
  const { columns, notes } = read(workbook({ Data: sheetRows([["v"]]) + rows.join("") }, styles));
  return { values: columns.v, notes };
}

test("letters in a number's format don't make it a date", () => {
  const codes = [
    "_-* #,##0.00\\ _D_M_-",
    "*d0.0",
    '0.0 "days"',
    "0.0\\h",
    "0.0 ms",
    "[Red]0.0;[Magenta]-0.0",
    "[$CHF-807] #,##0",
    "[>=100]0;0.0",
    "0.00E+00",
    "# ?/?",
    "General_m",
    "Standard",
    44,
  ];
  for (const code of codes) {
    assert.deepEqual(readFormatted([12.5, code]), { values: [12.5], notes: "" }, `${code}`);
  }
  const percent = readFormatted([0.125, "0.0%"]);
  assert.deepEqual(percent.values, [0.125]);
  assert.match(percent.notes, /percentages, which were read as fractions: row 2 is 0.125/);
});

test("durations are numbers, in one unit that a note names", () => {
  const second = 1 / 86_400;
  const cases = [
    [
      [
        [1.25, "[h]:mm"],
        [0.5, 46],
      ],
      [30, 12],
      "hours",
    ],
    [
      [
        [61.2 * second, "mm:ss.0"],
        [61.4 * second, 47],
      ],
      [61.2, 61.4],
      "seconds",
    ],
    [
      [
        [90 * second, 45],
        [1 / 24, "[h]:mm:ss"],
      ],
      [90, 3600],
      "seconds",
    ],
    [[[0.0625, "[mm]"]], [90], "minutes"],
    [
      [
        [0.5, "h:mm"],
        [1.25, 20],
      ],
      [12, 30],
      "hours",
    ],
  ];
  for (const [cells, expected, unit] of cases) {
    const { values, notes } = readFormatted(...cells);
    assert.deepEqual(values, expected);
    assert.match(
      notes,
      new RegExp(`Column 1 of the sheet has durations, which were read in ${unit}`),
    );
  }
});

test("dates and times of day are text, in any country's format", () => {
  for (const code of [14, 27, 31, 36, 55, 57, 58, 71, 81, "mmm-yy", '[$-411]ggge"年"m"月"d"日"']) {
    assert.deepEqual(readFormatted([45_352, code]).values, ["2024-03-01"], `${code}`);
  }
  const times = readFormatted(
    [0.5, "h:mm AM/PM"],
    [0.5 + 0.2 / 86_400, "hh:mm:ss.0"],
    [45_352.75, 22],
    [1, 14],
  );
  assert.deepEqual(times.values, ["12:00:00", "12:00:00.200", "2024-03-01 18:00:00", "1900-01-01"]);
});

test("a label merged down its rows is on each, and a title merged across stays a title", () => {
  const rows = [["Field trial"], ["g", "y"], ["a", 1], ["", 2], ["", 3], ["b", 4], ["", 5]];
  const merged = '<mergeCell ref="A1:B1"/><mergeCell ref="A3:A5"/>';
  const { columns, notes } = read(workbook({ Data: sheetRows(rows) + merged }));
  assert.deepEqual(columns, { g: ["a", "a", "a", "b", ""], y: [1, 2, 3, 4, 5] });
  assert.match(notes, /merged cells.*A3:A5\./);
});

test("the sheet with the data is found, though its numbers are text or its name has a >", () => {
  const Notes = sheetRows([["version"], [3]]);
  const data = sheetRows([
    ["x", "y"],
    ["1", "2.5"],
    ["2", "3.5"],
  ]);
  for (const sheets of [
    { "Data > 0": data, Notes },
    { Notes, Data: data },
  ]) {
    assert.deepEqual(read(workbook(sheets)).columns, { x: [1, 2], y: [2.5, 3.5] });
  }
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
