/** Says what a custom step that failed its check does to the posterior, and what usually causes that. */
import { type Drift, type Paired, tilt } from "./diagnostics.ts";
import type { EngineModel } from "./model.ts";
import type { Move } from "./types.ts";
import { named } from "./warnings.ts";

export interface Watched extends Drift {
  values: Paired;
}

/** What happened among the walkers to each parameter, and to the log densities. */
interface Seen extends Record<"prior" | "likelihood" | "posterior", Watched> {
  parameters: Watched[];
}

/** The usual causes in any step, and in one that is seen to make each kind of move. */
type Causes = Partial<Record<"any" | Move["kind"], string>>;
type Symptom = [headline: string, evidence: string, causes: Causes];

const LEAPFROG = "Does the leapfrog give the momentum a half step at each end?";
const HASTINGS =
  "A proposal that isn't symmetric, such as one that multiplies, needs the Hastings correction.";
const REDRAWN =
  "Are proposals drawn again when out of range, or until one is accepted? A rejection must repeat `current`.";

/** A z statistic past this is worth describing, once the step is known to be wrong. */
const CLEAR = 3;

const strength = ({ shiftZ, spreadZ }: Drift): number =>
  Math.max(Math.abs(shiftZ), Math.abs(spreadZ));
const rounded = (value: number): number => Number(value.toPrecision(2));

/** Other bugs can drift the same way, so any ratio that the step compared must lack that part too. */
function mayLack(model: EngineModel, moves: Move[], part: "prior" | "likelihood"): boolean {
  return moves.every(({ u, from, proposal, logRatio, logHastings }) => {
    // A ratio of 1 may have been capped.
    if (u === null || logRatio === 0 || !Number.isFinite(logRatio + logHastings)) return true;
    const [before, after] = [from, proposal].map((point) => model.logDensity(model.toArray(point)));
    const change = after[part] - before[part];
    return Math.abs(logHastings + change) < 1e-6 * (1 + Math.abs(change));
  });
}

