// `metropolis` through chain.run, against the JavaScript loop with the same start and proposal.
import { compile } from "../../dist/engine.js";
import { compileReference, REFERENCES, sum, times } from "../engine/support.js";
import { generator } from "../support/random.js";
import {
  gradientDensity,
  linearDensity,
  logisticDensity,
  metropolisLoop,
  normalMeanLoop,
} from "./loops.js";
import { figure, race, report } from "./measure.js";

function cholesky(matrix) {
  const root = matrix.map((row) => row.map(() => 0));
  for (const [i, row] of root.entries()) {
    for (let j = 0; j <= i; j++) {
      const rest = matrix[i][j] - sum(times(j, (k) => row[k] * root[j][k]));
      row[j] = i === j ? Math.sqrt(rest) : rest / root[j][j];
    }
  }
  return root;
}

async function compare(name, model, options, iterations, loop, atLeast) {
  const settings = { sampler: "metropolis", warmup: 0, ...options };
  const { from, moves } = model.chain(settings).step();
  const { covariance } = moves[0].spread;
  const root = options.proposalCov
    ? cholesky(covariance)
    : covariance.map((row, i) => Math.sqrt(row[i]));
  const [plain, engine] = await race([
    () => loop(Object.values(from), root, iterations),
    () => model.chain(settings).run(iterations),
  ]);
  const rates = `${figure(iterations / engine)} against ${figure(iterations / plain)} it/s`;
  report(`metropolis / JavaScript loop: ${name}`, plain / engine, "×", { atLeast }, rates);
}

const over = (density) => (start, root, iterations) =>
  metropolisLoop(density, start, root, iterations);

export default async function run() {
  const { columns } = REFERENCES["normal-mean"];
  await compare(
    "normal-mean",
    await compileReference("normal-mean"),
    { init: { mu: 5 }, proposalSd: 0.5 },
    2e6,
    ([start], [sd], iterations) => normalMeanLoop(columns, start, sd, iterations),
    1.5,
  );

  const own = await compileReference("normal-mean");
  const [seconds] = await race([() => own.chain({ sampler: "custom", init: { mu: 5 } }).run(1e6)]);
  report("The usual custom step: normal-mean", 1e6 / seconds, "it/s", { atLeast: 500_000 });

  const curve = {
    init: { A: 0, K: 30, M: 45, Q: 0.2, sigma2: 16 },
    proposalSd: { A: 0.5, K: 0.5, M: 0.5, Q: 0.01, sigma2: 0.5 },
  };
  await compare(
    "gradient",
    await compileReference("gradient"),
    curve,
    5e5,
    over(gradientDensity(REFERENCES.gradient.columns)),
    1.5,
  );

  const { bodyfat, ...measurements } = REFERENCES["bodyfat-jeffreys"].columns;
  const shaped = { init: "mode", proposalCov: "hessian", proposalScale: 0.45 };
  await compare(
    "bodyfat",
    await compileReference("bodyfat-jeffreys"),
    shaped,
    1e5,
    over(linearDensity(bodyfat, Object.values(measurements))),
    10,
  );

  const { normal, uniform } = generator(1);
  const xs = times(5, () => Float64Array.from(times(1000, normal)));
  const y = xs[0].map((x, i) => Number(uniform() < 1 / (1 + Math.exp(0.5 * xs[1][i] - x))));
  const text = `y ~ dbern(p)\nlogit(p) <- b[0] + ${xs.map((_, j) => `b[${j + 1}] * x${j}`).join(" + ")}\nb[0:5] ~ dnorm(0, 5)`;
  const logistic = await compile(text, {
    y,
    ...Object.fromEntries(xs.map((x, j) => [`x${j}`, x])),
  });
  await compare(
    "logistic",
    logistic,
    { init: "mode", proposalSd: 0.07 },
    2e4,
    over(logisticDensity(y, xs)),
    1.5,
  );
}
