/** Walkers that start spread over the target, and how many cross each way between two bins. */
import { quantiles } from "../../engine/diagnostics.ts";
import type { Control } from "../../ui/control.ts";
import { clamp } from "../choices.ts";
import type { Figure, Pen, Series } from "../figure.ts";
import { formatCount, formatPercent, sentences } from "../format.ts";
import { write } from "../paint.ts";
import type { PanelView, Run, View } from "../panel.ts";
import { histogram } from "../reduce.ts";
import { stepAnimator } from "../walk/animate.ts";
import { crowdAxes, crowdOf, targetLine } from "./crowd.ts";

const MOST_STEPS = 40;
/** The width of the axis, in bins. */
const SPAN = 8;
const HEADROOM = 1.9;
const NAMES = ["A", "B"];
const INKS = [1, 2];
/** Crossings too few for a normal approximation. */
const FEW = 20;
const WIDEST_ARROW_PX = 14;

export async function compute(run: Run, view: View) {
  const steps = Math.min(MOST_STEPS, run.settings.warmup + run.settings.draws);
  const release = { from: "target", walkers: 20_000, steps } as const;
  const { target, history, moment } = await crowdOf(run, view, release);
  const [from, to] = target.range;
  const width = (to - from) / SPAN;
  const given = [view.options.bins]
    .flat()
    .filter((at) => typeof at === "number" && at >= from && at <= to);
  const [a, b] =
    given.length === 2 ? given.map(Number) : quantiles(run.model.engine, history[0], [0.4, 0.9]);
  // Bins that overlap would count a walker that stays put as traffic.
  const centres = [a, Math.abs(b - a) >= width ? b : a + (a < (from + to) / 2 ? width : -width)];
  const tallies = run.memo("traffic", [target.name, centres, width], () =>
    centres.map((centre, bin) => {
      const [here, there] = [centre, centres[1 - bin]].map(
        (middle) => (place: number) => place >= middle - width / 2 && place < middle + width / 2,
      );
      const crossing = (places: Float64Array, step: number): number =>
        places.reduce((sum, place, i) => sum + Number(there(place) && here(history[step][i])), 0);
      return {
        held: history.map((places) => places.reduce((sum, at) => sum + Number(here(at)), 0)),
        /** From this bin to the other, in steps 1, 2… */
        flows: history.slice(1).map(crossing),
      };
    }),
  );
  // A step's traffic is drawn over the crowd that it set out from.
  const before = Math.max(0, moment.iteration - 1);
  return {
    ...moment,
    target,
    width,
    walkers: history[0].length,
    bars: histogram([history[before]], target.range, 6 * SPAN),
    most: Math.max(1, ...tallies.flatMap(({ flows }) => flows)),
    bins: tallies.map(({ held, flows }, bin) => ({
      centre: centres[bin],
      held: held[before],
      flows: flows.slice(0, moment.iteration),
    })),
  };
}

type Data = Awaited<ReturnType<typeof compute>>;

/** An arch from each bin to the other, one inside the other, as thick as its traffic. */
function paintFlows(pen: Pen, data: Data, progress: number): void {
  const { context, area } = pen;
  const { bins, width, walkers, most } = data;
  const height = area.bottom - area.top;
  const tops = bins.map(({ held }) =>
    Math.max(pen.y(held / walkers / width), area.top + height / 2.5),
  );
  for (const [bin, { centre, held, flows }] of bins.entries()) {
    const [flow, ink, other] = [flows.at(-1), INKS[bin], bins[1 - bin].centre];
    write(pen, NAMES[bin], pen.x(centre), area.bottom - 20, { ink, bold: true });
    if (flow === undefined) continue;
    const isLeft = centre < other;
    const side = isLeft ? 1 : -1;
    const corner = isLeft ? area.left + 6 : area.right;
    const route = isLeft
      ? `${NAMES[bin]} → ${NAMES[1 - bin]}`
      : `${NAMES[1 - bin]} ← ${NAMES[bin]}`;
    write(pen, `${route}: ${formatCount(flow)}`, corner, area.top + 10, { ink, side, bold: true });
    write(pen, `of ${formatCount(held)}`, corner, area.top + 29, { ink, side });
    if (flow === 0) continue;

    const inwards = (bin ? 0.3 : -0.3) * width * side;
    const [start, end] = [pen.x(centre + inwards), pen.x(other - inwards)];
    const apex = area.top + 52 + 26 * bin;
    const thickness = Math.max(1, (WIDEST_ARROW_PX * flow) / most);
    const [foot, tip, head] = [tops[bin] - 2, tops[1 - bin] - 2, 5 + thickness / 2];
    const neck = tip - 1.4 * head;
    // The middle of a cubic is three quarters of the way to its control points.
    const control = (apex - (foot + neck) / 8) / 0.75;
    const length = Math.abs(end - start) + foot + neck - 2 * apex;
    context.strokeStyle = context.fillStyle = pen.colour(ink, 0.9);
    context.lineWidth = thickness;
    context.setLineDash(progress < 1 ? [progress * length, length] : []);
    context.beginPath();
    context.moveTo(start, foot);
    context.bezierCurveTo(start, control, end, control, end, neck);
    context.stroke();
    context.setLineDash([]);
    context.beginPath();
    for (const wing of [-1, 0, 1]) context.lineTo(end + wing * head, wing ? neck : tip);
    if (progress === 1) context.fill();
  }
}

