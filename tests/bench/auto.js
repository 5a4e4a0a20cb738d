// `auto` in smallest bulk ESS a second on one core, against JAGS and Stan where R has them.
import { spawnSync } from "node:child_process";
import { compileReference } from "../engine/support.js";
import { figure, median, report, seconds } from "./measure.js";

function rivals() {
  const { stdout } = spawnSync("Rscript", ["tests/bench/rivals.R"], { encoding: "utf8" });
  const lines = [...(stdout ?? "").matchAll(/^(\w+) (JAGS|Stan) ([\d.e+]+)/gm)];
  return lines.map(([, model, program, rate]) => ({ model, program, rate: Number(rate) }));
}

/** Everything is timed: compiling, the search for a start, warm-up and the summary. */
async function essPerSecond(name) {
  const rates = [];
  for (let seed = 0; seed <= 7; seed++) {
    let fit;
    const time = await seconds(async () => {
      const model = await compileReference(name);
      fit = await model.sample({ draws: 10_000, workers: 0, seed });
      model.dispose();
    });
    rates.push(Math.min(...Object.values(fit.summary).map(({ essBulk }) => essBulk)) / time);
  }
  return median(rates.slice(1));
}

export default async function run(flags) {
  const others = flags.includes("--alone") ? [] : rivals();
  for (const [name, atLeast] of [
    ["gradient", 5],
    ["bodyfat-jeffreys", 10],
    ["bodyfat-proper", 10],
  ]) {
    const rate = await essPerSecond(name);
    const own = others.filter(({ model }) => name.startsWith(model));
    if (own.length === 0) {
      report(`auto: ${name}`, rate, " ESS/s", {}, "JAGS and Stan were not run");
      continue;
    }
    const rates = own.map((other) => `${other.program} ${figure(other.rate)}`).join(", ");
    const best = Math.max(...own.map((other) => other.rate));
    report(
      `auto / best rival: ${name}`,
      rate / best,
      "×",
      { atLeast },
      `${figure(rate)} ESS/s against ${rates}`,
    );
  }
}
