/** Any table, written in any dialect, reads back; and no input causes a stray exception. */
import assert from "node:assert/strict";
import { test } from "node:test";
import fc from "fast-check";
import { read, sheetRows, workbook } from "./support.js";

const RUNS = { seed: 20_240_301, numRuns: 600 };

const name = fc.stringMatching(/^[A-Zxyé][a-z]{0,4}[._ ]?[qxz][0-9]?$/);
const label = fc.stringMatching(/^[A-Z][qxzü][a-z ,;"']{0,6}[a-z]$/);
const number = fc.oneof(
  fc.integer({ min: -50, max: 5000 }),
  fc.integer({ min: -1e9, max: 1e9 }).map((value) => value / 100),
  fc.integer({ min: -1e6, max: 1e6 }).map((value) => value / 1e3),
  fc.double({ noNaN: true, noDefaultInfinity: true }).map((value) => value + 0),
);
const gappy = fc.oneof({ arbitrary: number, weight: 8 }, fc.constant(Number.NaN));

/** The first column has no gaps, so no row is blank, and it shows the file's decimal mark. */
const table = fc.integer({ min: 3, max: 12 }).chain((rows) => {
  const cells = (cell) => fc.array(cell, { minLength: rows, maxLength: rows });
  const first = cells(number).map((values) => values.with(1, 0.25));
  const others = fc.array(fc.oneof(cells(gappy), cells(label)), { maxLength: 4 });
  const names = fc.uniqueArray(name, { minLength: 5, maxLength: 5 });
  return fc
    .tuple(names, first, others)
    .map(([all, head, rest]) => Object.fromEntries([head, ...rest].map((c, i) => [all[i], c])));
});

const dialect = fc.record({
  separator: fc.constantFrom(",", ";", "\t", " "),
  decimal: fc.constantFrom(".", ","),
  minus: fc.constantFrom("-", "−"),
  missing: fc.constantFrom("NA", "", ".", "#N/A", "NaN"),
  lineEnd: fc.constantFrom("\n", "\r\n", "\r", "\n\n"),
  above: fc.constantFrom([], ["# a comment, with; marks"], ["Results of the trial", ""]),
  rowNames: fc.constantFrom("none", "write.csv", "write.table"),
  quotesText: fc.boolean(),
  padded: fc.boolean(),
  encoding: fc.constantFrom("utf8", "utf16le"),
});

function rowsOf(columns) {
  const lists = Object.values(columns);
  return [Object.keys(columns), ...lists[0].map((_, row) => lists.map((cells) => cells[row]))];
}

function write(columns, { separator, decimal, minus, missing, rowNames, ...style }) {
  const quote = (text, always) =>
    always || text.includes(separator) || text.includes('"')
      ? `"${text.replaceAll('"', '""')}"`
      : text;
  const cell = (value) => {
    if (typeof value === "string") return quote(value, style.quotesText);
    if (Number.isNaN(value)) return separator === " " ? missing || "NA" : missing;
    return quote(String(value).replace(".", decimal).replace("-", minus));
  };
  const lines = rowsOf(columns).map((values, row) => {
    const isRHeader = row === 0 && rowNames !== "none";
    const cells = values.map(isRHeader ? (text) => quote(text, true) : cell);
    if (rowNames !== "none" && row > 0) cells.unshift(`"${row}"`);
    else if (rowNames === "write.csv") cells.unshift('""');
    return cells.join(style.padded ? ` ${separator} ` : separator);
  });
  return Buffer.from(`\ufeff${[...style.above, ...lines].join(style.lineEnd)}`, style.encoding);
}

test("a table reads back from any dialect of text", () => {
  const readsBack = (columns, style) =>
    assert.deepEqual(read(write(columns, style)).columns, columns);
  fc.assert(fc.property(table, dialect, readsBack), RUNS);
});

test("a table reads back from JSON and from a workbook", () => {
  const readsBack = (columns) => {
    assert.deepEqual(read(JSON.stringify(columns)).columns, columns);
    assert.deepEqual(read(workbook({ Data: sheetRows(rowsOf(columns)) })).columns, columns);
  };
  fc.assert(fc.property(table, readsBack), { ...RUNS, numRuns: 100 });
});

test("a table reads back from R code, however it is wrapped", () => {
  const literal = (cell) => (Number.isNaN(cell) ? "NA" : JSON.stringify(cell));
  const readsBack = (columns, gap) => {
    const parts = Object.entries(columns).map(([key, cells]) => [
      `\`${key}\``,
      `c(${cells.map(literal).join(`,${gap}`)})`,
    ]);
    const dump = parts.map((part) => part.join(` <-${gap}`)).join("\n");
    const list = `list(${parts.map((part) => part.join(`${gap}=`)).join(`,${gap}`)})`;
    for (const code of [dump, list]) assert.deepEqual(read(code).columns, columns);
  };
  fc.assert(fc.property(table, fc.constantFrom("", " ", "\r\n", ' # ")\n'), readsBack), {
    ...RUNS,
    numRuns: 200,
  });
});

test("a stray word is always named, by row and column", () => {
  const isNamed = (columns, style, position) => {
    const [[first, cells]] = Object.entries(columns);
    // In the first row, a lone word could as well be a name, and in the last a remark.
    const row = 1 + (position % (2 * cells.length - 2));
    const doubled = Object.entries(columns).map(([key, values]) => [key, [...values, ...values]]);
    const spoilt = Object.fromEntries(doubled);
    spoilt[first][row] = "oops";
    assert.ok(read(write(spoilt, style)).notes.includes(`Row ${row + 1} of \`${first}\``));
  };
  fc.assert(fc.property(table, dialect, fc.nat(), isNamed), RUNS);
});

test("anything else gives a table or a message of the reader's own", () => {
  const pieces = [...',;\t "#\n\r.-1250aé[]{}:|', "NA", "sep=", "TRUE", "Total", "kg", "\n", "\n"];
  const text = fc.string({ unit: fc.constantFrom(...pieces), maxLength: 40 });
  const words = [
    ..."(),=-:1x\n ",
    "c(",
    "list(",
    "rep(",
    "seq(",
    "matrix(",
    "structure(",
    ",dim=",
    "NA",
  ];
  const code = fc
    .string({ unit: fc.constantFrom(...words), maxLength: 12 })
    .map((rest) => `x <- ${rest}`);
  const marks = ["[1] ", "[1,]", "<dbl>", "x[]", "END", "$x", "1", "a", " ", " ", "\n", "\n"];
  const printout = fc.string({ unit: fc.constantFrom(...marks), maxLength: 20 });
  const sound = workbook({ Data: sheetRows(rowsOf({ a: [1, 2], b: ["c", "d"] })) });
  const damaged = fc
    .tuple(fc.nat(sound.length - 1), fc.nat(255))
    .map(([index, byte]) => sound.with(index, byte));
  const survives = (input) => {
    let columns;
    try {
      ({ columns } = read(input));
    } catch (error) {
      assert.equal(error.name, "Error", error.stack);
      return;
    }
    assert.ok(Object.keys(columns).every((key) => key !== ""));
  };
  fc.assert(fc.property(fc.oneof(text, text, code, printout, damaged, fc.uint8Array()), survives), {
    ...RUNS,
    numRuns: 4000,
  });
});
