/** Each chain's median and 95% interval, from the draws it had kept by each iteration. */
import { runningQuantiles } from "../engine/diagnostics.ts";
import {
  type Choosing,
  chooseQuantities,
  eachQuantity,
  iterationOf,
  showMenu,
} from "./chain-panel.ts";
import { chainLine, type Figure, type Series } from "./figure.ts";
import { formatQuantile } from "./format.ts";
import type { PanelView, Run, View } from "./panel.ts";
import { extent, linspace, widen } from "./reduce.ts";

const PROBABILITIES = [0.025, 0.5, 0.975];
const STOPS = 80;

export async function compute(run: Run, { options }: View<Choosing>) {
  const choice = chooseQuantities(run, options, 6);
  // The stops are closer together early on, where the curves move most.
  const shares = linspace([1 / STOPS, 1], STOPS);
  const length = run.chainLength;
  const stops = [...new Set(shares.map((share) => Math.max(1, Math.round(length * share ** 2))))];
  const quantities = await eachQuantity(run, choice.names, (draws, name) => ({
    chains: draws.map((chain) => runningQuantiles(run.model.engine, chain, PROBABILITIES, stops)),
    summary: run.summary[name],
  }));
  return { choice, iterations: stops.map((stop) => iterationOf(run, stop)), quantities };
}

type Data = Awaited<ReturnType<typeof compute>>;

function figure({ name, chains, summary }: Data["quantities"][number], x: number[]): Figure {
  const finals = [summary.q025, summary.q50, summary.q975];
  const [low, middle, high] = finals.map((value) => formatQuantile(summary, value));
  const later = chains.flat().map((curve) => curve.subarray(curve.length / 4));
  // These are series, as rules would be drawn over the curves that settle on them.
  const guides = finals.map((at, i): Series => {
    return {
      label: ["2.5%", "median", "97.5%"][i],
      kind: "line",
      ink: "muted",
      size: 1,
      x: extent(x),
      y: [at, at],
    };
  });
  const lines = chains.flatMap((curves, i) =>
    curves.map((y, which) => ({ ...chainLine(i, x, y), size: which === 1 ? 2.2 : 1.2 })),
  );
  return {
    description:
      `Running 2.5%, 50% and 97.5% quantiles of ${name}, by chain. Over all draws they are ` +
      `${low}, ${middle} and ${high}.`,
    x: { label: "Last iteration used", range: extent(x), fixed: true },
    y: { label: name, range: widen(extent(...later), 0.12) },
    series: [...guides, ...lines],
  };
}

export const view: PanelView<Data, Choosing> = {
  title: "Running quantiles",
  wide: true,
  create: (frame) => (data) => {
    const { choice, iterations, quantities } = data;
    frame.controls(showMenu(frame, choice));
    frame.plot(
      quantities.map((each) => figure(each, iterations)),
      quantities.length > 1 ? 220 : 300,
    );
    frame.caption(
      "Each chain's quantiles of its draws so far. The level lines are those of all the draws.",
    );
  },
};
