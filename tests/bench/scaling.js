// Two workers against one, and how time and memory grow with rows and draws.
import { execFileSync } from "node:child_process";
import { compile } from "../../dist/engine.js";
import { compileReference, times } from "../engine/support.js";
import { generator } from "../support/random.js";
import { figure, race, report } from "./measure.js";

const LINE = "mu <- a + b * x\na ~ dnorm(0, 10)\nb ~ dnorm(0, 10)\n";
const LINEAR = `${LINE}y ~ dnorm(mu, s)\ns ~ dexp(1)`;
const LOGISTIC = `${LINE}y > 0 ~ dbern(inv_logit(mu))`;

function fitter(text, rows, options) {
  const { normal } = generator(2);
  const x = Float64Array.from(times(rows, normal));
  const columns = { x, y: x.map((value) => value + normal()) };
  return async () => {
    const model = await compile(text, columns);
    await model.sample(options);
    model.dispose();
  };
}

/** Wasm memory, which never shrinks, and typed arrays after one fit in a fresh process. */
function megabytes(rows, draws) {
  const script = `
    import { compile } from "./dist/engine.js";
    const used = () => (gc(), gc(), process.memoryUsage().external);
    const before = used();
    const x = new Float64Array(${rows}).map((_, i) => Math.sin(i));
    const model = await compile(${JSON.stringify(LINEAR)}, { x, y: x.map((_, i) => Math.cos(i * i)) });
    globalThis.kept = [x, model, await model.sample({ draws: ${draws}, workers: 0 })];
    console.log((used() - before) / 1e6);`;
  const flags = ["--expose-gc", "--input-type=module", "-e", script];
  return Number(execFileSync(process.execPath, flags));
}

function reportGrowth(name, [small, large], unit) {
  const detail = `${figure(large)} ${unit} against ${figure(small)} ${unit}`;
  report(name, large / small, "×", { atMost: 12 }, detail);
}

export default async function run() {
  const model = await compileReference("gradient");
  const long = { sampler: "metropolis", draws: 2_000_000, thin: 20 };
  const [one, two] = await race(
    [1, 2].map((workers) => () => model.sample({ ...long, workers })),
    3,
  );
  report(
    "four chains: two workers / one",
    one / two,
    "×",
    { atLeast: 1.7 },
    `${figure(two)} s against ${figure(one)} s`,
  );

  const walk = { sampler: "metropolis", draws: 1000, workers: 0 };
  const pairs = {
    "rows, linear": [100_000, 1_000_000].map((rows) => fitter(LINEAR, rows, { workers: 0 })),
    "rows, logistic": [5000, 50_000].map((rows) => fitter(LOGISTIC, rows, walk)),
    draws: [25_000, 250_000].map((draws) => fitter(LINEAR, 100, { draws, workers: 0 })),
  };
  for (const [name, works] of Object.entries(pairs)) {
    reportGrowth(`time for ten times the ${name}`, await race(works, 3), "s");
  }
  const sizes = {
    rows: [
      [100_000, 100],
      [1_000_000, 100],
    ],
    draws: [
      [100, 100_000],
      [100, 1_000_000],
    ],
  };
  for (const [name, cases] of Object.entries(sizes)) {
    const used = cases.map((size) => megabytes(...size));
    reportGrowth(`memory for ten times the ${name}`, used, "MB");
  }
  const [time] = await race([fitter(LINEAR, 100_000)], 3);
  report("a regression on 100,000 rows", time, " s", { atMost: 2 });
}
