// Right and wrong steps, as students write them, and models to try them on.
import { readFileSync } from "node:fs";
import { readTable } from "../../dist/engine.js";

const lesson = (path) => readFileSync(new URL(`../../models/${path}`, import.meta.url));
const heights = readTable(lesson("normal-mean/normal-mean.csv")).columns;

const PROPOSE = "proposal <- current + rnorm(length(current), 0, width)";
const RATIO = "log_ratio <- log_posterior(proposal) - log_posterior(current)";
const DECIDE = "if (log(runif(1)) < log_ratio) proposal else current";
const MULTIPLY = "proposal <- current * exp(rnorm(length(current), 0, 0.7))";

const hmc = (leapfrog) => `eps <- 0.4 * min(width)
x <- current
p <- rnorm(length(x))
before <- log_posterior(x) - sum(p^2) / 2
for (i in 1:3) {
  ${leapfrog}
}
after <- log_posterior(x) - sum(p^2) / 2
if (log(runif(1)) < after - before) x else current`;

/** For any model. Each may use `width`, about 2.4 posterior sds of each parameter. */
const RIGHT = {
  Metropolis: [PROPOSE, RATIO, DECIDE],
  "timid Metropolis": ["width <- width / 100", PROPOSE, RATIO, DECIDE],
  "bold Metropolis": ["width <- width * 8", PROPOSE, RATIO, DECIDE],
  Barker: [PROPOSE, RATIO, "if (runif(1) < 1 / (1 + exp(-log_ratio))) proposal else current"],
  sweep: [
    `x <- current
for (j in 1:length(x)) {
  proposal <- x
  proposal[j] <- x[j] + rnorm(1, 0, width[j])
  if (log(runif(1)) < log_posterior(proposal) - log_posterior(x)) x <- proposal
}
x`,
  ],
  "one parameter an iteration": [
    `j <- iteration - length(current) * floor(iteration / length(current)) + 1
proposal <- current
proposal[j] <- current[j] + rnorm(1, 0, width[j])`,
    RATIO,
    DECIDE,
  ],
  slice: [
    `level <- log_posterior(current) + log(runif(1))
left <- current - 2 * width * runif(length(current))
right <- left + 2 * width
repeat {
  x <- runif(length(current), left, right)
  if (log_posterior(x) > level) break
  left[x < current] <- x[x < current]
  right[x > current] <- x[x > current]
}
x`,
  ],
  HMC: [
    hmc(`p <- p + eps / 2 * gradient(x)\n  x <- x + eps * p\n  p <- p + eps / 2 * gradient(x)`),
  ],
};

const WRONG = {
  "only uphill": [PROPOSE, RATIO, "if (log_ratio > 0) proposal else current"],
  "u against the log ratio": [PROPOSE, RATIO, "if (runif(1) < log_ratio) proposal else current"],
  "ratio upside down": [
    PROPOSE,
    "log_ratio <- log_posterior(current) - log_posterior(proposal)",
    "if (is.finite(log_ratio) && log(runif(1)) < log_ratio) proposal else current",
  ],
  "proposing until accepted": [
    "repeat {",
    PROPOSE,
    RATIO,
    "if (log(runif(1)) < log_ratio) break",
    "}",
    "proposal",
  ],
  "no half steps": [hmc(`p <- p + eps * gradient(x)\n  x <- x + eps * p`)],
};

const NO_PRIOR = {
  "forgotten prior": [
    PROPOSE,
    "log_ratio <- log_likelihood(proposal) - log_likelihood(current)",
    "if (is.finite(log_prior(proposal)) && log(runif(1)) < log_ratio) proposal else current",
  ],
};

/** For models whose parameters are all positive. */
const POSITIVE = {
  right: { Hastings: [MULTIPLY, `${RATIO} + sum(log(proposal / current))`, DECIDE] },
  wrong: {
    "no Hastings correction": [MULTIPLY, RATIO, DECIDE],
    "redrawing negative proposals": [
      "repeat {",
      PROPOSE,
      "if (all(proposal > 0)) break",
      "}",
      RATIO,
      DECIDE,
    ],
  },
};

function problem(model, columns, width, ...extras) {
  const steps = (kind, common) =>
    Object.fromEntries(
      [common, ...extras.map((extra) => extra[kind] ?? {})]
        .flatMap(Object.entries)
        .map(([name, lines]) => [name, [`width <- c(${width})`, ...lines].join("\n")]),
    );
  return { model, columns, right: steps("right", RIGHT), wrong: steps("wrong", WRONG) };
}

const normalGibbs = (spread) => [
  "precision <- length(z) + 1 / 1.5^2",
  `rnorm(1, (sum(z) + 1 / 1.5^2) / precision, ${spread})`,
];
const pairGibbs = (given) => [
  "a <- rnorm(1, 0.8 * current[2], 0.6)",
  `c(a, rnorm(1, 0.8 * ${given}, 0.6))`,
];

export const PROBLEMS = {
  "normal mean": problem(String(lesson("normal-mean/model.R")), heights, [0.5], POSITIVE, {
    right: { Gibbs: normalGibbs("sqrt(1 / precision)") },
    wrong: { ...NO_PRIOR, "wrong conditional": normalGibbs("1 / precision") },
  }),
  "mean and sd": problem(String(lesson("mean-and-sd/model.R")), heights, [0.4, 0.3], POSITIVE, {
    wrong: NO_PRIOR,
  }),
  "rare counts": problem(
    "y ~ dpois(rate)\nrate ~ dgamma(1, 2)",
    { y: [0, 1, 0, 0] },
    [0.55],
    POSITIVE,
    {
      right: { Gibbs: ["rgamma(1, 1 + sum(y), 2 + length(y))"] },
      wrong: { ...NO_PRIOR, "wrong conditional": ["rgamma(1, sum(y), 2 + length(y))"] },
    },
  ),
  "correlated pair": problem("a ~ dnorm(0, 1)\nb ~ dnorm(0.8 * a, 0.6)", {}, [1.2, 1.2], {
    right: { Gibbs: pairGibbs("a") },
    // Each parameter alone keeps its distribution.
    wrong: { "wrong conditional": pairGibbs("current[1]") },
  }),
};

/** The check doesn't depend on the run's length. */
export const briefly = (step, seed) => ({
  sampler: "custom",
  step,
  seed,
  chains: 1,
  warmup: 0,
  draws: 20,
  workers: 0,
});
