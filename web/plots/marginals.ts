/** Each quantity's density: all draws together, each chain alone, and the true value if known. */
import { drawRange, estimateDensity } from "../engine/diagnostics.ts";
import {
  boundsOf,
  type Choosing,
  chooseQuantities,
  eachQuantity,
  showMenu,
} from "./chain-panel.ts";
import { chainLine, type Figure, truthRule } from "./figure.ts";
import { formatBeside, formatNumber, formatQuantile } from "./format.ts";
import type { PanelView, Run, View } from "./panel.ts";
import { extent, widen } from "./reduce.ts";

const POINTS = 160;

export async function compute(run: Run, { options, truth }: View<Choosing>) {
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
}

type Data = Awaited<ReturnType<typeof compute>>;

function figure({
  name,
  x,
  all,
  chains,
  range,
  summary,
  truth,
}: Data["marginals"][number]): Figure {
  const mean = formatBeside(summary.mean, summary.sd);
  const [low, high] = [summary.q025, summary.q975].map((value) => formatQuantile(summary, value));
  // One stuck chain's spike may run off the top, so that it doesn't flatten the others.
  const peaks = [all, ...chains].map((density) => extent(density)[1]).sort((a, b) => a - b);
  const top = Math.min(extent(peaks)[1], 4 * peaks[0]) || 1;
  return {
    description:
      `Density of ${name}: mean ${mean}, 95% of draws between ${low} and ${high}.` +
      (truth !== undefined ? ` The true value is ${formatNumber(truth)}.` : ""),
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
    rules: truthRule("True value", "x", truth),
  };
}

export const view: PanelView<Data, Choosing> = {
  title: "Marginal densities",
  wide: true,
  create: (frame) => (data) => {
    const { choice, marginals } = data;
    frame.controls(showMenu(frame, choice));
    frame.plot(marginals.map(figure));
  },
};
