/** The acceptance rate so far, and the scale that warm-up tunes to steer it. */
import type { ChainReport } from "../engine/description.ts";
import { optionSwitch } from "./choices.ts";
import { type Axis, chainLine, type Figure, type Rule, type Series } from "./figure.ts";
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
  ghost?: { label: string; histories: Data["histories"] };
}

export const compute: Compute<Data, Options> = (
  { reports, settings, acceptance },
  { options, ghost },
) => {
  const { warmup, draws } = settings;
  const histories = reports.map(({ history }) => history);
  const zooms = histories[0].scaleName !== "" && warmup > 0 && draws > warmup;
  const whole = zooms ? options.whole === true : undefined;
  const end = warmup + (whole === false ? warmup : draws);
  const behind = ghost && {
    label: ghost.label,
    histories: ghost.run.reports.map(({ history }) => history),
  };
  return { histories, acceptance, warmup, whole, end, ghost: behind };
};

function figures({ histories, acceptance, warmup, end, ghost }: Data): Figure[] {
  const [{ scaleName, target }] = histories;
  const lines = (key: "acceptance" | "scale"): Series[] => [
    ...(ghost?.histories ?? [])
      .filter((each) => key === "acceptance" || each.scaleName === scaleName)
      .map((each): Series => {
        const line = chainLine(0, each.iteration, each[key]);
        return { ...line, label: ghost?.label ?? "", ink: "muted", opacity: 0.6 };
      }),
    ...histories.map((each, i) => chainLine(i, each.iteration, each[key])),
  ];
  // The first few iterations can give any rate, and would leave a miss of the target too small to see.
  const later = lines("acceptance").map(({ x, y }) =>
    Array.from(y).filter((_, i) => x[i] > end / 50),
  );
  const top = target && target < 0.4 && extent(...later)[1] < 0.5 ? 0.5 : 1;
  const x: Axis = { label: "Iteration", range: [0, end], fixed: true };
  const shading: Rule[] =
    warmup > 0 ? [{ label: "Burn-in", axis: "x", at: 0, to: warmup, ink: "muted" }] : [];
  const aim: Rule[] = target
    ? [{ label: `Target, ${formatNumber(target)}`, axis: "y", at: target, ink: "truth" }]
    : [];
  const rates: Figure = {
    description: `Acceptance rate so far, by chain. After burn-in: ${acceptance.map(formatPercent).join(", ")}.`,
    x,
    y: { label: "Acceptance so far", range: [0, top], fixed: true },
    series: lines("acceptance"),
    rules: [...shading, ...aim],
  };
  if (!scaleName) return [rates];

  const [least, most] = extent(...lines("scale").map(({ y }) => y));
  const scales: Figure = {
    description: `The ${scaleName} over the run, by chain. It ends at ${finalScales(histories)}.`,
    x,
    y: {
      label: scaleName[0].toUpperCase() + scaleName.slice(1),
      range: [least / 1.1, most * 1.1],
      log: least > 0 && most > 20 * least,
    },
    series: lines("scale"),
    rules: shading,
  };
  return [scales, rates];
}

function finalScales(histories: Data["histories"]): string {
  return histories.map(({ scale }) => formatNumber(scale.at(-1) ?? Number.NaN)).join(", ");
}

export const view: PanelView<Data, Options> = {
  title: "Tuning and acceptance",
  ghosts: true,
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
