// Measures how often the check of a custom step fails right steps, and wrong ones.
// Usage: node tests/external/check-rates.js [seeds for right steps] [seeds for wrong steps]
import { compile } from "../../dist/engine.js";
import { briefly, PROBLEMS } from "../engine/check-cases.js";

const [right = 200, wrong = 50] = process.argv.slice(2).map(Number);
const counts = {};

function count(row, column, { warnings }) {
  counts[row] ??= {};
  counts[row][column] ??= { failed: 0, undecided: 0, runs: 0 };
  const cell = counts[row][column];
  cell.runs++;
  cell.failed += /^Your step (failed|went wrong)/.test(warnings[0]);
  cell.undecided += /^Your step could not/.test(warnings[0]);
}

for (const [title, problem] of Object.entries(PROBLEMS)) {
  const model = await compile(problem.model, problem.columns);
  for (let seed = 1; seed <= Math.max(right, wrong); seed++) {
    for (const [kind, seeds] of Object.entries({ right, wrong })) {
      for (const [name, step] of seed <= seeds ? Object.entries(problem[kind]) : []) {
        const fit = await model.sample(briefly(step, seed));
        for (const row of [name, "all"]) count(`${kind}: ${row}`, title, fit);
      }
    }
  }
  model.dispose();
}

const shown = ({ failed, undecided, runs }) =>
  `${failed}/${runs}${undecided ? `, ${undecided} undecided` : ""}`;
const mapped = (object, change) =>
  Object.fromEntries(Object.entries(object).map(([key, value]) => [key, change(value)]));
console.log("Runs that failed the check:");
console.table(
  mapped(
    Object.fromEntries(
      Object.keys(counts)
        .sort()
        .map((row) => [row, counts[row]]),
    ),
    (row) => mapped(row, shown),
  ),
);
