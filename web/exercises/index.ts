/** Registers the elements that exercises are made of. */
import { AnswersElement } from "./answers-element.ts";
import { ExerciseElement } from "./exercise-element.ts";

/** Call it after `<mcmc-lab>` is defined. A second copy of the script changes nothing. */
export function defineExercises(): void {
  if (customElements.get("mcmc-exercise")) return;
  customElements.define("mcmc-exercise", ExerciseElement);
  customElements.define("mcmc-answers", AnswersElement);
}
