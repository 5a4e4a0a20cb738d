/** Delimited text, as people and programs write it. */
import assert from "node:assert/strict";
import { describe, test } from "node:test";
import { readTable } from "../../web/table/index.ts";
import { read } from "./support.js";

const NA = Number.NaN;
const CLEAN = "site,dose,yield\nZürich,1,-2.5\nCœur,20,1234.75\nZürich,300,0.5\n";
const TABLE = {
  site: ["Zürich", "Cœur", "Zürich"],
  dose: [1, 20, 300],
  yield: [-2.5, 1234.75, 0.5],
};
const SEMICOLONS = CLEAN.replaceAll(",", ";");
const GERMAN = SEMICOLONS.replaceAll(".", ",");
const SPACES = CLEAN.replaceAll(",", " ");
const utf16 = (text) => Buffer.from(text, "utf16le");

const SAME_AS_CLEAN = {
  semicolons: SEMICOLONS,
  tabs: CLEAN.replaceAll(",", "\t"),
  spaces: SPACES,
  "aligned with spaces": CLEAN.replace(/[^,\n]+,?/g, (cell) => cell.replace(",", "").padStart(9)),
  "aligned with tabs": CLEAN.replaceAll(",", "\t").replace("Cœur", "Cœur\t"),
  "decimal commas": GERMAN,
  "decimal commas between tabs": GERMAN.replaceAll(";", "\t"),
  "decimal commas between spaces": GERMAN.replaceAll(";", " "),
  "quoted decimal commas": CLEAN.replace(/(-?\d+)\.(\d+)/g, '"$1,$2"'),
  "thousands with a comma": CLEAN.replace("1234.75", '"1,234.75"'),
  "thousands with a point": GERMAN.replace("1234", "1.234"),
  "thousands with a narrow space": GERMAN.replace("1234", "1\u202f234"),
  "thousands with an apostrophe": SEMICOLONS.replace("1234", "1’234"),
  "every cell quoted": CLEAN.replace(/[^,\n]+/g, '"$&"'),
  "spaces around quotes": CLEAN.replace(/[^,\n]+/g, ' "$&" '),
  "spaces around cells": CLEAN.replace(/[^,\n]+/g, " $&\u00a0"),
  "UTF-8": Buffer.from(CLEAN),
  "UTF-8 with a mark": Buffer.from(`\ufeff${CLEAN}`),
  "text with a mark": `\ufeff${CLEAN}`,
  "UTF-16": utf16(`\ufeff${CLEAN}`),
  "UTF-16, big-endian": utf16(`\ufeff${CLEAN}`).swap16(),
  "UTF-16 without a mark": utf16(CLEAN),
  "Windows-1252": Buffer.from(CLEAN.replace("œ", "\x9c"), "latin1"),
  "an ArrayBuffer": new TextEncoder().encode(CLEAN).buffer,
  "Windows line ends": CLEAN.replaceAll("\n", "\r\n"),
  "old Mac line ends": CLEAN.replaceAll("\n", "\r"),
  "mixed line ends": CLEAN.replace("\n", "\r\n").trimEnd(),
  "a sep= line": `sep=:\n${CLEAN.replaceAll(",", ":")}`,
  comments: `# trial 3, "north field\n# a,b,c\n${CLEAN.replace("Cœur", "# again\nCœur")}`,
  "pages of comments": "# a remark\n".repeat(400) + CLEAN,
  "a title": `Field trial\n${CLEAN}`,
  "a title from a spreadsheet": `Field trial,,\n,,\n${CLEAN}`,
  "a title with as many commas as the header": `Field trial, spring, north\n${CLEAN}`,
  "a title with as many words as the header": `Field trial results\n${SPACES}`,
  "a title with commas above semicolons": `Trial, 2020\n${GERMAN}`,
  "details above the header": `Plots,12,4\nFarm,Hill\n\n${CLEAN}`,
  "a row of units": CLEAN.replace("\n", "\n,mg,(t/ha)\n"),
  "a row of dashes for units": CLEAN.replace("\n", "\n-,-,-\n"),
  "dashes among units": CLEAN.replace("\n", "\n–,mg/dL,mmHg\n"),
  "one unit": CLEAN.replace("\n", "\n,,kg m-2\n"),
  "a line under the names": SPACES.replace("\n", "\n---- ---- -----\n"),
  "a row of R's types": CLEAN.replace("\n", "\n<chr>,<int>,<dbl>\n").replaceAll(",", "\t"),
  "a source below": `${CLEAN}\nSource: the farm\n`,
  "a total": `${CLEAN}Total,321,1232.75\n`,
  "blank rows": `\n\n${CLEAN.replaceAll("\n", "\n\n,,\n")}`,
  "empty columns at the end": CLEAN.replaceAll("\n", ",,\n"),
  "a separator after each row of data": CLEAN.replace(/\d$/gm, "$&,"),
  "write.csv": `"","site","dose","yield"\n"1","Zürich",1,-2.5\n"2","Cœur",20,1234.75\n"7","Zürich",300,0.5\n`,
  "write.table": `"site" "dose" "yield"\n"1" "Zürich" 1 -2.5\n"2" "Cœur" 20 1234.75\n"3" "Zürich" 300 0.5\n`,
  "a Unicode minus": CLEAN.replace("-", "−"),
  "an accountant's minus": CLEAN.replace("-2.5", "(2.5)"),
  "full-width digits": CLEAN.replace("20", "２０"),
  exponents: CLEAN.replace("300", "3E+02").replace("0.5", "5e-1"),
  "a Markdown fence": `\`\`\`csv\n${CLEAN}\`\`\`\n`,
  "a Markdown table": CLEAN.replaceAll(",", " | ")
    .replace(/.+/g, "| $& |")
    .replace("\n", "\n|---|---:|---:|\n"),
};

