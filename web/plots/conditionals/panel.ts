/** Gibbs on a plane: the line through the current point, the conditional on it, and the draw. */
import { chosenRange, clamp } from "../choices.ts";
import type { Figure, Pen, Series } from "../figure.ts";
import { formatCount, formatNumber, sentences } from "../format.ts";
import { widthOf, write } from "../paint.ts";
import type { PanelView, Run, View } from "../panel.ts";
import { stepAnimator } from "../walk/animate.ts";
import { planeControls } from "../walk/controls.ts";
import type { Pair } from "../walk/grid.ts";
import { joined } from "../walk/marks.ts";
import { shadeContours } from "../walk/picture.ts";
import { choosePlane, project } from "../walk/plane.ts";
import { findTarget } from "../walk/target.ts";
import { type Cut, cutsOf } from "./cuts.ts";
import { measureWorth, readWorth, theoryFigure } from "./theory.ts";

const TRAIL_STEPS = 20;
const MOST_DRAWS = 1500;
/** The shares of a move's time by which its line, its bell and its draw are complete. */
const PHASES = [0, 0.2, 0.55, 0.9];
/** A bell's height, as a share of the plot's shorter side. */
const BELL = 0.22;

export async function compute(run: Run, { options, playhead }: View) {
  const { model, settings, trace } = run;
  const plane = choosePlane(run, { x: options.x, y: options.y });
  const isOwn = run.sampler === "custom";
  if (run.sampler !== "gibbs" && !isOwn) {
    throw new Error("This shows Gibbs sampling. Choose that sampler.");
  }
  const definition = plane.find(({ isParameter }) => !isParameter);
  if (definition) throw new Error(`\`${definition.name}\` is a definition. Choose a parameter.`);
  const target = await findTarget(run, plane, false);
  const ranges = plane.map(
    ({ name }, axis) => chosenRange(options.ranges, name) ?? target.view[axis],
  );

  // A finished run shows its first steps after warm-up.
  const iteration = playhead ?? settings.warmup + Math.min(settings.draws, TRAIL_STEPS);
  const steps = await run.steps(iteration, TRAIL_STEPS);
  const latest = steps.pop();
  const end = run.keptBy(playhead === undefined ? undefined : playhead - 1);
  const start = project(run, plane, run.reports[0].start);
  const cuts = latest ? cutsOf(run, plane, latest, ranges) : [];
  const trail = steps.flatMap((step) => cutsOf(run, plane, step)).filter((cut) => cut.accepted);
  return {
    ...{ plane, target, ranges, iteration, cuts, isOwn },
    playing: playhead !== undefined,
    parameters: model.parameters,
    trail: [...trail.map(({ from }) => from), cuts[0]?.from ?? start],
    draws: plane.map(({ name }) => trace[name][0].slice(Math.max(0, end - MOST_DRAWS), end)),
    worth:
      options.theory === true && !isOwn && run.memo("worth", plane, () => measureWorth(run, plane)),
  };
}

type Data = Awaited<ReturnType<typeof compute>>;

/** How far a move's line, bell and draw have got, each from 0 to 1. */
function phasesOf(share: number): number[] {
  return PHASES.slice(1).map((end, i) => clamp((share - PHASES[i]) / (end - PHASES[i]), 0, 1));
}

/** Writes a bell's name, once everything else is drawn. */
type Label = (() => void) | undefined;

function paintCut(
  pen: Pen,
  { plane, target, parameters, isOwn }: Data,
  cut: Cut,
  share: number,
): Label {
  const { context, area } = pen;
  const { axis, bell, from, to } = cut;
  const [line, risen, drawn] = phasesOf(share);
  context.strokeStyle = pen.colour("proposal");
  context.fillStyle = pen.colour("proposal", 0.18);
  context.lineWidth = 2;
  if (axis === undefined && cut.isDraw && !isOwn) {
    // The conditional of a block is the whole hill.
    const colour: Pen["colour"] = (_, opacity = 1) => pen.colour("proposal", risen * opacity);
    shadeContours({ ...pen, colour }, { target });
  }
  if (axis === undefined || !bell) return undefined;

  // It stands upwards or to the right, unless there is no room.
  const full = BELL * Math.min(area.right - area.left, area.bottom - area.top);
  const base = axis ? pen.x(from[0]) : pen.y(from[1]);
  const room = axis ? area.right - base : base - area.top;
  const tall = (room < full + 20 ? -1 : 1) * (axis ? full : -full);
  const pixel = (at: number, height: number): Pair =>
    axis ? [base + tall * height, pen.y(at)] : [pen.x(at), base + tall * height];
  const stroke = (...points: Pair[]): void => {
    context.beginPath();
    for (const point of points) context.lineTo(...point);
    context.stroke();
  };
  const [x, y] = pixel(from[axis], 0);
  const reach = line * Math.max(area.right, area.bottom);
  stroke(...[-reach, reach].map((by): Pair => (axis ? [x, y + by] : [x + by, y])));
  if (risen === 0) return undefined;
  const { at, height } = bell;
  const curve = Array.from(at, (value, i) => pixel(value, risen * height[i]));
  stroke(pixel(at[0], 0), ...curve, pixel(at[at.length - 1], 0));
  context.fill();
  if (drawn > 0) {
    context.setLineDash([3, 3]);
    stroke(pixel(to[axis], 0), pixel(to[axis], height[at.findIndex((each) => each >= to[axis])]));
    context.setLineDash([]);
  }
  const [drawnName, other] = [axis, 1 - axis].map((each) => pen.written(plane[each].name));
  const name = `${drawnName} given ${parameters.length > 2 ? "the rest" : other}`;
  const [left, top] = pixel(at[height.indexOf(1)], risen + 0.15);
  const side = axis && Math.sign(tall);
  // With no room beside an upright bell, its name goes above it.
  const beside = side > 0 ? area.right - base - 1.15 * full : base - 1.15 * full - area.left;
  const isCramped = side !== 0 && widthOf(pen, name, true) > beside;
  const [nameX, nameY] = isCramped ? [base + 4 * side, pen.y(at[at.length - 1]) - 10] : [left, top];
  return () => write(pen, name, nameX, nameY, { ink: "proposal", side, bold: true });
}