/** What the walkers' log densities give away. */
function ofDensities(
  model: EngineModel,
  seen: Seen,
  worst: Watched,
  moves: Move[],
): Symptom | undefined {
  const { engine } = model;
  if (seen.posterior.fell === 0 && seen.posterior.rose > 0) {
    return [
      "it only climbs, so the draws are too narrow",
      "none ended lower on the posterior than it began",
      {
        any: "A right step sometimes goes downhill. Is it keeping only better proposals, or comparing `u` with the log of the ratio, where `log(u)` is needed?",
      },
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
  if (isLost(posterior)) {
    return [
      "it ignores the posterior, so the draws are too wide",
      "they went downhill as readily as up",
      { any: "Is every proposal being accepted? A rejection must give `current` again." },
    ];
  }
  // When next to none rose, the power is too uncertain to tell.
  const flees = seen.posterior.rose < seen.posterior.fell / 50;
  if (flees || (posterior.gain > 0.9 * best && posterior.power + 2 * posterior.error < -1.3)) {
    return [
      "it runs away from the peak, so the draws are too wide",
      "they went downhill more readily than up",
      {
        proposal:
          "Is the ratio upside down, or the comparison the wrong way round? The proposal's density goes on top, and a rejection gives `current` again.",
        draw: "Is every proposal being accepted, or a conditional far too wide?",
      },
    ];
  }
  if (isLost(prior) && mayLack(model, moves, "prior")) {
    return [
      "it seems to follow the likelihood alone",
      "they drifted as they would with no prior",
      { any: "Has the prior been left out? `log_posterior` is `log_prior` plus `log_likelihood`." },
    ];
  }
  if (isLost(likelihood) && mayLack(model, moves, "likelihood")) {
    return [
      "it seems to follow the prior alone",
      "they drifted as they would with no data",
      {
        any: "Has the likelihood been left out? `log_posterior` is `log_prior` plus `log_likelihood`.",
      },
    ];
  }
}

function ofParameter({ description }: EngineModel, index: number, drift: Drift): Symptom {
  const { name, lower, upper } = description.parameters[index];
  const { shift, spread, shiftZ, spreadZ } = drift;
  // A shift alone raises the mean square too, by the shift's square.
  if (
    Math.abs(spreadZ) > CLEAR &&
    (Math.abs(shiftZ) < CLEAR || Math.abs(Math.log(spread)) > Math.abs(shift))
  ) {
    const evidence = `their spread ${spread < 1 ? "shrank" : "grew"} by about ${rounded(100 * Math.abs(spread - 1))}%`;
    const cause =
      spread < 1
        ? "Are downhill moves accepted too seldom, as when a density is counted twice?"
        : REDRAWN;
    return [
      `the draws of \`${name}\` are too ${spread < 1 ? "narrow" : "wide"}`,
      evidence,
      {
        proposal: `${cause} ${HASTINGS}`,
        draw: "Check the spread of its conditional distribution: `rnorm` takes an sd, not a variance.",
      },
    ];
  }
  const down = shift < 0;
  // Redrawing pushes walkers away from a bound.
  const leavesBound = Number.isFinite(down ? upper : lower);
  return [
    `the draws of \`${name}\` are ${down ? (lower === 0 ? "pulled towards zero" : "too low") : "too high"}`,
    `they shifted ${down ? "down" : "up"} by about ${rounded(Math.abs(shift))} posterior sd`,
    {
      proposal: leavesBound ? `${REDRAWN} ${HASTINGS}` : HASTINGS,
      draw: "Check each argument of its conditional distribution.",
    },
  ];
}

function ofJoint({ posterior }: Seen): Symptom {
  return [
    "the draws have the wrong shape, though no one parameter stands out",
    `they ended at ${posterior.shift < 0 ? "lower" : "higher"} density than they began`,
    {
      proposal: REDRAWN,
      draw: "Does each conditional use the newest values of the other parameters?",
    },
  ];
}

function sentence(
  [headline, evidence, causes]: Symptom,
  trial: string,
  kinds: Move["kind"][] = [],
): string {
  const all = { trajectory: LEAPFROG, ...causes };
  const suggestions = (["trajectory", "any", "proposal", "draw"] as const).flatMap(
    (kind) => ((kind === "any" || kinds.includes(kind)) && all[kind]) || [],
  );
  // The evidence comes last, since a small lab shows only a warning's first lines.
  const verdict = `Your step failed the check: ${headline}.`;
  return [verdict, ...suggestions, `(${trial}, and ${evidence}.)`].join(" ");
}

/** `trial` says what the walkers did, as the start of a sentence. `moves` are some of the step's. */
export function describeDrift(
  model: EngineModel,
  seen: Seen,
  trial: string,
  moves: Move[],
): string {
  const kinds = moves.map(({ kind }) => kind);
  const worst = seen.parameters.reduce((a, b) => (strength(b) > strength(a) ? b : a));
  const isOfOne =
    seen.parameters.length === 1 || strength(worst) > Math.max(CLEAR, strength(seen.posterior) / 3);
  const plain = isOfOne ? ofParameter(model, seen.parameters.indexOf(worst), worst) : ofJoint(seen);
  return sentence(ofDensities(model, seen, worst, moves) ?? plain, trial, kinds);
}

export function describeStill({ parameters }: EngineModel, still: string[], trial: string): string {
  const symptom: Symptom =
    still.length === parameters.length
      ? [
          "it never moves",
          "none of them moved",
          {
            any: "Does its last line always give `current`, or are its proposals so wide that all are rejected?",
          },
        ]
      : [
          `it never moves ${named(still)}`,
          "none of them moved that way",
          { any: "Does the step update every parameter, and give back what it updated?" },
        ];
  return sentence(symptom, trial);
}
