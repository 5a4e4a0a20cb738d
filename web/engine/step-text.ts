/** What an editor needs to know of a custom sampler's step. */
import type { StepDescription } from "./description.ts";
import { ModelError } from "./errors.ts";
import type { EngineModel } from "./model.ts";

/** Describes the usual step if there is no `text`. Throws a ModelError for a mistake in it. */
export function describeStep(model: EngineModel, text: string | undefined): StepDescription {
  const answer = model.engine.json("step_describe", model.handle, text ?? null);
  if ("message" in answer) throw new ModelError(answer.message, answer);
  return answer;
}