describe("the same table as the clean file", () => {
  test("which needs no notes", () => {
    assert.deepEqual(read(CLEAN), { columns: TABLE, notes: "" });
    assert.ok(readTable(CLEAN).columns.dose instanceof Float64Array);
  });
  for (const [name, file] of Object.entries(SAME_AS_CLEAN)) {
    test(name, () => assert.deepEqual(read(file).columns, TABLE));
  }
});

/** A file, its columns, and what the notes must say. */
const CASES = {
  "a bare column": ["1.5\n-2\n3\n", { x: [1.5, -2, 3] }, /called `x`/],
  "a bare column with decimal commas": ["1,5\n2,25\n", { x: [1.5, 2.25] }, /Row 1 is `1,5`/],
  "a named column with decimal commas": ["z\n1,5\n2\n-3,25", { z: [1.5, 2, -3.25] }, /comma/],
  "one column with a title": ["Heights of oaks\nh\n1\n2", { h: [1, 2] }, /title/],
  "one column with a title of one word": ["Results\nz\n1\n2", { z: [1, 2] }, /title/],
  "one column with quoted thousands": ['n\n"1,250"\n"12,000"', { n: [1250, 12000] }, /`1,250`/],
  "one column whose name has a space": ["body mass\n1.5\n2", { "body mass": [1.5, 2] }, /^$/],
  "one column with spaced thousands": ["n\n1 250\n12 000", { n: [1250, 12000] }, /`1 250`/],
  "one column of phrases": ["who\nAl Bo\nCy Di\nEd", { who: ["Al Bo", "Cy Di", "Ed"] }, /^$/],
  "one column with row names": ['"z"\n"1" 5.5\n"2" 6\n', { z: [5.5, 6] }, /left out/],
  "two columns of whole numbers": ["a,b\n1,5\n2,250", { a: [1, 2], b: [5, 250] }, /^$/],
  "numbers on one line": ["1.5, 2, NA, 4", { x: [1.5, 2, NA, 4] }, /missing in row 3/],
  "R's console": [" [1] 1.5 2.0\n [3] 4.0\n", { x: [1.5, 2, 4] }, /called `x`/],
  "no header": ["1.5,a\n2.5,b\n", { V1: [1.5, 2.5], V2: ["a", "b"] }, /Row 1 was read as data/],
  "NumPy's header": ["# t y\n0 1.5\n1 2.5\n", { t: [0, 1], y: [1.5, 2.5] }, /^$/],
  "a column called #": ["#,y\n1,1.5\n2,2.5\n", { "#": [1, 2], y: [1.5, 2.5] }, /^$/],
  "labels that begin with #": ["n,y\n#1,4\n#2,5\n", { n: ["#1", "#2"], y: [4, 5] }, /^$/],
  "years as names": [
    "c,2019,2020\nA,5,7\nB,1,3",
    { c: ["A", "B"], 2019: [5, 1], 2020: [7, 3] },
    /^$/,
  ],
  "doses as names": [
    "dose,0.5,1,2\nlow,3,4,6\nhigh,5,8,9",
    { dose: ["low", "high"], 0.5: [3, 5], 1: [4, 8], 2: [6, 9] },
    /read as the names/,
  ],
  "even steps as names": [
    "oak,0,5,10\nash,3,4,6\nelm,9,2,11",
    { oak: ["ash", "elm"], 0: [3, 9], 5: [4, 2], 10: [6, 11] },
    /read as the names/,
  ],
  "fractions as names above counts": [
    "u;0,1;0,5\nlow;3;4\nhigh;5;8",
    { u: ["low", "high"], "0,1": [3, 5], "0,5": [4, 8] },
    /read as the names/,
  ],
  "only years as names": [
    "2000;2010\n5;7\n1;3",
    { 2000: [5, 1], 2010: [7, 3] },
    /read as the names/,
  ],
  "rising numbers that are data": [
    "Ann,1,2,3\nBob,4,5,6",
    { V1: ["Ann", "Bob"], V2: [1, 4], V3: [2, 5], V4: [3, 6] },
    /read as data/,
  ],
  "labels of one kind above data": [
    "S1,1,2,3\nS2,4.5,9.5,6.5",
    { V1: ["S1", "S2"], V2: [1, 4.5], V3: [2, 9.5], V4: [3, 6.5] },
    /read as data/,
  ],
  "a label that looks like a unit": [
    "g,y,z\nm,NA,NA\nf,1,2",
    { g: ["m", "f"], y: [NA, 1], z: [NA, 2] },
    /missing in row 1/,
  ],
  "a cell of several lines above numbers": [
    'id,r\n1,"said \n""no"" \nthanks"\n2,4\n',
    { id: [1, 2], r: ['said \n"no" \nthanks', "4"] },
    /read as text/,
  ],
  "a cell with a line like a comment": [
    'id,r\n1,"a\n# b"\n2,c',
    { id: [1, 2], r: ["a\n# b", "c"] },
    /^$/,
  ],
  "a cell with a line of R": ['id,r\n1,"a\nx <- 3"', { id: [1], r: ["a\nx <- 3"] }, /^$/],
  "names that look like R": ["c(1),c (mol/l)\n1,2", { "c(1)": [1], "c (mol/l)": [2] }, /^$/],
  "a title that looks like R": ["N = 1\nx,y\n1,2", { x: [1], y: [2] }, /title/],
  "named rows": [
    '"y"\n"Fiat 128" 4\n"Volvo" 5',
    { rowname: ["Fiat 128", "Volvo"], y: [4, 5] },
    /rowname/,
  ],
  "only text": ["a,b\nx,y\nz,w", { a: ["x", "z"], b: ["y", "w"] }, /^$/],
  "only a header": ["a,b\n", { a: [], b: [] }, /no rows/],
  "repeated and absent names": [
    "a,a,,a.1\n1,2,3,4",
    { a: [1], "a.2": [2], V3: [3], "a.1": [4] },
    /repeats/,
  ],
  "names that differ in case": ["a,A\n1,2", { a: [1], A: [2] }, /^$/],
  "quotes, separators and breaks in a cell": [
    'a,b\n"x, ""y""\nz",1',
    { a: ['x, "y"\nz'], b: [1] },
    /^$/,
  ],
  "missing markers": [
    "y,g\n#N/A,none\nNA,NA\n.,a\n,a\nn/a,\nNaN,a\n-,a\n2,a",
    { y: [NA, NA, NA, NA, NA, NA, NA, 2], g: ["none", "", "a", "a", "", "a", "a", "a"] },
    /`y` is missing in row 1 .* and in 6 more/,
  ],
  "a code for missing": ["y\n3\n-999", { y: [3, -999] }, /Row 2 of `y`.*kept as a number/],
  "truth values": [
    "a,b,c\nTRUE,T,F\nfalse,F,F\nNA,T,F",
    { a: [1, 0, NA], b: [1, 0, 1], c: ["F", "F", "F"] },
    /TRUE is 1/,
  ],
  "percent and currency": [
    "p,c\n12%,$3.50\n5 %,-$1",
    { p: [12, 5], c: [3.5, -1] },
    /`12%`, which was read as 12/,
  ],
  "dates stay text": [
    "d,y\n01.02.2020,1\n2020-03-04,2",
    { d: ["01.02.2020", "2020-03-04"], y: [1, 2] },
    /^$/,
  ],
  "a stray word": [
    "x,y\n1,2\n\n2,oops\n3,4",
    { x: [1, 2, 3], y: ["2", "oops", "4"] },
    /Row 2 of `y` \(line 4\) is `oops`/,
  ],
  "a stray word in the first row": [
    "g,y\na,oops\nb,2\nc,3",
    { g: ["a", "b", "c"], y: ["oops", "2", "3"] },
    /Row 1 of `y`/,
  ],
  "a stray word under a lone name": ["y\noops\n2\n3", { y: ["oops", "2", "3"] }, /Row 1 of `y`/],
  "a stray word in a lone column's last row": [
    "y\n2\n3\noops",
    { y: ["2", "3", "oops"] },
    /Row 3 of `y`/,
  ],
  "a short row": [
    "x,y\n1,2\n3\n5,6",
    { x: [1, 3, 5], y: [2, NA, 6] },
    /Row 2 \(line 3, `3`\) has 1 value/,
  ],
  "1,234 between commas": [
    'a,y\n1,"1,234"',
    { a: [1], y: [1234] },
    /Row 1 of `y`.*could mean 1.234/,
  ],
  "1,234 between semicolons": [
    "a;y\n1;1,234",
    { a: [1], y: [1.234] },
    /Row 1 of `y`.*could mean 1234/,
  ],
  "1.234 beside hundreds": [
    "a;y\n1;987\n2;1.234",
    { a: [1, 2], y: [987, 1234] },
    /Row 2 of `y`.*could mean 1.234/,
  ],
  "1.234 beside decimal commas": ["a;y\n1,5;1.234", { a: [1.5], y: [1234] }, /could mean 1.234/],
  "1.234 in an ordinary file": ["a,y\n1,987\n2,1.234", { a: [1, 2], y: [987, 1.234] }, /^$/],
  "both decimal marks": [
    "a;y\n1;1,5\n2;2.5",
    { a: [1, 2], y: [1.5, 2.5] },
    /Row 1 of `y`.*row 2 has a decimal point/,
  ],
  "a stray byte in UTF-8": [
    Buffer.from([...Buffer.from("a\né\nñ"), 0xe9]),
    { a: ["é", "ñ\ufffd"] },
    /Line 3/,
  ],
};

