/** The shape of one quantity's draws, with nothing where the quantity can't be. */
import { drawRange, estimateDensity } from "../engine/diagnostics.ts";
import type { Summary } from "../engine/types.ts";
import { boundsOf } from "./chain-panel.ts";
import type { Range, Series } from "./figure.ts";
import type { Ghost, Run } from "./panel.ts";
import { areWhole, wholeBars } from "./reduce.ts";

const POINTS = 160;

/** A density: smooth, or for whole numbers in bars, whose `x` holds the edges. */
export interface Shape {
  kind: "area" | "bars";
  x: Float64Array;
  y: Float64Array;
}

/** A definition such as `step(mu)` may be. A parameter is continuous, even if it is stuck on 4. */
export function isWhole(run: Run, name: string): boolean {
  return !run.model.parameters.includes(name) && run.draws[name].every(areWhole);
}

/** Of all the draws, or of some `chains` of them on the same grid. */
export function shaper(run: Run, name: string): (chains?: Float64Array[]) => Shape {
  const { engine } = run.model;
  const bounds = boundsOf(run, name);
  const [from, to]: Range = drawRange(engine, run.draws[name], bounds);
  const whole = isWhole(run, name);
  return (chains = run.draws[name]) => {
    if (whole) return { kind: "bars", ...wholeBars(chains, [from, to]) };
    const { x, density } = estimateDensity(engine, chains, { ...bounds, from, to, points: POINTS });
    return { kind: "area", x, y: density };
  };
}

/** The shape of a ghost's draws of a quantity, if there is a ghost and it has that quantity. */
export function ghostShape(ghost: Ghost | undefined, name: string): GhostShape | undefined {
  if (!ghost || !Object.hasOwn(ghost.run.draws, name)) return undefined;
  const { run, label } = ghost;
  const shape = run.memo(`shape of ${name}`, null, () => shaper(run, name)());
  return { ...shape, label, ink: "muted", size: 1.5, opacity: 0.25, summary: run.summary[name] };
}

export type GhostShape = Shape & Omit<Series, keyof Shape> & { summary: Summary };
