/** A moment of a trajectory, seen from above on the surface, and from the side as its energies. */

import { clamp, spreadIndices } from "../choices.ts";
import type { Figure, Ink, Pen, Series } from "../figure.ts";
import { formatNumber, sentences } from "../format.ts";
import { write } from "../paint.ts";
import type { Pair } from "../walk/grid.ts";
import { joined } from "../walk/marks.ts";
import { planeAxes } from "../walk/picture.ts";
import {
  BALL_RADIUS,
  labeller,
  paintArrow,
  paintBall,
  paintSurface,
  pixelOf,
  towards,
} from "./paint.ts";
import { type Leap, type Moment, type Roll, total } from "./roll.ts";

/** The length of a typical momentum's arrow, and of the longest, in px. */
const ARROW = 55;
const LONGEST_ARROW = 130;
/** The energy axis, in units of the total at the start. */
const HEADROOM = 1.6;
/** Past this many leapfrog points, their dots would only thicken the line. */
const MOST_DOTS = 130;

const DOUBLING_INKS = ["exact", "likelihood", "proposal", "prior"] as const;

type Point = Moment["whole"][number];

const inkOf = (stretch: number, isDropped: boolean): Ink =>
  isDropped ? "muted" : DOUBLING_INKS[stretch % DOUBLING_INKS.length];

/** The path as far as it is made, with neighbouring doublings in different inks. */
function pathSeries(roll: Roll, { stretches }: Moment, place: (point: Point) => Pair): Series[] {
  return stretches.flatMap(({ points, isDropped }, i) => {
    const whole = roll.hasMomenta ? "leapfrog path" : "path of gradients";
    const label = roll.doublings.length > 0 ? `doubling ${i + 1}` : whole;
    const style = { label, ink: inkOf(i, isDropped), legend: false };
    const dots = points.slice(0, roll.leaps.length > MOST_DOTS ? 0 : undefined);
    return [
      ...joined({ ...style, kind: "line", size: 2.5, dash: isDropped ? [4, 4] : [] }, [
        points.map(place),
      ]),
      ...joined({ ...style, kind: "points", size: 3 }, [
        dots.filter(({ index }) => index % 1 === 0).map(place),
      ]),
    ];
  });
}

/** Once NUTS has stopped, the ball goes to the point that it picked. */
function ballOf(roll: Roll, { ball, isOver }: Moment): Moment["ball"] & { ink: Ink } {
  const { leaps, picked, order, doublings, accepted } = roll;
  if (!isOver) return { ...ball, ink: "proposal" };
  if (doublings.length === 0) return { ...ball, ink: accepted ? "accepted" : "rejected" };
  return { ...leaps[picked], time: picked - order[0], ink: "accepted" };
}

function angleOf({ x, y }: Pen, { heading }: Leap, way: number): number {
  return Math.atan2(way * heading[1] * (y(1) - y(0)), way * heading[0] * (x(1) - x(0)));
}

function paintAbove(pen: Pen, roll: Roll, moment: Moment): void {
  const { leaps, order, doublings, uTurn, dimension, accepted, divergent } = roll;
  const { isOver, whole, stretches, way } = moment;
  const ball = ballOf(roll, moment);
  const centre = pixelOf(pen, ball.at);
  const taken = [
    ...spreadIndices(whole.length, MOST_DOTS).map((i) => pixelOf(pen, whole[i].at)),
    ...[0, 1, 2, 3, 4, 5].map((angle) => towards(centre, angle, BALL_RADIUS)),
  ];
  const name = labeller(pen, taken);
  /** Returns its tip. */
  const arrow = (leap: Leap, sign: number, ink: Ink): Pair => {
    const [from, angle] = [pixelOf(pen, leap.at), angleOf(pen, leap, sign)];
    const length =
      BALL_RADIUS + Math.min(LONGEST_ARROW, ARROW * Math.sqrt((2 * leap.kinetic) / dimension));
    paintArrow(pen, from, angle, length, ink);
    taken.push(...[0.25, 0.5, 0.75, 1].map((share) => towards(from, angle, share * length)));
    return towards(from, angle, length);
  };

  const isPicked = isOver && doublings.length > 0;
  if (isPicked && uTurn) {
    // The end that heads most towards the other is the one that has turned.
    const [early, late] = uTurn.map((index) => leaps[index]);
    const [first, second] = [early, late].map(({ heading }) =>
      heading.reduce((sum, speed, k) => sum + speed * (late.at[k] - early.at[k]), 0),
    );
    const tips = [arrow(early, -1, "rejected"), arrow(late, 1, "rejected")];
    name("U-turn", tips[Number(second < first)], 12, "rejected");
  }
  if (roll.hasMomenta && !isPicked && !(isOver && divergent))
    name("momentum", arrow(ball, way, "proposal"), 12, "proposal");
  paintBall(pen, centre, ball.ink);
  for (const [i, { points, length, isDropped }] of stretches.entries()) {
    const [before, after] = [points[(points.length - 1) >> 1], points[points.length >> 1]];
    const middle = pixelOf(pen, before.at.map((value, k) => (value + after.at[k]) / 2) as Pair);
    if (doublings.length > 0) name(`+${length}`, middle, 12, inkOf(i, isDropped));
  }
  const verdict = isPicked ? "picked" : divergent ? "diverged" : accepted ? "accepted" : "rejected";
  if (isOver) name(verdict, centre, BALL_RADIUS + 6, ball.ink);
  if (whole.length > 0) name("start", pixelOf(pen, leaps[order[0]].at), 14, "text");
}

