/** Sets a lab up from outside it, as an exercise or a phrase of a lesson does. */
import type { LabElement } from "../lab/api.ts";
import { applyPatch, type LabPatch } from "../state/state.ts";

/** By default it starts afresh, so that earlier changes can't spoil what the lab should show. */
export function setUp(lab: LabElement, setup: LabPatch = {}, from = lab.initial): void {
  if (from) lab.state = applyPatch(from, setup);
  else lab.patch(setup);
}
