/** A thousand walkers released from one point: each a dot in their histogram, and some of their paths. */
import { clamp } from "../choices.ts";
import type { Figure, Series } from "../figure.ts";
import { formatCount, formatNumber, sentences } from "../format.ts";
import type { PanelView, Run, View } from "../panel.ts";
import { extent, histogram, widen } from "../reduce.ts";
import { stepAnimator } from "../walk/animate.ts";
import type { Pair } from "../walk/grid.ts";
import { joined } from "../walk/marks.ts";
import { crowdAxes, crowdOf, targetLine } from "./crowd.ts";

const MOST_STEPS = 200;
const BINS = 32;
const PATHS = 40;
const HEADROOM = 1.5;
/** Its multiples spread evenly between 0 and 1, so the dots fill a bar. */
const GOLDEN = (Math.sqrt(5) - 1) / 2;

export async function compute(run: Run, view: View) {
  const steps = Math.min(MOST_STEPS, run.settings.warmup + run.settings.draws);
  const crowd = await crowdOf(run, view, { from: "start", walkers: 1000, steps });
  const { history, moment } = crowd;
  const [[start]] = history;
  const { range } = crowd.target;
  const isOutside = start < range[0] || start > range[1];
  const target = {
    ...crowd.target,
    range: isOutside ? widen(extent(range, [start]), 0.04) : range,
  };
  const [before, now] = [Math.max(0, moment.iteration - 1), moment.iteration].map((step) => ({
    places: history[step],
    bars: histogram([history[step]], target.range, BINS),
  }));
  const past = history.slice(0, moment.iteration + 1);
  const paths = Array.from({ length: PATHS }, (_, i) =>
    past.map((places, step): Pair => [step, places[i]]),
  );
  return { ...moment, target, start, before, now, paths };
}

type Data = Awaited<ReturnType<typeof compute>>;

/** Each walker keeps its own share of the height of whichever bar it is in. */
function heights({ places, bars }: Data["now"], { range: [from, to], peak }: Data["target"]) {
  return places.map((place, i) => {
    const bar = bars.y[clamp(Math.floor((BINS * (place - from)) / (to - from)), 0, BINS - 1)];
    return ((0.5 + i * GOLDEN) % 1) * Math.min(bar, HEADROOM * peak);
  });
}

function figures(data: Data, progress: number): Figure[] {
  const { target, start, before, now, paths, iteration, last } = data;
  const share = progress * progress * (3 - 2 * progress);
  const between = (from: Float64Array, to: Float64Array): Float64Array =>
    to.map((end, i) => end + (1 - share) * (from[i] - end));
  const x = between(before.places, now.places);
  const y = between(heights(before, target), heights(now, target));
  const bars = { x: now.bars.x, y: between(before.bars.y, now.bars.y) };
  const one = { label: "one walker", ink: 1 } as const;
  const dot = { ...one, kind: "points", size: 6, legend: false } as const;
  const drawn = paths.map((path, i): Pair[] => [
    ...path.slice(0, -1),
    [Math.max(0, iteration - 1 + share), x[i]],
  ]);
  const count = `${formatCount(x.length)} walkers`;
  const when = iteration === 0 ? "at the start" : `after step ${iteration}`;
  const span = extent(now.places).map((end) => formatNumber(end));
  const crowd: Series[] = [
    { label: "walkers", kind: "bars", ink: 0, opacity: 0.1, size: 1, legend: false, ...bars },
    { label: "walkers", kind: "points", ink: 0, size: 2, opacity: 0.75, x, y },
    targetLine(target),
    ...joined(dot, [[[x[0], y[0]]]]),
  ];
  return [
    {
      title: `${count} · ${when}`,
      description: `${count}, released at ${target.name} = ${formatNumber(start)}, against the target. They run from ${span.join(" to ")} ${when}.`,
      ...crowdAxes(target, HEADROOM),
      series: crowd,
    },
    {
      title: `${PATHS} of their paths`,
      description: `The paths of ${PATHS} walkers over ${iteration} steps.`,
      x: { label: "step", range: [0, Math.max(5, last)], fixed: true },
      y: { label: target.name, range: target.range, fixed: true },
      series: [
        ...joined(
          { label: "walkers", kind: "line", ink: 0, size: 1, opacity: 0.3, legend: false },
          drawn.slice(1),
        ),
        ...joined({ ...one, kind: "line", size: 3, dash: [] }, [drawn[0]]),
        ...joined(dot, [drawn[0].slice(-1)]),
      ],
    },
  ];
}

export const view: PanelView<Data> = {
  title: "A crowd of walkers",
  wide: true,
  plays: true,
  crowd: true,
  create(frame) {
    const animate = stepAnimator(frame);
    return (data) => {
      const { name, names, peak, doubt, isExact } = data.target;
      const isTall = extent(data.now.bars.y)[1] > HEADROOM * peak;
      frame.controls(frame.parameterMenu(name, names));
      animate(data, (progress) => frame.plot(figures(data, progress), 320));
      frame.caption(
        sentences(
          "Each dot is a walker, standing in its bar of their histogram.",
          isTall && "A bar runs off the top.",
          data.cut,
          !isExact && doubt,
        ),
      );
    };
  },
};
