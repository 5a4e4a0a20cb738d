/** True values describe one likelihood, and lapse when it is changed. */
import { LikelihoodText } from "./likelihood-text.ts";
import type { LabState } from "./state.ts";

/** For a state that has lost true values, the last that had them: they return with its text. */
const lapsedFrom = new WeakMap<LabState, LabState>();

const baseOf = (name: string): string => name.split("[")[0];

/** Those of the true values of `source` that hold for `next` too. */
function stillTrue(source: LabState, next: LabState): LabState["truth"] {
  const { truth } = source;
  if (!truth || source.model === next.model) return truth;
  const [before, after] = [source, next].map(
    ({ model, data }) => new LikelihoodText(model, Object.keys(data)),
  );
  const known = new Set(Object.keys(truth).map(baseOf));
  if (before.likelihood(known).text !== after.likelihood(known).text) return undefined;

  // What the likelihood reads keeps its meaning however it is defined. What stands behind a changed
  // definition, or is merely reported by one, does not.
  const { names: read } = after.likelihood(known);
  const changed = [...known].flatMap((name) => {
    const [old, now] = [before.definition(name), after.definition(name)];
    if (old.text === now.text) return [];
    return read.has(name) ? [...old.names, ...now.names].filter((each) => !read.has(each)) : [name];
  });
  const kept = Object.entries(truth).filter(([name]) => !changed.includes(baseOf(name)));
  return changed.length > 0 ? Object.fromEntries(kept) : truth;
}

/** `next`, which was made by editing `state`, with only the true values that still describe it. */
export function carryTruth(state: LabState, next: LabState): LabState {
  const source = lapsedFrom.get(state) ?? state;
  // A patch's shape is checked after it is applied.
  if (typeof next.model !== "string") return next;
  const truth = stillTrue(source, next);
  const carried = truth === next.truth ? next : { ...next, truth };
  if (truth !== source.truth) lapsedFrom.set(carried, source);
  return carried;
}

/** A state with the true values that it has lost put back. */
export function withLapsedTruth(state: LabState): LabState {
  return { ...state, truth: (lapsedFrom.get(state) ?? state).truth };
}
