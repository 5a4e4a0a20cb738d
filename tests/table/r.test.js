/** Data as R and BUGS write and print them. */
import assert from "node:assert/strict";
import { describe, test } from "node:test";
import { read } from "./support.js";

const NA = Number.NaN;
const XY = { N: [4], x: [1, 2, 3, 4], y: [2.5, 3.5, 1.5, 4.5] };
const BY_COLUMN = { "Y.1": [1, 2], "Y.2": [3, 4], "Y.3": [5, 6] };
const BY_ROW = { "Y.1": [1, 4], "Y.2": [2, 5], "Y.3": [3, 6] };
const BUGS_ARRAY = "list(Y = structure(.Data = c(1, 2, 3,\n4, 5, 6), .Dim = c(2, 3)))";

/** A text, its columns, and what the notes must say. */
const CODE = {
  assignments: ["N <- 4\nx <- c(1, 2, 3, 4)\ny <- c(2.5, 3.5, 1.5, 4.5)\n", XY, /^$/],
  "a wrapped dump": ['"N" <-\n4L\n`x` <-\n1:4\ny <-\nc(2.5, 3.5,\n1.5, 4.5)\n', XY, /^$/],
  "a BUGS list": ["list(N = 4, x = c(1, 2, 3, 4),\n     y = c(2.5, 3.5, 1.5, 4.5))\n", XY, /^$/],
  "a script": [
    "# it's data\nlibrary(rstan)\nx = seq(4); y = c(5, 7, # (sic\n3, 9) / 2\nN = length(y)\nd <- list(N = N, y = y)",
    XY,
    /^$/,
  ],
  "lines from the console": ["> x <- c(1,\n+ 2)\n> y <- 3\n> ", { x: [1, 2], y: [3] }, /^$/],
  "dput with its command": ["> dput(x)\nc(1.5, 2)\n> ", { x: [1.5, 2] }, /prompt/],
  "special values": [
    "a <- c(NA, NA_real_, NaN, -Inf, 1e-3, 0x1.8p+1, −2)\nb <- c(TRUE, F, NA)\ne <- integer(0)",
    { a: [NA, NA, NA, -Infinity, 0.001, 3, -2], b: [1, 0, NA], e: [] },
    /TRUE is 1/,
  ],
  "text that stays text": [
    String.raw`s <- c("007", 'NA', NA_character_, "a \"#\", \u00e9")`,
    { s: ["007", "NA", "", 'a "#", é'] },
    /^$/,
  ],
  "ranges and precedence": [
    "a <- -1:1\nb <- 3:1 * 2\nd <- -2^2\n-5\ne <- 2^-1:2",
    { a: [-1, 0, 1], b: [6, 4, 2], d: [-4], x: [-5], e: [0.5, 1.5] },
    /^$/,
  ],
  "rep and seq": [
    "a <- rep(1:2, each = 2, times = 2)\nb <- rep(c(7, 8), c(1, 2))\nd <- rep(1:2, len = 3)\n" +
      "e <- seq(1, 0, by = -0.5)\nf <- seq(0, 1, length.out = 3)\ng <- seq_len(0)",
    {
      a: [1, 1, 2, 2, 1, 1, 2, 2],
      b: [7, 8, 8],
      d: [1, 2, 1],
      e: [1, 0.5, 0],
      f: [0, 0.5, 1],
      g: [],
    },
    /^$/,
  ],
  "a data frame with a factor, dates and attributes of no use": [
    `structure(list(\`a b\` = c(1.5, 2), g = structure(2:1, levels = c("4", "6"), class = "factor"),
      d = structure(c(19783, NA), class = "Date")), row.names = c(NA, -2L), formula = y ~ x | g,
      FUN = function (x) max(x, na.rm = TRUE), .internal.selfref = <pointer: 0x55d0>,
      class = c("tbl_df", "tbl", "data.frame"))`,
    { "a b": [1.5, 2], g: ["6", "4"], d: ["2024-03-01", ""] },
    /^$/,
  ],
  "a data frame from an old R": [
    `structure(list(1:2, structure(c(1L, NA), .Label = "u", class = "factor")),
      .Names = c("y", "g"), row.names = c("Fiat 128", "Volvo"), class = "data.frame")`,
    { rowname: ["Fiat 128", "Volvo"], y: [1, 2], g: ["u", ""] },
    /rowname/,
  ],
  "a factor's codes and labels": [
    'g <- factor(c(10, 9, 10), labels = c("lo", "hi"))\nk <- as.integer(g)',
    { g: ["hi", "lo", "hi"], k: [2, 1, 2] },
    /^$/,
  ],
  "two data frames": [
    "d <- data.frame(x = 1:2, k = 0)\ne <- tibble(x = 3, z = 4)",
    { x: [1, 2], k: [0, 0], "e.x": [3], "e.z": [4] },
    /second `x`.*begin with `e.`/,
  ],
  "a name given twice": ["y <- 1:2\ny <- y * 2", { y: [2, 4] }, /given twice/],
  "a table of counts": [
    'structure(c(`4` = 11L, `6` = 7L), dim = 2L, dimnames = list(c("4", "6")), class = "table")',
    { rowname: [4, 6], x: [11, 7] },
    /rowname/,
  ],
  "R's .Dim": ["Y <- structure(1:6, .Dim = c(2L, 3L))", BY_COLUMN, /by column, as in R: `Y`/],
  "R's dim": ["list(Y = structure(1:6, dim = 2:3))", BY_COLUMN, /by column, as in R: `Y`/],
  "BUGS's .Dim": [BUGS_ARRAY, BY_ROW, /by row, as in WinBUGS: `Y`/],
  "a matrix by row": ["Y <- matrix(1:6, ncol = 3, byrow = TRUE)", BY_ROW, /^The matrix `Y`/],
  "bound rows": ["Y <- rbind(1:3, 4:6)", BY_ROW, /^The matrix `Y`/],
  "named columns": [
    'X <- structure(1:4, dim = c(2, 2), dimnames = list(NULL, c("a", "b")))',
    { "X.a": [1, 2], "X.b": [3, 4] },
    /from `X.a` on/,
  ],
  "three ways in R": [
    "A <- array(1:8, c(2, 2, 2))",
    { "A.1.1": [1, 2], "A.1.2": [5, 6], "A.2.1": [3, 4], "A.2.2": [7, 8] },
    /3-way/,
  ],
  "three ways in BUGS": [
    "list(A = structure(.Data = 1:8, .Dim = c(2, 2, 2)))",
    { "A.1.1": [1, 5], "A.1.2": [2, 6], "A.2.1": [3, 7], "A.2.2": [4, 8] },
    /by row/,
  ],
  "a whole BUGS file": [
    "model {\n for (i in 1:N) { m[i] <- a }\n}\nData\nlist(N = 2)\nx[]\ty[,1] y[ ,2]\n1 2 3\n4 NA 6\nEND\n",
    { N: [2], x: [1, 4], "y.1": [2, NA], "y.2": [3, 6] },
    /not data: `model.*not data: `Data`/s,
  ],
  "a rectangle that is cut off": ["x[]\n1\n2", { x: [1, 2] }, /cut off/],
};

const PRINTED = {
  "a tibble": [
    "# A tibble: 2 x 2\n      x     y\n  <dbl> <dbl>\n1     1   2.5\n2     2   3.5\n",
    { x: [1, 2], y: [2.5, 3.5] },
    /^[^\n]*rounded[^\n]*$/,
  ],
  "a tibble that is cut short": [
    `# A tibble: 344 × 5
# Groups:   town [2]
  town        bill_le…¹ \`a b\` code
  <fct>           <dbl> <dbl> <chr>
1 New York        1234.  1e-5 007
2 東京 East         NA   1e+1 <NA>
3 Rio de Jan…       -2   2e+0 12
# ℹ 341 more rows
# ℹ abbreviated name: ¹\u200bbill_length
# ℹ 1 more variable: year <int>`,
    {
      town: ["New York", "東京 East", "Rio de Jan…"],
      bill_length: [1234, NA, -2],
      "a b": [1e-5, 10, 2],
      code: ["007", "", "12"],
    },
    /Only 3 rows and 4 columns.*of 344 rows and 5 columns.*`town` was cut short/s,
  ],
  "a tibble from knitr, without its heading": [
    "#>       x\n#>   <int>\n#> 1     5\n#> # … with 9 more rows",
    { x: [5] },
    /9 more rows/,
  ],
  "a data frame that wraps": [
    "           mpg      make\nMazda RX4 21.0  Far East\nValiant   18.1        US\n          cyl\nMazda RX4   6\nValiant     8",
    { rowname: ["Mazda RX4", "Valiant"], mpg: [21, 18.1], make: ["Far East", "US"], cyl: [6, 8] },
    /rounded/,
  ],
  "a data frame past max.print": [
    "  y\n1 5\n [ reached 'max' / getOption(\"max.print\") -- omitted 7 rows ]",
    { y: [5] },
    /omitted 7 rows/,
  ],
  "a table that is only lined up like one": [
    "      a b\nx     1 2\ny     3 4\nTotal 4 6",
    { rowname: ["x", "y"], a: [1, 3], b: [2, 4] },
    /a total/,
  ],
  "a data.table": [
    "         y\n     <num>\n  1:   1.5\n ---      \n100:   2.5",
    { y: [1.5, 2.5] },
    /Only 2 rows/,
  ],
  "a matrix": [
    "     [,1] [,2]\n[1,]    1    3\n[2,]    2    4",
    { V1: [1, 2], V2: [3, 4] },
    /row numbers/,
  ],
  "a list of vectors": [
    '$y\n[1] 1 2\n[3] 4\n\n$g\n[1] "a b" NA\n',
    { y: [1, 2, 4], g: ["a b", ""] },
    /^$/,
  ],
  "a factor": ["[1] 2 1 2\nLevels: 1 2", { x: ["2", "1", "2"] }, /each word/],
  "a vector with a line lost": ["[1] 1 2\n[5] 5", { x: [1, 2, 5] }, /as many values/],
};

