/** The classic table of the R package coda: two standard errors, intervals and Gelman-Rubin. */

import {
  type ClassicSummary,
  classicSummary,
  type GelmanRubin,
  gelmanRubin,
} from "../engine/diagnostics.ts";
import type { Summary } from "../engine/types.ts";
import { RHAT_APART } from "../engine/warnings.ts";
import {
  type Choice,
  type Choosing,
  chooseQuantities,
  eachQuantity,
  formatFactor,
  showMenu,
} from "./chain-panel.ts";
import { formatBeside, formatNumber, formatQuantile } from "./format.ts";
import { hasMultivariate } from "./gelman-rubin.ts";
import type { Compute, PanelView } from "./panel.ts";

type Options = Choosing & {
  /** Of the HPD interval. */
  probability: number;
};

type Row = { name: string } & Summary & ClassicSummary & GelmanRubin["factors"][number];

interface Data {
  choice: Choice;
  probability: number;
  chains: number;
  rows: Row[];
  multivariate?: number;
}

export const compute: Compute<Data, Options> = async (run, { options }) => {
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
};

function cells(row: Row, compared: boolean): string[] {
  const beside = (value: number): string => formatBeside(value, row.sd);
  const point = (value: number): string => formatQuantile(row, value);
  return [
    row.name,
    ...[row.mean, row.sd].map(beside),
    ...[row.naiveSe, row.timeSeriesSe].map((error) => formatNumber(error, 2)),
    ...(compared ? [row.estimate, row.upper].map(formatFactor) : []),
    ...[row.q025, row.q50, row.q975].map(point),
    `${point(row.hpdLower)} to ${point(row.hpdUpper)}`,
  ];
}

function caption({ rows, chains, multivariate }: Data): string {
  const ratio = (row: Row): number => row.timeSeriesSe / row.naiveSe || 0;
  const worst = rows.reduce((a, b) => (ratio(b) > ratio(a) ? b : a));
  return [
    "The naive SE treats the draws as independent; the time-series SE allows for autocorrelation.",
    ratio(worst) > 1.2 &&
      `For \`${worst.name}\` it is ${formatNumber(ratio(worst), 2)} times as large.`,
    chains > 1 &&
      rows.some(({ rhat }) => rhat > RHAT_APART) &&
      "Both look within each chain, so neither can be trusted while the chains disagree.",
    multivariate !== undefined &&
      `Multivariate Gelman-Rubin factor: ${formatFactor(multivariate)}.`,
  ]
    .filter(Boolean)
    .join(" ");
}

export const view: PanelView<Data, Options> = {
  title: "Standard errors and intervals",
  wide: true,
  create: (frame) => (data) => {
    const compared = data.chains > 1;
    const head = [
      ...["quantity", "mean", "sd", "naive SE", "time-series SE"],
      ...(compared ? ["Gelman-Rubin", "upper limit"] : []),
      ...["2.5%", "50%", "97.5%", `${Number((100 * data.probability).toFixed(2))}% HPD`],
    ];
    frame.controls(showMenu(frame, data.choice));
    frame.table(
      "Summary as coda gives it",
      head,
      data.rows.map((row) => cells(row, compared)),
    );
    frame.caption(caption(data));
  },
};
