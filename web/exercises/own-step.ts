/** Whether a student's step is right, and of the kind that a goal asks for, by what it does. */
import { EngineChain } from "../engine/chain.ts";
import { withModel } from "../engine/local-model.ts";
import type { Move } from "../engine/types.ts";
import { planLab } from "../state/lab-settings.ts";
import type { LabResult } from "../state/result.ts";
import type { StepKind } from "./exercise.ts";
import { readMeasure } from "./measures.ts";

/** The moves of one iteration from the lower quartiles, and of the same one from the upper. */
type Trial = [Move[], Move[]];

const TRIALS = 20;
/** A step that hardly moves leaves any distribution as it is, so the check can't fault it. */
const LEAST_ESS = 100;

const isProposal = ({ kind }: Move): boolean => kind === "proposal";

/** The same random numbers multiply both starts by the same factor, and it isn't 1. */
function multiplies(trial: Trial): boolean {
  const [low, high] = trial.map((moves) => moves.find(isProposal));
  if (!low || !high) return false;
  return Object.keys(low.from).some((name) => {
    const [a, b] = [low, high].map(({ from, proposal }) => proposal[name] / from[name]);
    return a !== 1 && Math.abs(a / b - 1) < 1e-9;
  });
}

const KINDS: Record<StepKind, { fits(trial: Trial): boolean; advice: string }> = {
  any: { fits: () => true, advice: "" },
  proposal: {
    fits: ([moves]) => moves.some(isProposal),
    advice: "propose a point, and judge it by its density",
  },
  multiplicative: {
    fits: multiplies,
    advice: "propose by multiplying `current` by a random factor",
  },
  draw: {
    fits: ([moves]) => moves.length > 0 && moves.every(({ kind }) => kind === "draw"),
    advice: "draw from each conditional directly, with nothing to accept or reject",
  },
  trajectory: {
    fits: ([moves]) => moves.some(({ kind }) => kind === "trajectory"),
    advice: "follow the `gradient` along a path",
  },
};

/** What the step of a run should do and doesn't, for the student; "" if it is of that kind. */
function findWrongKind(kind: StepKind, { state, summary }: LabResult): Promise<string> {
  return withModel(state, (model) => {
    const { settings } = planLab(model, state.settings);
    const movesFrom = (quartile: "q25" | "q75", seed: number): Move[] => {
      const init = Object.fromEntries(model.parameters.map((p) => [p, summary[p][quartile]]));
      return new EngineChain(model, { ...settings, init, seed }).step().moves;
    };
    const { fits, advice } = KINDS[kind];
    const seeds = Array.from({ length: TRIALS }, (_, i) => i + 1);
    const fitting = seeds.filter((seed) => fits([movesFrom("q25", seed), movesFrom("q75", seed)]));
    // Not all: a right step may turn a proposal down before it asks for a density.
    return fitting.length > TRIALS / 2 ? "" : `For this exercise, the step must ${advice}.`;
  });
}

/** What the check says of a run's step; undefined if it passed. */
export function symptomOf({ reports: [{ check, warnings }] }: LabResult): string | undefined {
  return check === "failed" || check === "undecided" ? warnings[0] : undefined;
}

/** What is amiss with the step, for the student; "" if nothing. `runs` differ only in their seeds. */
export async function findStepFault(
  kind: StepKind,
  runs: (() => Promise<LabResult>)[],
): Promise<string> {
  const own = await runs[0]();
  if (own.sampler !== "custom") return "For this exercise, the sampler must be your own step.";
  // Any statistical test has false alarms, and one of those must not fail a right answer.
  const symptoms: string[] = [];
  for (const run of runs) {
    const symptom = symptomOf(await run());
    if (symptom && symptoms.push(symptom) > 1) return symptoms[0];
  }
  if (readMeasure({ measure: "essBulk" }, own) >= LEAST_ESS) return findWrongKind(kind, own);
  return `Your step hardly moves: its draws are worth fewer than ${LEAST_ESS} independent ones. Take steps about as long as the posterior is wide.`;
}
