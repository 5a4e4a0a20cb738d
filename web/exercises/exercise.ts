/** An exercise as its author declares it: plain data, checked here and never run. */
import { unknownName } from "../engine/suggest.ts";
import { isRecord, type LabPatch } from "../state/state.ts";
import { type Condition, labelOf } from "./measures.ts";

const STEP_KINDS = ["any", "proposal", "multiplicative", "draw", "trajectory"] as const;
export type StepKind = (typeof STEP_KINDS)[number];

interface Common {
  title: string;
  /** Each may be given instead as markup, in the slot of the same name. */
  question?: string;
  hint?: string;
  explanation?: string;
  /** Laid over the lab's first state: where a goal starts, or the run that a prediction is about. */
  setup?: LabPatch;
}

export interface Goal extends Common {
  goal: Condition[];
  /** What the student may change. The seed and the view are always free. */
  change: string[];
  /** Lets a run with warnings pass, for a goal that is about a bad run. */
  allowWarnings?: boolean;
  /** A model text that the student's must equal, however it is parameterised. */
  equivalentTo?: string;
  /** Asks for a step of the student's own, of this kind, that passes the check. */
  ownStep?: StepKind;
}

export interface Calculation extends Common {
  answer: number;
  tolerance: number;
  /** Likely wrong answers. */
  mistakes?: { answer: number; feedback: string }[];
}

export interface Prediction extends Common {
  choices: { text: string; correct?: boolean; feedback?: string }[];
}

export type Exercise = Goal | Calculation | Prediction;

/** A type for each key. One that ends in "?" may be left out. */
type Shape = Record<string, string>;

const COMMON: Shape = {
  title: "string",
  question: "string?",
  hint: "string?",
  explanation: "string?",
  setup: "object?",
};

const CONDITION: Shape = {
  measure: "string",
  of: "string?",
  min: "number?",
  max: "number?",
  low: "string?",
  high: "string?",
};

function typeOf(value: unknown): string {
  if (Array.isArray(value)) return "list";
  return value === null ? "null" : typeof value;
}

/** Throws a TypeError that names the first key of `value` that is unknown, missing or mistyped. */
export function checkShape(value: unknown, what: string, shape: Shape): void {
  if (!isRecord(value)) throw new TypeError(`Each ${what} must be an object.`);
  const unknown = Object.keys(value).find((key) => !Object.hasOwn(shape, key));
  if (unknown) throw new TypeError(unknownName(`${what} key`, unknown, Object.keys(shape)));
  for (const [key, type] of Object.entries(shape)) {
    const expected = type.replace("?", "");
    if (typeOf(value[key]) === expected || (value[key] === undefined && type !== expected))
      continue;
    throw new TypeError(`The \`${key}\` of each ${what} must be of type ${expected}.`);
  }
}

function checkGoal(exercise: Goal): void {
  const shape = {
    ...COMMON,
    goal: "list",
    change: "list",
    allowWarnings: "boolean?",
    equivalentTo: "string?",
    ownStep: "string?",
  };
  checkShape(exercise, "exercise", shape);
  if (exercise.goal.length === 0) throw new TypeError("A `goal` needs at least one condition.");
  if (exercise.change.length === 0 || exercise.change.some((name) => typeof name !== "string")) {
    throw new TypeError("`change` must name what the student may change, such as `proposalSd`.");
  }
  if (exercise.ownStep !== undefined) {
    if (!STEP_KINDS.includes(exercise.ownStep)) {
      throw new TypeError(unknownName("kind of step", exercise.ownStep, [...STEP_KINDS]));
    }
    if (!exercise.change.includes("step"))
      throw new TypeError("`ownStep` needs `step` in `change`.");
  }
  for (const condition of exercise.goal) {
    checkShape(condition, "condition", CONDITION);
    const label = labelOf(condition);
    const { min = -Infinity, max = Infinity } = condition;
    if (min > max || (min === -Infinity && max === Infinity)) {
      throw new TypeError(`${label} needs a \`min\`, a \`max\`, or both in that order.`);
    }
  }
}

function checkCalculation(exercise: Calculation): void {
  const shape = { ...COMMON, answer: "number", tolerance: "number", mistakes: "list?" };
  checkShape(exercise, "exercise", shape);
  if (exercise.tolerance < 0) throw new TypeError("`tolerance` must be 0 or more.");
  for (const mistake of exercise.mistakes ?? []) {
    checkShape(mistake, "mistake", { answer: "number", feedback: "string" });
  }
}

function checkPrediction(exercise: Prediction): void {
  checkShape(exercise, "exercise", { ...COMMON, choices: "list" });
  for (const choice of exercise.choices) {
    checkShape(choice, "choice", { text: "string", correct: "boolean?", feedback: "string?" });
  }
  const right = exercise.choices.filter(({ correct }) => correct).length;
  if (right === 0 || right === exercise.choices.length) {
    throw new TypeError("`choices` needs one that is `correct` and one that is not.");
  }
}

/** Returns the same value, typed, or throws an error that tells its author what to mend. */
export function checkExercise(value: unknown): Exercise {
  const exercise = (isRecord(value) ? value : {}) as unknown as Exercise;
  if ("goal" in exercise) checkGoal(exercise);
  else if ("answer" in exercise) checkCalculation(exercise);
  else if ("choices" in exercise) checkPrediction(exercise);
  else throw new TypeError("An exercise needs a `goal`, an `answer` or `choices`.");
  return exercise;
}
