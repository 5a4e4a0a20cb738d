/** Rank histograms (Vehtari et al. 2021): where each chain's draws rank among all the draws. */
import { pooled, ranks } from "../engine/diagnostics.ts";
import {
  type Choice,
  type Choosing,
  chainLength,
  chainLine,
  chooseQuantities,
  eachQuantity,
  formatFactor,
  showMenu,
} from "./chain-panel.ts";
import type { Figure } from "./figure.ts";
import type { Compute, PanelView } from "./panel.ts";
import { extent, histogram } from "./reduce.ts";

interface RankHistograms {
  name: string;
  rhat: number;
  /** For each chain, the percentage of its draws in each bin. */
  shares: Float64Array[];
}

interface Data {
  choice: Choice;
  /** A lone chain's ranks are even whatever it does, so its two halves are compared. */
  halves: boolean;
  quantities: RankHistograms[];
}

const BINS = 20;
const EVEN_SHARE = 100 / BINS;

export const compute: Compute<Data, Choosing> = async (run, { options }) => {
  const choice = chooseQuantities(run, options, 6);
  const halves = run.settings.chains === 1;
  const parts = halves ? 2 : run.settings.chains;
  const length = halves ? Math.floor(chainLength(run) / 2) : chainLength(run);
  const count = parts * length;
  const quantities = await eachQuantity(run, choice.names, (chains, name) => {
    const all = ranks(run.model.engine, pooled(chains).subarray(0, count));
    const shares = Array.from({ length: parts }, (_, i) => {
      const { y } = histogram(
        [all.subarray(i * length, (i + 1) * length)],
        [0.5, count + 0.5],
        BINS,
      );
      return y.map((density) => density * count * EVEN_SHARE);
    });
    return { shares, rhat: run.summary[name].rhat };
  });
  return { choice, halves, quantities };
};

function figure({ name, rhat, shares }: RankHistograms, halves: boolean): Figure {
  // Each bin is a flat step, with a point at both of its ends.
  const x = Array.from({ length: 2 * BINS }, (_, i) => Math.ceil(i / 2) * EVEN_SHARE);
  const [least, most] = extent(...shares);
  return {
    title: `${name} · R-hat ${formatFactor(rhat)}`,
    description:
      `Rank histograms of ${name}: a bin holds from ${least.toFixed(1)}% to ${most.toFixed(1)}% ` +
      `of ${halves ? "a half's" : "a chain's"} draws, where an even spread gives ${EVEN_SHARE}%.`,
    x: { label: "Rank among all draws (%)", range: [0, 100], fixed: true },
    y: { label: "% of draws", range: [0, Math.max(2 * EVEN_SHARE, 1.05 * most)] },
    series: shares.map((share, i) => {
      const line = chainLine(
        i,
        x,
        x.map((_, point) => share[point >> 1]),
      );
      return halves ? { ...line, label: i ? "Second half" : "First half" } : line;
    }),
    rules: [{ label: "Even spread", axis: "y", at: EVEN_SHARE, ink: "muted" }],
  };
}

export const view: PanelView<Data, Choosing> = {
  title: "Rank histograms",
  wide: true,
  create:
    (frame) =>
    ({ choice, halves, quantities }) => {
      frame.controls(showMenu(frame, choice));
      frame.plot(quantities.map((each) => figure(each, halves)));
      frame.caption(
        `When the ${halves ? "halves" : "chains"} agree, their lines lie together. A slope means that ` +
          "one sits higher than the rest; a hump or a bowl, that it is narrower or wider.",
      );
    },
};
