/** Finds what a student changed that a goal doesn't allow, so that it can't be met by a side door. */
import type { Description, Statement } from "../engine/description.ts";
import { withModel } from "../engine/local-model.ts";
import { planLab } from "../state/lab-settings.ts";
import { isRecord, type LabState } from "../state/state.ts";

/** The settings that every sampler has. The others are its "tuning". */
const RUN_SETTINGS: Record<string, string> = {
  sampler: "the sampler",
  chains: "the number of chains",
  warmup: "the burn-in",
  draws: "the number of iterations",
  thin: "the thinning",
  init: "the start",
};

const TUNING_SETTINGS: Record<string, string> = {
  proposalSd: "the proposal sd",
  proposalCov: "the proposal's covariance",
  proposalScale: "the proposal's factor",
  logScale: "what is proposed on the log scale",
  hastings: "the Hastings correction",
  accept: "the rule for accepting",
  step: "the step",
};

/** JSON that doesn't depend on the order of keys. */
function canonical(value: unknown): string {
  return JSON.stringify(value, (_, part) =>
    isRecord(part) ? Object.entries(part).sort(([a], [b]) => (a < b ? -1 : 1)) : part,
  );
}

/** A statement's text without its spaces, and without the parts that may change. */
function fixedText(text: string, description: Description, index: number, free: Set<string>) {
  const { subject, role, start, end }: Statement = description.statements[index];
  if (free.has(subject) || free.has(role === "prior" ? "priors" : role)) return "";
  let fixed = text.slice(start, end);
  const numbers = description.tunables.filter(({ statement }) => statement === index);
  for (const number of numbers.sort((a, b) => b.start - a.start)) {
    const value = free.has(`${subject}.${number.argument}`) ? "" : number.value;
    fixed = fixed.slice(0, number.start - start) + value + fixed.slice(number.end - start);
  }
  return fixed.replace(/#.*|\s/g, "");
}

/** What must stay as it was, by the words that name it to a student. */
function fixedParts(state: LabState, free: Set<string>): Promise<Map<string, string>> {
  return withModel(state, (model) => {
    const { description } = model;
    const parts = new Map<string, string>();
    const add = (name: string, value: string): void => {
      parts.set(name, (parts.get(name) ?? "") + value);
    };
    if (!free.has("data")) add("the data", canonical(state.data));
    if (!free.has("data") && !free.has("rows")) add("the number of rows", `${description.rows}`);
    for (const [i, { subject }] of free.has("model") ? [] : description.statements.entries()) {
      add(`the line for \`${subject}\``, fixedText(state.model, description, i, free));
    }
    for (const [name, value] of Object.entries(planLab(model, state.settings).settings)) {
      const isFree = free.has(name) || (free.has("tuning") && !(name in RUN_SETTINGS));
      if (name === "seed" || isFree) continue;
      add(RUN_SETTINGS[name] ?? TUNING_SETTINGS[name] ?? `\`${name}\``, canonical(value));
    }
    return parts;
  });
}

/** Each way in which `state` differs from `start`, other than those that `allowed` names. */
export async function forbiddenChanges(
  start: LabState,
  state: LabState,
  allowed: readonly string[],
): Promise<string[]> {
  const free = new Set(allowed);
  const before = await fixedParts(start, free);
  const after = await fixedParts(state, free);
  const names = new Set([...before.keys(), ...after.keys()]);
  return [...names].filter((name) => (before.get(name) ?? "") !== (after.get(name) ?? ""));
}