for (const [kind, cases] of Object.entries({ code: CODE, printouts: PRINTED })) {
  describe(kind, () => {
    for (const [name, [text, columns, notes]] of Object.entries(cases)) {
      test(name, () => {
        for (const file of [text, Buffer.from(`\ufeff${text.replaceAll("\n", "\r\n")}`)]) {
          const table = read(file);
          assert.deepEqual(table.columns, columns);
          assert.match(table.notes, notes);
        }
      });
    }
  });
}

test("the order of filling can be chosen, except where the code states it", () => {
  assert.deepEqual(read(BUGS_ARRAY, { fill: "column" }).columns, BY_COLUMN);
  assert.deepEqual(read("Y <- structure(1:6, dim = 2:3)", { fill: "row" }).columns, BY_ROW);
  assert.deepEqual(read("Y <- matrix(1:6, 2)", { fill: "row" }).columns, BY_COLUMN);
});

test("what only R could work out, or not even R, is refused with its line", () => {
  const refusals = [
    ["N <- 3\ny <- rnorm(N)", /line 2.*`rnorm` needs R/],
    ["y <- 1:3\n\ny[2] <- 0", /line 3.*`\[` was not expected/],
    ["y <- c(1, 2,\n3", /line 2.*cut off/],
    ["y <- c(1, , 2)", /`,` was not expected/],
    ["y <- c(1 2)", /`2` was not expected/],
    ["y <- z", /`z` has not been given a value/],
    ['y <- "a" + 1', /number is needed/],
    ["y <- log(8, base = 2)", /`base` is not understood/],
    ["y <- seq(1, 5, by = -1)", /negative/],
    ["Y <- structure(1:5, .Dim = 2:3)", /2 × 3 is given 5 values/],
    ["Y <- matrix(1:5, 2)", /5 values don't fill/],
    ["data.frame(x = 1:3, y = 1:2)", /3 rows, and another 2/],
    ['structure(4.9e-324, class = "integer64")', /integer64/],
    [`y <- ${"(".repeat(9000)}`, /nested too deeply/],
    ["y <- 1:1e9", /limit is/],
    ["x[] y[]\n1 2\n3\nEND", /Line 3 has 1 value/],
    ["x y\n<chr> <chr>\n1 a b c", /don't line up/],
    ["'data.frame':\t2 obs. of  1 variable:\n $ y: num  1 2", /doesn't hold its rows/],
  ];
  for (const [text, message] of refusals) assert.throws(() => read(text), message);
});
