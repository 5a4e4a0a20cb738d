/** How alike each chain's draws are at each lag, and what thinning them further would change. */
import { autocorrelation, summarizeChains } from "../engine/diagnostics.ts";
import { RHAT_APART } from "../engine/warnings.ts";
import type { Control } from "../ui/control.ts";
import { type Choosing, chooseQuantities, eachQuantity, showMenu, thinned } from "./chain-panel.ts";
import { chooseCount } from "./choices.ts";
import { chainLine, type Figure } from "./figure.ts";
import { formatCount, formatEss, formatNumber } from "./format.ts";
import type { Frame, PanelView, Run, View } from "./panel.ts";
import { extent, linspace } from "./reduce.ts";

type Options = Choosing & {
  lags: number;
  /** On top of the run's own thinning. */
  thin: number;
};

const MOST = { lags: 1000, thin: 1000 };

export async function compute(run: Run, { options }: View<Options>) {
  const { engine } = run.model;
  const choice = chooseQuantities(run, options, 6);
  const lags = chooseCount(options.lags, 50, [1, MOST.lags]);
  const thin = chooseCount(options.thin, 1, [1, MOST.thin]);
  const correlograms = await eachQuantity(run, choice.names, (draws, name) => {
    const kept = draws.map((chain) => thinned(chain, thin));
    // The bulk ESS of the run's draws, and of those left by the extra thinning.
    const ess = run.summary[name].essBulk;
    const thinnedEss = thin > 1 ? summarizeChains(engine, kept).essBulk : ess;
    const isApart = draws.length > 1 && run.summary[name].rhat > RHAT_APART;
    const chains = kept.map((chain) => autocorrelation(engine, chain, lags));
    return { chains, ess, thinnedEss, isApart };
  });
  const { chains } = run.settings;
  const draws = chains * run.chainLength;
  const thinnedDraws = chains * Math.ceil(run.chainLength / thin);
  const iterationsPerLag = thin * run.settings.thin;
  return { choice, lags, thin, iterationsPerLag, draws, thinnedDraws, correlograms };
}

type Data = Awaited<ReturnType<typeof compute>>;

function figure({ name, chains, thinnedEss }: Data["correlograms"][number], data: Data): Figure {
  const { lags, iterationsPerLag } = data;
  const x = linspace([0, lags], lags + 1);
  const atLag = (lag: number): string =>
    chains.map((each) => formatNumber(each[lag], 2)).join(", ");
  const stuck = chains.some(([first]) => Number.isNaN(first));
  const lowest = Math.min(-0.2, Math.floor(5 * extent(...chains)[0]) / 5);
  return {
    title: `${name} · ${stuck ? "a chain never moves" : `ESS ${formatEss(thinnedEss)}`}`,
    description: `Autocorrelation of ${name}, by chain: ${atLag(1)} at lag 1; ${atLag(lags)} at lag ${lags}.`,
    x: {
      label: iterationsPerLag > 1 ? `Lag (× ${formatCount(iterationsPerLag)} iterations)` : "Lag",
      range: [0, lags],
      fixed: true,
    },
    y: { label: "Correlation", range: [lowest, 1], fixed: true },
    series: chains.map((y, i) => ({
      ...chainLine(i, x, y),
      kind: chains.length > 1 ? "line" : "area",
    })),
    rules: [{ label: "Independent draws", axis: "y", at: 0, ink: "muted" }],
  };
}

function caption({ thin, draws, thinnedDraws, correlograms }: Data): string {
  if (correlograms.some(({ isApart }) => isApart)) {
    return "Each curve looks within one chain. It can't show that the chains disagree, as these do.";
  }
  if (thin === 1) return "The sooner a curve reaches 0, the more each draw is worth.";
  const { name, ess, thinnedEss } = correlograms.reduce((a, b) => (b.ess < a.ess ? b : a));
  return (
    `Keeping 1 draw in ${formatCount(thin)} leaves ${formatCount(thinnedDraws)} of ` +
    `${formatCount(draws)}. The ESS of \`${name}\` goes from ${formatEss(ess)} to ` +
    `${formatEss(thinnedEss)}.`
  );
}

function slider(frame: Frame<Options>, data: Data, name: "lags" | "thin", label: string): Control {
  const set = (value: number, gesture?: string): void => frame.setOption(name, value, gesture);
  const track = name === "lags" ? { min: 10, max: MOST.lags } : { min: 1, max: 200 };
  const scale = { ...track, log: true, integer: true, least: 1, most: MOST[name] };
  // The run has a control called "thin" of its own.
  return {
    kind: "slider",
    name: `autocorrelation.${name}`,
    label,
    value: data[name],
    ...scale,
    set,
  };
}

export const view: PanelView<Data, Options> = {
  title: "Autocorrelation",
  wide: true,
  create: (frame) => (data) => {
    frame.controls([
      ...showMenu(frame, data.choice),
      slider(frame, data, "thin", "Extra thinning"),
      slider(frame, data, "lags", "Lags"),
    ]);
    frame.plot(data.correlograms.map((each) => figure(each, data)));
    frame.caption(caption(data));
  },
};