export function surfaceFigure(roll: Roll, moment: Moment, story: string): Figure {
  const { scene, leaps, order, uTurn, playhead } = roll;
  const [[xs], [ys]] = scene.cloud;
  const [from, to] = [leaps[order[0]], ballOf(roll, moment)].map(({ at }) =>
    at.map((value) => formatNumber(value)).join(", "),
  );
  const plain = { legend: false, dash: [] };
  return {
    title: "From above",
    description: sentences(`A ball that started at (${from}) is at (${to}).`, story),
    ...planeAxes(scene),
    equalScale: scene.isBare && scene.fixed.every(Boolean),
    series: [
      ...(playhead
        ? [
            {
              ...plain,
              label: "draws",
              kind: "points",
              ink: 0,
              x: xs,
              y: ys,
              size: xs.length < 100 ? 3.5 : 2,
              opacity: 0.7,
            } as const,
          ]
        : []),
      ...joined(
        { ...plain, label: "U-turn", kind: "line", ink: "rejected", size: 1.5, dash: [6, 4] },
        [moment.isOver && uTurn ? uTurn.map((index) => leaps[index].at) : []],
      ),
      ...pathSeries(roll, moment, ({ at }) => at),
      ...joined(
        { ...plain, label: "start", kind: "points", ink: "exact", size: 7, marker: "ring" },
        [[leaps[order[0]].at]],
      ),
    ],
    backdrop: (pen) => paintSurface(pen, roll.terraces),
    margin: { size: 0, paint: (pen) => paintAbove(pen, roll, moment) },
  };
}

export function energyFigure(roll: Roll, moment: Moment): Figure {
  const { leaps, order } = roll;
  const first = total(leaps[order[0]]);
  const top = HEADROOM * first;
  const ball = ballOf(roll, moment);
  const error = total(ball) - first;
  const signed =
    (error > 0 ? "+" : "") +
    (Math.abs(error) < 10 ? error.toFixed(Math.abs(error) < 0.1 ? 3 : 2) : formatNumber(error));
  // A canvas drops a line that goes too far, and a lost ball's energy is infinite.
  const shown = (energy: number): number =>
    Math.min(Number.isNaN(energy) ? Infinity : energy, 50 * top);
  const x = moment.whole.map(({ time }) => time);
  const y = moment.whole.map(({ potential }) => shown(potential));
  const upper = moment.whole.map((leap) => shown(total(leap)));
  const [from, to] = [-order[0], Math.max(1, leaps.length - 1) - order[0]];
  const paint = (pen: Pen): void => {
    const at = (time: number, energy: number): Pair => pixelOf(pen, [time, shown(energy)]);
    const [floor, height, ceiling] = [0, ball.potential, total(ball)].map((energy) =>
      at(ball.time, energy),
    );
    const side = ball.time > (from + to) / 2 ? -1 : 1;
    for (const [low, high, ink, name, energy] of [
      [floor, height, "posterior", "potential", ball.potential],
      [height, ceiling, "proposal", "kinetic", ball.kinetic],
    ] as const) {
      pen.context.fillStyle = pen.colour(ink);
      pen.context.fillRect(low[0] - 6, high[1], 12, low[1] - high[1]);
      const row = low === floor ? 18 : 0;
      const middle = clamp(
        (low[1] + high[1]) / 2,
        pen.area.top + 10 + row,
        pen.area.bottom - 28 + row,
      );
      const words = `${name} ${energy < 100 ? energy.toFixed(1) : formatNumber(energy, 2)}`;
      write(pen, words, low[0] + side * (BALL_RADIUS + 4), middle, { ink, side, bold: true });
    }
    paintBall(pen, height, ball.ink);
    const [left, level] = at(side < 0 ? from : to, first);
    write(pen, "total", left - 4 * side, level - 14, { side: -side, bold: true });
  };
  return {
    title: `Energy · error ${signed.replace("-", "−")}`,
    description:
      `The ball's potential energy is ${formatNumber(ball.potential)} and its kinetic energy ` +
      `${formatNumber(ball.kinetic)}. Their total began at ${formatNumber(first)}.`,
    x: { label: "leapfrog step", range: [from, to], fixed: true },
    y: { label: "energy", range: [0, top], fixed: true },
    series: [
      { label: "potential", kind: "area", ink: "posterior", x, y, opacity: 0.3, legend: false },
      { label: "kinetic", kind: "band", ink: "proposal", x, y, upper, legend: false },
      {
        label: "total at the start",
        kind: "line",
        ink: "truth",
        x: [from, to],
        y: [first, first],
        size: 1,
        legend: false,
      },
      ...pathSeries(roll, moment, (leap) => [leap.time, shown(total(leap))]),
    ],
    margin: { size: 0, paint },
  };
}
