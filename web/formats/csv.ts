/** A fit's draws and summary as CSV. */
import type { Fit, Summary } from "../engine/types.ts";
import { inPieces, type Pieces, rNumber } from "./text.ts";

/** The names that the R package posterior gives a meaning of their own. */
const RESERVED = [".chain", ".iteration", ".draw", ".log_weight"];

const STATISTICS = [
  ...["mean", "sd", "q025", "q25", "q50", "q75", "q975"],
  ...["mcse", "essBulk", "essTail", "rhat"],
] as (keyof Summary)[];

/**
 * The start of a formula wherever a spreadsheet may begin a cell. One set to split at semicolons
 * or tabs doesn't see a quote that follows a comma, so quoting alone won't do.
 */
const FORMULA = /(?<=^|[;\t\r\n])(?=[\s"]*[=+\-@＝＋－＠])/g;

/** A quoted cell that stays text: an apostrophe goes before anything that would be run. */
export function textCell(text: string): string {
  return `"${text.replace(FORMULA, "'").replaceAll('"', '""')}"`;
}

/** A row a draw, chain after chain, as `posterior::as_draws_df` expects. */
export function* drawsCsv(draws: Fit["draws"]): Pieces {
  const names = Object.keys(draws).map((name) => (RESERVED.includes(name) ? `\`${name}\`` : name));
  const quantities = Object.values(draws);
  yield `${[".chain", ".iteration", ".draw", ...names.map(textCell)].join(",")}\n`;

  for (const [chain, { length }] of quantities[0].entries()) {
    const columns = quantities.map((chains) => chains[chain]);
    yield* inPieces(length, (i) => {
      const values = columns.map((column) => rNumber(column[i]));
      return `${chain + 1},${i + 1},${chain * length + i + 1},${values.join(",")}\n`;
    });
  }
}

/** A row a quantity. A spreadsheet would take -Inf for a formula, so that alone is marked as text. */
export function summaryCsv(summary: Fit["summary"]): string {
  const cell = (value: number): string => (value === -Infinity ? textCell("-Inf") : rNumber(value));
  const rows = Object.entries(summary).map(([name, row]) => [
    textCell(name),
    ...STATISTICS.map((statistic) => cell(row[statistic])),
  ]);
  return [["variable", ...STATISTICS], ...rows].map((row) => `${row.join(",")}\n`).join("");
}
