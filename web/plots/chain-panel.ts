/** What the panels that judge chains share: choosing quantities, reading options, naming chains. */
import type { Control } from "../ui/control.ts";
import { choose } from "./choices.ts";
import type { Range, Series } from "./figure.ts";
import { formatBeside } from "./format.ts";
import type { Frame, Run } from "./panel.ts";
import { extent } from "./reduce.ts";

export type Choosing = {
  /** The quantities on offer; a vector's name stands for its elements. Left out, all of them. */
  parameters: string[];
  /** The value of the "Show" menu: a page's label or one quantity's name. */
  show: string;
};

/** The quantities on show, and what else the menu offers. */
export interface Choice {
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
export function showMenu(frame: Pick<Frame<Choosing>, "setOption">, choice: Choice): Control[] {
  if (choice.choices.length < 2) return [];
  const { shown: value, choices } = choice;
  const set = (show: string): void => frame.setOption("show", show);
  return [{ kind: "menu", name: "show", label: "Show", value, choices, set }];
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

/** How many draws each chain kept after warm-up. */
export function chainLength(run: Run): number {
  return run.draws[run.model.quantities[0]][0].length;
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

/** An R-hat or a shrink factor: what matters is how far it is from 1. */
export function formatFactor(value: number): string {
  return formatBeside(value, Math.max(0.01, value - 1));
}

export function chainLine(chain: number, x: Series["x"], y: Series["y"]): Series {
  return { label: `Chain ${chain + 1}`, kind: "line", ink: chain, x, y, size: 1.5 };
}