function explain({ bins, iteration }: Data): string {
  if (iteration === 0) return "They start spread over it. Drag a bin by its dot.";
  const flows = bins.map(({ flows }) => flows[iteration - 1]);
  const [there, back] = bins.map(
    ({ held }, bin) =>
      `${formatCount(flows[bin])} of the ${formatCount(held)} in ${NAMES[bin]} ` +
      `(${formatPercent(flows[bin] / held)}) went to ${NAMES[1 - bin]}`,
  );
  // In balance, each crossing is as likely to be one way as the other.
  const chance = formatCount(2 * Math.sqrt(flows[0] + flows[1]));
  const gap = formatCount(Math.abs(flows[0] - flows[1]));
  const verdict = ` The gap is ${gap}; 19 times in 20, chance alone gives under ${chance}.`;
  return `In step ${iteration}, ${there}, and ${back}.${flows[0] + flows[1] < FEW ? "" : verdict}`;
}

function figures(data: Data, progress: number, onDrag: Figure["onDrag"]): Figure[] {
  const { target, bins, width, walkers, iteration, last, most } = data;
  const marks = bins.flatMap(({ centre, held }, bin): Series[] => {
    const style = { label: NAMES[bin], ink: INKS[bin], legend: false };
    const x = [centre - width / 2, centre + width / 2];
    return [
      { ...style, kind: "bars", size: 2, opacity: 0.2, x, y: [held / walkers / width] },
      { ...style, kind: "points", size: 8, grabbable: true, x: [centre], y: [0] },
    ];
  });
  const history = bins.flatMap(({ flows }, bin): Series[] => {
    const label = `${NAMES[bin]} → ${NAMES[1 - bin]}`;
    const line = { label, ink: INKS[bin], x: flows.map((_, i) => i + 1), y: flows };
    return [
      { ...line, kind: "line", dash: [] },
      { ...line, kind: "points", size: 3.5, legend: false },
    ];
  });
  return [
    {
      title: `${formatCount(walkers)} walkers · ${iteration ? `step ${iteration}` : "at the start"}`,
      description: `Walkers under their target, and two bins of ${target.name}. ${explain(data)}`,
      ...crowdAxes(target, HEADROOM),
      series: [
        {
          label: "walkers",
          kind: "bars",
          ink: 0,
          opacity: 0.12,
          size: 1,
          legend: false,
          ...data.bars,
        },
        { ...targetLine(target), legend: false },
        ...marks,
      ],
      margin: { size: 0, paint: (pen) => paintFlows(pen, data, progress) },
      onDrag,
    },
    {
      title: "The traffic in each step",
      description: `Walkers crossing, step by step: ${bins.map(({ flows }, bin) => `from ${NAMES[bin]}, ${flows.join(", ")}`).join("; ")}.`,
      x: { label: "step", range: [0, Math.max(5, last)], fixed: true },
      y: { label: "walkers crossing", range: [0, 1.3 * most] },
      series: history,
    },
  ];
}

export const view: PanelView<Data> = {
  title: "Traffic between two bins",
  wide: true,
  plays: true,
  crowd: true,
  create(frame) {
    const animate = stepAnimator(frame);
    return (data) => {
      const { target, bins, width } = data;
      const move = (bin: number, wanted: number, gesture?: string): void => {
        const centres = bins.map(({ centre }) => centre);
        const gap = wanted - centres[1 - bin];
        const apart =
          centres[1 - bin] + (gap < 0 ? -1 : 1) * Math.max(Math.abs(gap), 1.001 * width);
        centres[bin] = clamp(apart, ...target.range);
        frame.setOption("bins", centres, gesture);
      };
      const fields = bins.map(
        ({ centre }, bin): Control => ({
          kind: "number",
          name: `bin.${NAMES[bin]}`,
          label: `Bin ${NAMES[bin]}`,
          value: Number(centre.toFixed(clamp(2 - Math.floor(Math.log10(width)), 0, 20))),
          set: (value) => move(bin, value),
        }),
      );
      frame.controls([...frame.parameterMenu(target.name, target.names), ...fields]);
      const onDrag: Figure["onDrag"] = ({ x, hit }, gesture) =>
        move(NAMES.indexOf(hit.series), x, gesture);
      animate(data, (progress) => frame.plot(figures(data, progress, onDrag), 340));
      frame.caption(
        sentences(
          "The walkers are shaded, under their target.",
          explain(data),
          data.cut,
          target.doubt,
        ),
      );
    };
  },
};
