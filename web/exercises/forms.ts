/** The part of an exercise that takes the answer, for each of the three kinds. */
import type { LabElement } from "../lab/api.ts";
import type { LabState } from "../state/state.ts";
import { h, prose } from "../ui/dom.ts";
import { type Answer, meansOf } from "./answer.ts";
import { checklist } from "./checklist.ts";
import type { Calculation, Exercise, Goal, Prediction } from "./exercise.ts";
import { markGoal } from "./mark-goal.ts";
import { type Mark, markCalculation, markPrediction, readingsOf, startOf } from "./marking.ts";
import { setUp } from "./set-up.ts";

export type Try = Mark & Pick<Answer, "given" | "state" | "means">;

export interface Form {
  kind: string;
  fields: HTMLElement;
  /** The label of the button that submits. */
  action: string;
  /** Throws, with a message for the student, when there is nothing to mark. That isn't a try. */
  mark(signal: AbortSignal): Try | Promise<Try>;
  /** Puts back a stored answer. */
  restore?(given: string): void;
}

function goalForm(goal: Goal, lab: LabElement, signal: AbortSignal): Form {
  async function mark(checking: AbortSignal): Promise<Try> {
    const result = await lab.settled().catch((cause) => {
      throw new Error(`The lab has no run to check. ${cause.message}`, { cause });
    });
    const { state } = result;
    const verdict = await markGoal(goal, lab.initial as LabState, state, checking);
    return { ...verdict, state, means: meansOf(result) };
  }
  return { kind: "Goal", fields: checklist(goal, lab, signal), action: "Check my run", mark };
}

/** Shows the run that an answer is about, if the exercise has one, and returns the lab's state. */
function reveal(exercise: Exercise, lab?: LabElement): LabState | undefined {
  if (!lab || !exercise.setup) return lab?.state;
  setUp(lab, exercise.setup);
  return lab.initial && startOf(exercise, lab.initial);
}

function calculationForm(exercise: Calculation, lab?: LabElement): Form {
  const input = h("input", { type: "text", autocomplete: "off", spellcheck: "false" });
  return {
    kind: "Work it out",
    fields: h("label", { class: "entry" }, "Your answer", input),
    action: "Check",
    mark() {
      const given = input.value.trim();
      if (readingsOf(given).length === 0) throw new Error("Enter a number, such as 0.25 or 1/4.");
      const verdict = markCalculation(exercise, given);
      return { ...verdict, given, state: verdict.solved ? reveal(exercise, lab) : lab?.state };
    },
    restore(given) {
      input.value ||= given;
    },
  };
}

function predictionForm(exercise: Prediction, lab?: LabElement): Form {
  const { choices, setup } = exercise;
  const inputs = choices.map(({ text }) => h("input", { type: "radio", name: "c", value: text }));
  const labels = choices.map(({ text }, i) =>
    h("label", {}, inputs[i], h("span", {}, ...prose(text))),
  );
  const chosen = (): string | undefined => inputs.find(({ checked }) => checked)?.value;
  return {
    kind: "Predict",
    fields: h("div", { class: "choices", role: "radiogroup", "aria-label": "Choices" }, ...labels),
    action: lab && setup ? "Commit and run" : "Commit",
    mark() {
      const given = chosen();
      if (given === undefined) throw new Error("Choose an answer first.");
      return { ...markPrediction(exercise, given), given, state: reveal(exercise, lab) };
    },
    restore(given) {
      if (chosen() === undefined) for (const input of inputs) input.checked = input.value === given;
    },
  };
}

export function formFor(
  exercise: Exercise,
  lab: LabElement | undefined,
  signal: AbortSignal,
): Form {
  if ("answer" in exercise) return calculationForm(exercise, lab);
  if ("choices" in exercise) return predictionForm(exercise, lab);
  if (lab) return goalForm(exercise, lab, signal);
  throw new TypeError("A goal needs a lab: put one before it, or give the lab's id in `for`.");
}