function narrate({ cuts, plane, iteration, isOwn }: Data): string {
  const moves = cuts.map(({ parameters, axis, to, isDraw, accepted }) => {
    const names =
      parameters.length > 4 ? `${parameters.length} parameters` : `\`${parameters.join("`, `")}\``;
    if (!isDraw) return `propose a step in ${names}: ${accepted ? "accepted" : "rejected"}`;
    if (axis === undefined || parameters.length > 1) {
      return isOwn ? `draw ${names}` : `draw ${names} together`;
    }
    return `draw \`${plane[axis].name}\` = ${plane[axis].whole ? to[axis] : formatNumber(to[axis])}`;
  });
  return iteration
    ? `Iteration ${formatCount(iteration)}: ${moves.join(", then ") || "nothing here moves"}.`
    : "At the start.";
}

function hill(data: Data, progress: number): Figure {
  const { plane, ranges, cuts, draws } = data;
  const shares = cuts.map((_, i) => clamp(progress * cuts.length - i, 0, 1));
  const path = data.trail.slice(-1);
  const refused: Pair[][] = [];
  for (const [i, { from, to, accepted }] of cuts.entries()) {
    const drawn = phasesOf(shares[i])[2];
    const tip = from.map((start, axis) => start + drawn * (to[axis] - start)) as Pair;
    if (drawn > 0 && accepted) path.push(tip);
    else if (drawn > 0) refused.push([from, tip]);
  }
  const [x, y] = plane.map(({ name, whole }, axis) => ({
    label: name,
    range: ranges[axis],
    whole,
  }));
  const quiet = { kind: "line", legend: false } as const;
  const rejected = { label: "rejected", ink: "rejected" } as const;
  let labels: Label[] = [];
  const series: Series[] = [
    {
      label: "draws",
      kind: "points",
      ink: 0,
      size: draws[0].length < 100 ? 3.5 : 1.5,
      opacity: data.playing ? 0.45 : 0.15,
      legend: false,
      x: draws[0],
      y: draws[1],
    },
    ...joined({ ...quiet, label: "earlier steps", ink: "data", size: 1.5, opacity: 0.8 }, [
      data.trail,
    ]),
    ...joined({ ...quiet, label: "this step", ink: "data", size: 3.5 }, [path]),
    ...joined({ ...quiet, ...rejected, size: 2.5, dash: [4, 3] }, refused),
    ...joined(
      { ...rejected, kind: "points", size: 6, marker: "cross" },
      refused.map(([, tip]) => [tip]),
    ),
    ...joined({ ...quiet, label: "current point", kind: "points", ink: "data", size: 6 }, [
      path.slice(-1),
    ]),
  ];
  return {
    title: data.worth ? "The latest steps" : undefined,
    description: `${data.isOwn ? "Your step" : "Gibbs sampling"} on the ${data.target.contours.length > 0 ? "contours" : "plane"} of ${x.label} and ${y.label}. ${narrate(data).replaceAll("`", "")}`,
    x,
    y,
    // Alone in a wide panel, equal scales would leave the hill small.
    equalScale: !!data.worth && ranges[0][1] - ranges[0][0] === ranges[1][1] - ranges[1][0],
    series,
    backdrop(pen) {
      shadeContours(pen, data);
      labels = cuts.map((cut, i) => {
        // A cut fades once the next is under way, and leaves a finished run to its staircase.
        const isLatest = !cuts.some(({ bell }, later) => later > i && bell && shares[later] > 0);
        pen.context.globalAlpha = isLatest ? 1 : 0.4;
        const isShown = shares[i] > 0 && (isLatest || data.playing);
        return isShown ? paintCut(pen, data, cut, shares[i]) : undefined;
      });
    },
    margin: { size: 0, paint: () => labels.map((label) => label?.()) },
  };
}

export const view: PanelView<Data> = {
  title: "Cuts through the hill",
  wide: true,
  plays: true,
  create(frame) {
    const animate = stepAnimator(frame, Infinity);
    return (data) => {
      const { plane, parameters, worth } = data;
      const menus = planeControls(frame, plane, parameters).filter(({ kind }) => kind === "menu");
      frame.controls(menus);
      const theory = worth ? [theoryFigure(worth)] : [];
      animate(data, (progress) => frame.plot([hill(data, progress), ...theory], worth ? 330 : 400));
      frame.caption(
        sentences(
          data.playing && narrate(data),
          worth && readWorth(worth),
          data.isOwn &&
            data.cuts.some(({ bell }) => bell) &&
            "A bell is the true conditional, whatever your step drew from.",
          parameters.length > 2 &&
            `A bell holds every other parameter still; the ${data.target.contours.length > 0 ? "hill averages" : "dots range"} over them.`,
          worth === undefined && "The theory is for a normal hill in two parameters, unthinned.",
        ),
      );
    };
  },
};
