/** Walkers that reached one spot from the left and from the right, and where each group goes next. */
import { quantiles } from "../../engine/diagnostics.ts";
import { clamp } from "../choices.ts";
import type { Figure } from "../figure.ts";
import { formatCount, formatNumber, formatPercent, sentences } from "../format.ts";
import type { PanelView, Run, View } from "../panel.ts";
import { extent, histogram } from "../reduce.ts";
import { crowdOf } from "./crowd.ts";

const BINS = 32;
const SIDES = ["from the left", "from the right"];

export async function compute(run: Run, view: View) {
  const release = { from: "target", walkers: 20_000, steps: 30 } as const;
  const { target, history } = await crowdOf(run, view, release);
  const [from, to] = target.range;
  const width = (to - from) / BINS;
  const binOf = (place: number): number => Math.floor((place - from) / width);
  const { at } = view.options;
  const isUsable = typeof at === "number" && at >= from && at <= to;
  const [place] = isUsable ? [at] : quantiles(run.model.engine, history[0], [0.5]);
  const spot = clamp(binOf(place), 0, BINS - 1);

  const groups = SIDES.map(() => ({ earlier: [] as number[], later: [] as number[], stayed: 0 }));
  for (let step = 1; step + 1 < history.length; step++) {
    const [earlier, now, later] = history.slice(step - 1);
    for (let i = 0; i < now.length; i++) {
      if (binOf(now[i]) !== spot || binOf(earlier[i]) === spot) continue;
      const group = groups[Number(earlier[i] > now[i])];
      group.earlier.push(earlier[i]);
      group.later.push(later[i]);
      group.stayed += Number(binOf(later[i]) === spot);
    }
  }
  return {
    target,
    place,
    steps: history.length - 2,
    spot: [from + spot * width, from + (spot + 1) * width],
    groups: groups.map(({ earlier, later, stayed }) => ({
      count: later.length,
      stayed,
      bars: [earlier, later].map((places) => histogram([places], target.range, BINS)),
    })),
  };
}

type Data = Awaited<ReturnType<typeof compute>>;

export const view: PanelView<Data> = {
  title: "Two ways to the same spot",
  wide: true,
  crowd: true,
  create: (frame) => (data) => {
    const { target, place, spot, steps, groups } = data;
    const { name, names, range, doubt } = target;
    const [left, right] = groups;
    const shares = groups.map(({ stayed, count }) => formatPercent(stayed / count));
    const caption = sentences(
      `Over ${steps} steps, ${formatCount(left.count)} walkers arrived from the left, and`,
      `${formatCount(right.count)} from the right. Of those, ${shares.join(" and ")} were still`,
      "there a step later.",
      names.length > 1 &&
        "The groups may differ in the other parameters, and so go on differently.",
      doubt,
    );
    const set = (at: number, gesture?: string): void => frame.setOption("at", at, gesture);
    const [min, max] = range;
    const value = Number(place.toPrecision(6));
    frame.controls([
      ...frame.parameterMenu(name, names),
      { kind: "slider", name: "spot", label: "Spot", value, min, max, least: min, most: max, set },
    ]);
    const top = 1.15 * extent(...groups.map(({ bars }) => bars[0].y))[1] || 1;
    const figures = ["Where they were a step earlier", "Where they are a step later"].map(
      (title, when): Figure => ({
        title,
        description: `${title}, for walkers at ${name} = ${formatNumber(place)}. ${caption}`,
        x: { label: name, range, fixed: true },
        y: { label: "density", range: [0, top] },
        series: groups.map(({ bars }, side) => ({
          label: SIDES[side],
          kind: "bars",
          ink: side + 1,
          size: 2,
          opacity: 0.2,
          ...bars[when],
        })),
        rules: [{ label: "the spot", axis: "x", at: spot[0], to: spot[1], ink: "muted" }],
      }),
    );
    frame.plot(figures, 280);
    frame.caption(caption);
  },
};
