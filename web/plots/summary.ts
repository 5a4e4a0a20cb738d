/** The table of each quantity's posterior, and of how far its figures can be trusted. */
import type { Summary } from "../engine/types.ts";
import { ESS_LIMIT, RHAT_LIMIT } from "../engine/warnings.ts";
import {
  formatBeside,
  formatCount,
  formatEss,
  formatNumber,
  formatPercent,
  formatQuantile,
  formatRhat,
} from "./format.ts";
import type { Compute, PanelView } from "./panel.ts";

interface Options {
  /** Counted from 0, when there are more rows than fit on one. */
  page: number;
}

interface Row extends Summary {
  name: string;
  truth?: number;
  acceptance: number;
}

interface Data {
  rows: Row[];
  page: number;
  total: number;
  kept: number;
}

const PAGE_ROWS = 40;
const MARK = "⚠\ufe0e";

export const compute: Compute<Data, Options> = (run, { truth, options }) => {
  const { quantities } = run.model;
  const asked = Math.floor(Number(options.page));
  const page = asked >= 0 && asked * PAGE_ROWS < quantities.length ? asked : 0;
  const rows = quantities.slice(page * PAGE_ROWS, (page + 1) * PAGE_ROWS).map((name, i) => {
    const rates = run.reports.map(
      ({ acceptanceByParameter }) => acceptanceByParameter?.[page * PAGE_ROWS + i] ?? Number.NaN,
    );
    const acceptance = rates.reduce((a, b) => a + b) / rates.length;
    return { ...run.summary[name], name, truth: truth.get(name), acceptance };
  });
  const chains = run.draws[quantities[0]];
  return { rows, page, total: quantities.length, kept: chains.length * chains[0].length };
};

type Column = [heading: string, cell: (row: Row) => string];

const located = (heading: string, field: keyof Summary): Column => [
  heading,
  (row) => formatBeside(row[field], row.sd),
];

const marked = (text: string, isBad: boolean): string => (isBad ? `${MARK} ${text}` : text);

function columnsFor(rows: Row[]): Column[] {
  const columns: Column[] = [
    ["Quantity", ({ name }) => name],
    located("Mean", "mean"),
    located("SD", "sd"),
    ["2.5%", (row) => formatQuantile(row, row.q025)],
    ["Median", (row) => formatQuantile(row, row.q50)],
    ["97.5%", (row) => formatQuantile(row, row.q975)],
    ["MCSE", ({ mcse }) => formatNumber(mcse, 2)],
    ["Bulk ESS", ({ essBulk }) => marked(formatEss(essBulk), essBulk < ESS_LIMIT)],
    ["Tail ESS", ({ essTail }) => marked(formatEss(essTail), essTail < ESS_LIMIT)],
    ["R-hat", ({ rhat }) => marked(formatRhat(rhat), rhat > RHAT_LIMIT)],
  ];
  if (rows.some(({ truth }) => truth !== undefined)) {
    const cell = ({ truth, sd }: Row): string =>
      truth === undefined ? "" : formatBeside(truth, sd);
    columns.splice(1, 0, ["Truth", cell]);
  }
  if (rows.some(({ acceptance }) => acceptance >= 0)) {
    columns.push([
      "Accepted",
      ({ acceptance }) => (acceptance >= 0 ? formatPercent(acceptance) : ""),
    ]);
  }
  return columns;
}

export const view: PanelView<Data, Options> = {
  title: "Summary",
  wide: true,
  create:
    (frame) =>
    ({ rows, page, total, kept }) => {
      const columns = columnsFor(rows);
      const cells = rows.map((row) => columns.map(([, cell]) => cell(row)));
      const choices = Array.from({ length: Math.ceil(total / PAGE_ROWS) }, (_, i) => {
        const last = Math.min(total, (i + 1) * PAGE_ROWS);
        return [String(i), `${i * PAGE_ROWS + 1} to ${last}`] as const;
      });
      const set = (chosen: string): void => frame.setOption("page", Number(chosen));
      const menu = { kind: "menu", name: "page", label: "Rows", value: String(page) } as const;
      frame.controls(choices.length > 1 ? [{ ...menu, choices, set }] : []);
      frame.table(
        "Posterior summary",
        columns.map(([heading]) => heading),
        cells,
      );
      const key = ` ${MARK} marks an ESS under ${ESS_LIMIT} or an R-hat over ${RHAT_LIMIT}.`;
      const isMarked = cells.flat().some((cell) => cell.startsWith(MARK));
      frame.caption(
        `From all ${formatCount(kept)} draws kept after burn-in. MCSE is the Monte Carlo error ` +
          `of the mean.${isMarked ? key : ""}`,
      );
    },
};
