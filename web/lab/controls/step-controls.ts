/** A slider for each named number of a student's own step. */
import type { StepDescription } from "../../engine/description.ts";
import type { Store } from "../../state/store.ts";
import type { Control } from "../../ui/control.ts";
import { around, logAround } from "./model-controls.ts";
import type { ModelText } from "./model-text.ts";

/** `usual` is the text that runs while the settings have none. */
export function stepControls(
  step: ModelText<StepDescription>,
  store: Store,
  usual = "",
): Control[] {
  // Their places in a text that was typed over are unknown.
  const isCurrent = (): boolean => step.text === (store.state.settings.step ?? usual);
  return step.outline.numbers.map((number) => {
    const value = Number(step.edited(number) ?? number.value);
    return {
      kind: "slider",
      name: `step.${number.name}`,
      label: number.name,
      value,
      disabled: !isCurrent(),
      ...(value > 0 ? logAround(value, 2) : around(value, 2 * Math.abs(value) || 10)),
      ...(isCount(step.compiled, number.name) && { min: 1, integer: true }),
      set(next, gesture) {
        if (!isCurrent()) return;
        step.replace(number, String(next));
        store.patch({ settings: { step: step.text } }, gesture);
      },
    };
  });
}

/** Whether a name ends a sequence, as in `1:n` or `seq_len(n)`. */
function isCount(text: string, name: string): boolean {
  const ends = text.replace(/#.*/g, "").matchAll(/(?::|seq_len\()[\s(]*([\p{L}\d._]+)/gu);
  return Array.from(ends, ([, end]) => end).includes(name);
}
