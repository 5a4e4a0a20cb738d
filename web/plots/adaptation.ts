/** The acceptance rate so far, and the scale that warm-up tunes to steer it. */
import type { ChainReport } from "../engine/description.ts";
import { optionSwitch } from "./choices.ts";
import { type Axis, chainLine, type Figure, type Rule } from "./figure.ts";
import { formatNumber, formatPercent } from "./format.ts";
import type { Compute, PanelView } from "./panel.ts";
import { extent } from "./reduce.ts";

type Options = {
  /** Shows the whole run. Otherwise a tuned run is shown for twice its warm-up. */
  whole: boolean;
};

interface Data {
  histories: ChainReport["history"][];
  /** After warm-up. */
  acceptance: number[];
  warmup: number;
  /** The last iteration on show. */
  end: number;
  /** Undefined when there is nothing to choose. */
  whole?: boolean;
}

export const compute: Compute<Data, Options> = ({ reports, settings, acceptance }, { options }) => {
  const { warmup, draws } = settings;
  const histories = reports.map(({ history }) => history);
  const zooms = histories[0].scaleName !== "" && warmup > 0 && draws > warmup;
  const whole = zooms ? options.whole === true : undefined;
  return { histories, acceptance, warmup, whole, end: warmup + (whole === false ? warmup : draws) };
};

function figures({ histories, acceptance, warmup, end }: Data): Figure[] {
  const [{ scaleName, target }] = histories;
  const x: Axis = { label: "Iteration", range: [0, end], fixed: true };
  const shading: Rule[] =
    warmup > 0 ? [{ label: "Burn-in", axis: "x", at: 0, to: warmup, ink: "muted" }] : [];
  const aim: Rule[] = target
    ? [{ label: `Target, ${formatNumber(target)}`, axis: "y", at: target, ink: "truth" }]
    : [];
  const rates: Figure = {
    description: `Acceptance rate so far, by chain. After burn-in: ${acceptance.map(formatPercent).join(", ")}.`,
    x,
    y: { label: "Acceptance so far", range: [0, 1], fixed: true },
    series: histories.map((each, i) => chainLine(i, each.iteration, each.acceptance)),
    rules: [...shading, ...aim],
  };
  if (!scaleName) return [rates];

  const [least, most] = extent(...histories.map(({ scale }) => scale));
  const scales: Figure = {
    description: `The ${scaleName} over the run, by chain. It ends at ${finalScales(histories)}.`,
    x,
    y: {
      label: scaleName[0].toUpperCase() + scaleName.slice(1),
      range: [least / 1.1, most * 1.1],
      log: least > 0 && most > 20 * least,
    },
    series: histories.map((each, i) => chainLine(i, each.iteration, each.scale)),
    rules: shading,
  };
  return [scales, rates];
}

function finalScales(histories: Data["histories"]): string {
  return histories.map(({ scale }) => formatNumber(scale.at(-1) ?? Number.NaN)).join(", ");
}

export const view: PanelView<Data, Options> = {
  title: "Tuning and acceptance",
  wide: true,
  create: (frame) => (data) => {
    const { histories, acceptance, whole } = data;
    const [{ scaleName }] = histories;
    frame.controls(whole === undefined ? [] : [optionSwitch(frame, "whole", "Whole run", whole)]);
    frame.plot(figures(data), 230);
    const tuning = scaleName
      ? `The ${scaleName} ends at ${finalScales(histories)}.`
      : "Only the acceptance rate is shown, as this run tunes no single scale.";
    frame.caption(`${tuning} Accepted after burn-in: ${acceptance.map(formatPercent).join(", ")}.`);
  },
};
