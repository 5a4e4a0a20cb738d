/** Each quantity's density: all draws together, each chain alone, and the true value if known. */
import { drawRange, estimateDensity } from "../engine/diagnostics.ts";
import type { Summary } from "../engine/types.ts";
import {
  boundsOf,
  type Choice,
  type Choosing,
  chainLine,
  chooseQuantities,
  eachQuantity,
  showMenu,
} from "./chain-panel.ts";
import type { Figure, Range } from "./figure.ts";
import { formatBeside, formatNumber, formatQuantile } from "./format.ts";
import type { Compute, PanelView } from "./panel.ts";
import { extent, widen } from "./reduce.ts";

interface Marginal {
  name: string;
  x: Float64Array;
  all: Float64Array;
  /** Empty for a single chain. */
  chains: Float64Array[];
  range: Range;
  summary: Summary;
  truth?: number;
}

type Data = { choice: Choice; marginals: Marginal[] };

const POINTS = 160;

export const compute: Compute<Data, Choosing> = async (run, { options, truth }) => {
  const { engine } = run.model;
  const choice = chooseQuantities(run, options, 16);
  const marginals = await eachQuantity(run, choice.names, (draws, name) => {
    const bounds = boundsOf(run, name);
    const [from, to] = drawRange(engine, draws, bounds);
    const grid = { ...bounds, from, to, points: POINTS };
    const { x, density: all } = estimateDensity(engine, draws, grid);
    const separate = draws.length > 1 ? draws : [];
    const chains = separate.map((chain) => estimateDensity(engine, [chain], grid).density);
    const value = truth.get(name);
    const range = widen(extent([from, to, value ?? from]), 0.02);
    return { x, all, chains, range, summary: run.summary[name], truth: value };
  });
  return { choice, marginals };
};

function figure({ name, x, all, chains, range, summary, truth }: Marginal): Figure {
  const mean = formatBeside(summary.mean, summary.sd);
  const [low, high] = [summary.q025, summary.q975].map((value) => formatQuantile(summary, value));
  // One stuck chain's spike may run off the top, so that it doesn't flatten the others.
  const peaks = [all, ...chains].map((density) => extent(density)[1]).sort((a, b) => a - b);
  const top = Math.min(extent(peaks)[1], 4 * peaks[0]) || 1;
  const known = truth !== undefined;
  return {
    description:
      `Density of ${name}: mean ${mean}, 95% of draws between ${low} and ${high}.` +
      (known ? ` The true value is ${formatNumber(truth)}.` : ""),
    x: { label: name, range },
    y: { label: "Density", range: [0, 1.05 * top] },
    series: [
      {
        label: "All draws",
        kind: "area",
        ink: "posterior",
        x,
        y: all,
        size: chains.length > 0 ? 0 : 2,
      },
      ...chains.map((density, i) => ({ ...chainLine(i, x, density), size: 1.2 })),
    ],
    rules: known ? [{ label: "True value", axis: "x", at: truth, ink: "truth" }] : [],
  };
}

export const view: PanelView<Data, Choosing> = {
  title: "Marginal densities",
  wide: true,
  create:
    (frame) =>
    ({ choice, marginals }) => {
      frame.controls(showMenu(frame, choice));
      frame.plot(marginals.map(figure));
    },
};