describe("what is assumed is said", () => {
  for (const [name, [file, columns, notes]] of Object.entries(CASES)) {
    test(name, () => {
      const table = read(file);
      assert.deepEqual(table.columns, columns);
      assert.match(table.notes, notes);
    });
  }
});

test("options settle what a file leaves open", () => {
  assert.deepEqual(read("a;y\n1;1,234", { decimal: "." }), {
    columns: { a: [1], y: [1234] },
    notes: "",
  });
  assert.deepEqual(read("1,5\n2,7", { separator: "," }).columns, { V1: [1, 2], V2: [5, 7] });
  assert.deepEqual(read("10;30\n1;2", { header: true }).columns, { 10: [1], 30: [2] });
  assert.deepEqual(read("a\nb", { header: false }).columns, { x: ["a", "b"] });
  assert.deepEqual(read("y\n1\n-999\nlost", { missing: ["-999", "lost"] }).columns.y, [1, NA, NA]);
  assert.throws(() => read("y\n1", { decimals: "," }), /decimal/);
  assert.throws(() => read("y\n1", { decimal: ";" }), /`decimal` must be/);
});

test("an encoding can be chosen", () => {
  const file = Buffer.from("town\n\xa3\xf3d\x9f", "latin1");
  assert.match(read(file).notes, /Windows-1252.*choose another encoding/);
  assert.deepEqual(read(file, { encoding: "windows-1250" }), {
    columns: { town: ["Łódź"] },
    notes: "",
  });
  assert.match(read(file, { encoding: "utf-8" }).notes, /Line 2 has a byte that is not utf-8/);
  assert.throws(() => read(file, { encoding: "morse" }), /`encoding` must be/);
});

