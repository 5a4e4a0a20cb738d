// Measures how often the check of a custom step fails right steps, and wrong ones. It prints the
// counts so far after every ten seeds.
// Usage: node tests/external/check-rates.js [seeds for right steps] [seeds for wrong steps]
import { compile } from "../../dist/engine.js";
import { briefly, PROBLEMS } from "../engine/check-cases.js";

const [right = 200, wrong = 50] = process.argv.slice(2).map(Number);
const tallies = { right: {}, wrong: {} };

function count(table, row, column, { warnings }) {
  table[row] ??= {};
  const [failed, undecided, runs] = table[row][column]?.split("/").map(Number) ?? [0, 0, 0];
  table[row][column] = [
    failed + /^Your step (failed|went wrong)/.test(warnings[0]),
    undecided + /^Your step could not/.test(warnings[0]),
    runs + 1,
  ].join("/");
}

const last = Math.max(right, wrong);
for (let seed = 1; seed <= last; seed++) {
  for (const [title, problem] of Object.entries(PROBLEMS)) {
    const model = await compile(problem.model, problem.columns);
    for (const [kind, seeds] of Object.entries({ right, wrong })) {
      for (const [name, step] of seed <= seeds ? Object.entries(problem[kind]) : []) {
        const fit = await model.sample(briefly(step, seed));
        for (const row of ["all", name]) count(tallies[kind], row, title, fit);
      }
    }
    model.dispose();
  }
  if (seed % 10 > 0 && seed < last) continue;
  for (const [kind, table] of Object.entries(tallies)) {
    console.log(`Failed/undecided/runs of ${kind} steps, after seed ${seed}:`);
    console.table(table);
  }
}
