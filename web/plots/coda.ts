/** The classic table of the R package coda: two standard errors, intervals and Gelman-Rubin. */
import { classicSummary, gelmanRubin } from "../engine/diagnostics.ts";
import { RHAT_APART } from "../engine/warnings.ts";
import { type Choosing, chooseQuantities, eachQuantity, showMenu } from "./chain-panel.ts";
import { formatBeside, formatFactor, formatNumber, formatQuantile, sentences } from "./format.ts";
import { hasMultivariate } from "./gelman-rubin.ts";
import type { Column, PanelView, Run, View } from "./panel.ts";

type Options = Choosing & {
  /** Of the HPD interval. */
  probability: number;
};

export async function compute(run: Run, { options }: View<Options>) {
  const { engine, parameters } = run.model;
  const choice = chooseQuantities(run, options, 24);
  const asked = Number(options.probability);
  const probability = asked > 0 && asked < 1 ? asked : 0.95;
  const rows = await eachQuantity(run, choice.names, (chains, name) => ({
    ...run.summary[name],
    ...classicSummary(engine, chains, probability),
    ...gelmanRubin(engine, [chains]).factors[0],
  }));
  const all = parameters.map((name) => run.draws[name]);
  const multivariate = hasMultivariate(run) ? gelmanRubin(engine, all).multivariate : undefined;
  return { choice, probability, chains: run.settings.chains, rows, multivariate };
}

type Data = Awaited<ReturnType<typeof compute>>;
type Row = Data["rows"][number];

function columns({ chains, probability }: Data): (Column<Row> | false)[] {
  const interval = (row: Row): string =>
    [row.hpdLower, row.hpdUpper].map((end) => formatQuantile(row, end)).join(" to ");
  return [
    ["quantity", ({ name }) => name],
    ["mean", ({ mean, sd }) => formatBeside(mean, sd)],
    ["sd", ({ sd }) => formatBeside(sd, sd)],
    ["naive SE", ({ naiveSe }) => formatNumber(naiveSe, 2)],
    ["time-series SE", ({ timeSeriesSe }) => formatNumber(timeSeriesSe, 2)],
    chains > 1 && ["Gelman-Rubin", ({ estimate }) => formatFactor(estimate)],
    chains > 1 && ["upper limit", ({ upper }) => formatFactor(upper)],
    ["2.5%", (row) => formatQuantile(row, row.q025)],
    ["50%", (row) => formatQuantile(row, row.q50)],
    ["97.5%", (row) => formatQuantile(row, row.q975)],
    [`${Number((100 * probability).toFixed(2))}% HPD`, interval],
  ];
}

function caption({ rows, chains, multivariate }: Data): string {
  const ratio = (row: Row): number => row.timeSeriesSe / row.naiveSe || 0;
  const worst = rows.reduce((a, b) => (ratio(b) > ratio(a) ? b : a));
  return sentences(
    "The naive SE treats the draws as independent; the time-series SE allows for autocorrelation.",
    ratio(worst) > 1.2 &&
      `For \`${worst.name}\` it is ${formatNumber(ratio(worst), 2)} times as large.`,
    chains > 1 &&
      rows.some(({ rhat }) => rhat > RHAT_APART) &&
      "Both look within each chain, so neither can be trusted while the chains disagree.",
    multivariate !== undefined &&
      `Multivariate Gelman-Rubin factor: ${formatFactor(multivariate)}.`,
  );
}

export const view: PanelView<Data, Options> = {
  title: "Standard errors and intervals",
  wide: true,
  create: (frame) => (data) => {
    frame.controls(showMenu(frame, data.choice));
    frame.table("Summary as coda gives it", data.rows, columns(data));
    frame.caption(caption(data));
  },
};
