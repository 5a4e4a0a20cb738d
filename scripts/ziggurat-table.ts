/** Writes wasm/numeric/ziggurat.h. Run with `node --import tsx scripts/ziggurat-table.ts`. */
import { execFileSync } from "node:child_process";
import { writeFileSync } from "node:fs";

const LAYERS = 256;
const HEADER = "wasm/numeric/ziggurat.h";

const height = (x: number): number => Math.exp(-0.5 * x * x);

/** The area under `height` beyond x, by Laplace's continued fraction. */
function tailArea(x: number): number {
  let denominator = x;
  for (let k = 500; k > 0; k--) denominator = x + k / denominator;
  return height(x) / denominator;
}

/** Stacks layers of equal area on a base whose tail begins at `start`. NaN once past the peak. */
function stackLayers(start: number): number[] {
  const area = start * height(start) + tailArea(start);
  const widths = [area / height(start), start];
  for (let i = 1; i < LAYERS; i++) {
    widths.push(Math.sqrt(-2 * Math.log(height(widths[i]) + area / widths[i])));
  }
  return widths;
}

// Bisect for the start at which the last layer ends exactly at the peak.
let [low, high] = [3, 4];
for (let i = 0; i < 60; i++) {
  const middle = (low + high) / 2;
  if (Number.isNaN(stackLayers(middle)[LAYERS])) low = middle;
  else high = middle;
}
const widths = [...stackLayers(high).slice(0, LAYERS), 0];

writeFileSync(
  HEADER,
  `// The layers of the normal ziggurat. Written by scripts/ziggurat-table.ts; do not edit.
#pragma once

enum { ZIGGURAT_LAYERS = ${LAYERS} };

// Half-widths from the base up. The base is widened to hold the area of the tail beyond width 1.
static const double ziggurat_widths[ZIGGURAT_LAYERS + 1] = {${widths.map((x) => x.toFixed(16)).join(", ")}};
`,
);
execFileSync("node_modules/.bin/clang-format", ["-i", HEADER]);
