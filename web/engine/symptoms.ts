/** Says what a custom step that failed its check does to the posterior, and what usually causes that. */
import { type Drift, type Paired, tilt } from "./diagnostics.ts";
import type { EngineModel } from "./model.ts";
import { named } from "./warnings.ts";

export interface Watched extends Drift {
  values: Paired;
}

/** What happened among the walkers to each parameter, and to the log densities. */
interface Seen extends Record<"prior" | "likelihood" | "posterior", Watched> {
  parameters: Watched[];
}

type Symptom = [headline: string, evidence: string, suggestion: string];

/** A z statistic past this is worth describing, once the step is known to be wrong. */
const CLEAR = 3;

const strength = ({ shiftZ, spreadZ }: Drift): number =>
  Math.max(Math.abs(shiftZ), Math.abs(spreadZ));
const rounded = (value: number): number => Number(value.toPrecision(2));

/** What the walkers' log densities alone give away. */
function ofDensities({ engine }: EngineModel, seen: Seen, worst: Watched): Symptom | undefined {
  if (seen.posterior.fell === 0 && seen.posterior.rose > 0) {
    return [
      "it only climbs, so the draws are too narrow",
      "none ended lower on the posterior than it began",
      "A right step sometimes goes downhill. Is it keeping only better proposals, or comparing `u` with the log of the ratio, where `log(u)` is needed?",
    ];
  }
  const [prior, likelihood, posterior] = [seen.prior, seen.likelihood, seen.posterior].map(
    ({ values }) => tilt(engine, values),
  );
  const best = Math.max(
    prior.gain,
    likelihood.gain,
    posterior.gain,
    tilt(engine, worst.values).gain,
  );
  // A power of -1 cancels that factor of the posterior.
  const isLost = ({ power, error, gain }: typeof prior): boolean =>
    gain > 0.9 * best && error < 0.35 && Math.abs(power + 1) < 0.1 + 2.5 * error;
  if (posterior.gain > 0.9 * best && posterior.power + 2 * posterior.error < -1.3) {
    return [
      "it runs away from the peak, so the draws are too wide",
      "they went downhill more readily than up",
      "Is the ratio upside down, or the comparison the wrong way round? The proposal's density goes on top. A leapfrog without its half steps can do this too.",
    ];
  }
  if (isLost(posterior)) {
    return [
      "it ignores the posterior, so the draws are too wide",
      "they went downhill as readily as up",
      "Is every proposal being accepted? A rejection must give `current` again.",
    ];
  }
  if (isLost(prior)) {
    return [
      "it seems to follow the likelihood alone",
      "they drifted as they would with no prior",
      "Has the prior been left out? `log_posterior` is `log_prior` plus `log_likelihood`.",
    ];
  }
  if (isLost(likelihood)) {
    return [
      "it seems to follow the prior alone",
      "they drifted as they would with no data",
      "Has the likelihood been left out? `log_posterior` is `log_prior` plus `log_likelihood`.",
    ];
  }
}

function ofParameter({ description }: EngineModel, index: number, drift: Drift): Symptom {
  const { name, lower, upper } = description.parameters[index];
  const { shift, spread, shiftZ, spreadZ } = drift;
  const conditional = "If it is drawn from a conditional, check that distribution's";
  // A shift alone raises the mean square too, by the shift's square.
  if (
    Math.abs(spreadZ) > CLEAR &&
    (Math.abs(shiftZ) < CLEAR || Math.abs(Math.log(spread)) > Math.abs(shift))
  ) {
    const evidence = `their spread ${spread < 1 ? "shrank" : "grew"} by about ${rounded(100 * Math.abs(spread - 1))}%`;
    const causes =
      spread < 1
        ? "Are downhill moves accepted too seldom, as when a density is counted twice or the Hastings correction is missing?"
        : "Does it propose again until one is accepted, where a rejection should repeat `current`? Is the Hastings correction missing?";
    return [
      `the draws of \`${name}\` are too ${spread < 1 ? "narrow" : "wide"}`,
      evidence,
      `${causes} ${conditional} sd. A leapfrog needs a half step at each end.`,
    ];
  }
  const evidence = `they shifted ${shift < 0 ? "down" : "up"} by about ${rounded(Math.abs(shift))} posterior sd`;
  const hastings =
    "A proposal that isn't symmetric, such as one that multiplies, needs the Hastings correction.";
  const redrawn =
    "Are proposals outside its range drawn again? They must be rejected, which repeats `current`.";
  const [direction, causes] =
    lower === 0 && shift < 0
      ? ["pulled towards zero", Number.isFinite(upper) ? `${hastings} ${redrawn}` : hastings]
      : [
          shift < 0 ? "too low" : "too high",
          Number.isFinite(shift < 0 ? upper : lower) ? `${redrawn} ${hastings}` : hastings,
        ];
  return [
    `the draws of \`${name}\` are ${direction}`,
    evidence,
    `${causes} ${conditional} arguments.`,
  ];
}

function ofJoint({ posterior }: Seen): Symptom {
  return [
    "the draws have the wrong shape, though no one parameter is clearly off",
    `they ended at ${posterior.shift < 0 ? "lower" : "higher"} density than they began`,
    "Does each update use the newest values of the other parameters? Does a rejection repeat `current`, and does a leapfrog have its half steps?",
  ];
}

const sentence = ([headline, evidence, suggestion]: Symptom, trial: string): string =>
  `Your step failed the check: ${headline}. ${trial}, and ${evidence}. ${suggestion}`;

/** `trial` says what the walkers did, as the start of a sentence. */
export function describeDrift(model: EngineModel, seen: Seen, trial: string): string {
  const worst = seen.parameters.reduce((a, b) => (strength(b) > strength(a) ? b : a));
  const isOfOne =
    seen.parameters.length === 1 || strength(worst) > Math.max(CLEAR, strength(seen.posterior) / 3);
  const plain = isOfOne ? ofParameter(model, seen.parameters.indexOf(worst), worst) : ofJoint(seen);
  return sentence(ofDensities(model, seen, worst) ?? plain, trial);
}

export function describeStill({ parameters }: EngineModel, still: string[], trial: string): string {
  const symptom: Symptom =
    still.length === parameters.length
      ? [
          "it never moves",
          "none of them moved",
          "Does its last line always give `current`, or are its proposals so wide that all are rejected?",
        ]
      : [
          `it never moves ${named(still)}`,
          "none of them moved that way",
          "Does the step update every parameter, and give back what it updated?",
        ];
  return sentence(symptom, trial);
}
