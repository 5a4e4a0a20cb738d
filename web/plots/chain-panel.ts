/** What the panels that judge chains share: choosing quantities and working through them. */
import type { Control } from "../ui/control.ts";
import { choose, optionMenu } from "./choices.ts";
import type { Range } from "./figure.ts";
import type { Frame, Run } from "./panel.ts";
import { extent } from "./reduce.ts";

export type Choosing = {
  /** The quantities on offer; a vector's name stands for its elements. Left out, all of them. */
  parameters: string[];
  /** The value of the "Show" menu: a page's label or one quantity's name. */
  show: string;
};

/** The quantities on show, and what else the menu offers. */
interface Choice {
  names: string[];
  shown: string;
  choices: string[];
}

/** One page of the quantities on offer. Only that page is computed. */
export function chooseQuantities(run: Run, options: Partial<Choosing>, pageSize: number): Choice {
  const { quantities } = run.model;
  const asked = Array.isArray(options.parameters) ? options.parameters : [];
  const matches = asked.flatMap((each) =>
    quantities.filter((name) => name === each || name.startsWith(`${each}[`)),
  );
  const offered = matches.length > 0 ? [...new Set(matches)] : quantities;

  const pages = new Map<string, string[]>();
  for (let start = 0; start < offered.length; start += pageSize) {
    const names = offered.slice(start, start + pageSize);
    const label = names.length > 1 ? `${names[0]} to ${names.at(-1)}` : names[0];
    pages.set(
      names.length === quantities.length && names.length > 1 ? "all of them" : label,
      names,
    );
  }
  for (const name of quantities) pages.set(name, [name]);
  const choices = [...pages.keys()];
  const shown = choose(options.show, choices);
  return { names: pages.get(shown) ?? [], shown, choices };
}

/** The "Show" menu, unless there is nothing to choose. */
export function showMenu(frame: Frame, { shown, choices }: Choice): Control[] {
  return optionMenu(frame, "show", "Show", shown, choices);
}

/** Works on each quantity in turn, and lets a newer run interrupt. */
export async function eachQuantity<T>(
  run: Run,
  names: readonly string[],
  work: (chains: Float64Array[], name: string) => T,
): Promise<(T & { name: string })[]> {
  const results: (T & { name: string })[] = [];
  for (const name of names) {
    results.push({ ...work(run.draws[name], name), name });
    await run.breathe();
  }
  return results;
}

/** The iteration at which a chain had kept `count` draws after warm-up. */
export function iterationOf(run: Run, count: number): number {
  return run.iterationAt(run.warmupKept + count - 1);
}

/** Every `step`th draw, from the first. */
export function thinned(chain: Float64Array, step: number): Float64Array {
  if (step <= 1) return chain;
  const kept = new Float64Array(Math.ceil(chain.length / step));
  for (let i = 0; i < kept.length; i++) kept[i] = chain[i * step];
  return kept;
}

/** A parameter's support. A definition's is not known, so its draws stand in for it. */
export function boundsOf(run: Run, name: string): { lower?: number; upper?: number } {
  const parameter = run.model.description.parameters.find((each) => each.name === name);
  const [lower, upper]: Range = parameter
    ? [parameter.lower, parameter.upper]
    : extent(...run.draws[name]);
  return lower < upper ? { lower, upper } : {};
}