test("another program's file is named, with the line of R that saves it as CSV", () => {
  const both = /\.rds.*\.rda.*write\.csv\(readRDS.*write\.csv\(get\(load/;
  const files = [
    ["\x1f\x8b\x08\0", both],
    ["BZh91AY&SY", both],
    ["\xfd7zXZ\0", both],
    ["RDX3\nX\n\0\0", /\.rda.*write\.csv\(get\(load/],
    ["RDA2\nA\n2\n", /\.rda.*write\.csv\(get\(load/],
    ["X\n\0\0\0\x03", /\.rds.*write\.csv\(readRDS/],
    ["A\n3\n262658\n197888\n5\n", /\.rds.*write\.csv\(readRDS/],
    ["<stata_dta><header>", /\.dta.*write\.csv\(haven::read_dta/],
    ["n\x02\x01\0\x06\0", /\.dta.*write\.csv\(haven::read_dta/],
    ["$FL2@(#) SPSS", /\.sav.*write\.csv\(haven::read_sav/],
  ];
  for (const [start, message] of files)
    assert.throws(() => read(Buffer.from(start, "latin1")), message);
  assert.deepEqual(read(Buffer.from("A\n3\n4\n")).columns, { A: [3, 4] });
});

test("a column may have the name of an object's own property", () => {
  const { columns } = readTable("__proto__,constructor\n1,2");
  assert.deepEqual(Object.keys(columns), ["__proto__", "constructor"]);
});

test("what can't be read is refused, with the cause", () => {
  const refusals = [
    ["", /no data/],
    ["# only a comment\n\n", /no data/],
    ["x,y\n1,2\n3,4,5\n6,7", /Row 2 \(line 3, `3,4,5`\) has 3 values, but the table has 2/],
    ["x,y\n10,5,2\n20,3,4", /Row 1 .* has 3 values.*Put quotes/],
    ["x y z\n1 2 3\n4 5\n6 7 8", /Row 2 .* has 2 values.*Write NA/],
    ['x,y\n1,2\n"3,4\n5,6', /line 3.*quote/],
    [Buffer.from("d0cf11e0a1b11ae1", "hex"), /\.xls/],
    [Buffer.from("1f8b0800", "hex"), /\.rds/],
    [Buffer.from("a,b\n1,2\n3,4\n5,6\n\0"), /binary/],
    ["<!DOCTYPE html><p>Not found", /web page/],
    ["data/trial.csv", /name of a file/],
    [undefined, /text or bytes/],
  ];
  for (const [file, message] of refusals) assert.throws(() => read(file), message);
});

test("each limit is named when passed, and can be reached", () => {
  const limit = (pattern) => ({ name: "RangeError", message: pattern });
  assert.throws(() => read(new Uint8Array(50_000_001)), limit(/limit is 50 MB/));
  assert.throws(() => read(`y\n${"1\n".repeat(1_000_001)}`), limit(/limit is 1,000,000 rows/));
  assert.throws(() => read("1\n".repeat(20_000_000)), limit(/limit is 1,000,000 rows/));
  assert.throws(() => read(`${"1,".repeat(20_000)}\n`.repeat(2)), limit(/16,384 columns/));
  const { columns } = readTable(`A title\n# and a comment\ny\n${"1\n".repeat(1_000_000)}`);
  assert.equal(columns.y.length, 1_000_000);
});
