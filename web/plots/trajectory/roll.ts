/** One trajectory of the first chain, read from its step's record and laid on the plane. */
import type { Move, Point } from "../../engine/types.ts";
import type { Run, View } from "../panel.ts";
import { extent } from "../reduce.ts";
import { traceTerraces } from "../walk/contours.ts";
import type { Pair } from "../walk/grid.ts";
import { project } from "../walk/plane.ts";
import { composeScene } from "../walk/scene.ts";
import { orderMade } from "../walk/strides.ts";
import { findTarget } from "../walk/target.ts";

/** The time over which a momentum is followed, to find its direction on the plane. */
const INSTANT = 1e-6;

/** Where the potential is called 0: at the mode, unless there is none or the path goes lower. */
function floorOf(run: Run, move: Move, potentials: number[], start: number): number {
  const { model } = run;
  const { status, point } = model.optimum("posterior");
  const drop = status === "regular" ? model.logDensity(point).posterior - move.logPosteriorFrom : 0;
  return extent(potentials, [potentials[start] - drop])[0];
}

export async function compute(run: Run, view: View) {
  const { model, settings } = run;
  const iteration = Math.max(1, view.playhead ?? settings.warmup + 1);
  // The scene before the step, so that the draws don't give its end away.
  const scene = await composeScene(run, { ...view, playhead: iteration - 1 });
  const [step] = await run.steps(iteration, 1);
  const move = step.moves.find(({ kind }) => kind === "trajectory");
  if (!move?.path?.length) {
    throw new Error(
      run.sampler === "custom"
        ? "In this iteration the step follows no path. One appears when it asks for `gradient` at several points."
        : "This sampler rolls no ball. Choose Hamiltonian Monte Carlo or NUTS.",
    );
  }
  const {
    path,
    momenta,
    energies = [],
    doublings = [],
    uTurn,
    accepted,
    divergent,
    logRatio,
  } = move;
  const { plane } = scene;
  const { grid } = await findTarget(run, plane, view.options.contours === "slice");
  const order = orderMade(move);
  const values = (point: Point): number[] => model.parameters.map((name) => point[name]);
  const potentials = energies.map(({ potential }) => potential);
  const floor = floorOf(run, move, potentials, order[0]);
  const leaps = path.map((point, i) => {
    const at = project(run, plane, values(point));
    const moved = model.parameters.map((name) => point[name] + INSTANT * (momenta?.[i][name] ?? 0));
    const heading = project(run, plane, moved).map((to, k) => (to - at[k]) / INSTANT) as Pair;
    return {
      at,
      heading,
      potential: potentials[i] - floor,
      kinetic: energies[i]?.kinetic ?? Number.NaN,
    };
  });
  const misses = path.map((point) =>
    Math.hypot(...model.parameters.map((name) => point[name] - move.proposal[name])),
  );
  const labels = plane.map(({ label }) => label);
  return {
    scene,
    terraces: grid
      ? run.memo("terraces", [labels, view.options.contours], () => traceTerraces(grid))
      : [],
    quantities: model.quantities,
    dimension: model.parameters.length,
    iteration,
    playhead: view.playhead,
    leaps,
    /** A student's own step shows where it asked for gradients, and keeps its momentum to itself. */
    hasMomenta: momenta !== undefined,
    order,
    picked: misses.indexOf(extent(misses)[0]),
    ...{ doublings, uTurn, accepted, divergent },
    chance: Math.min(1, Math.exp(logRatio)),
  };
}

export type Roll = Awaited<ReturnType<typeof compute>>;
export type Leap = Roll["leaps"][number];

/** The trajectory when `made` of its leapfrog steps are done, the last perhaps in part. */
export function momentOf({ leaps, order, doublings }: Roll, made: number) {
  const [start] = order;
  const next = order[Math.ceil(made)];
  const way = next < start ? -1 : 1;
  // A place along the path, between two of its indices.
  const place = next - way * (Math.ceil(made) - made);
  const leapAt = (index: number): Leap => {
    const [a, b, share] = [leaps[Math.floor(index)], leaps[Math.ceil(index)], index % 1];
    const mix = (from: number, to: number): number => (share ? from + share * (to - from) : from);
    return {
      at: a.at.map((from, k) => mix(from, b.at[k])) as Pair,
      heading: a.heading.map((from, k) => mix(from, b.heading[k])) as Pair,
      potential: mix(a.potential, b.potential),
      kinetic: mix(a.kinetic, b.kinetic),
    };
  };
  const [early, late] = extent(order.slice(0, Math.floor(made) + 1), [place]);
  /** As much of the path between two indices as has been made. */
  const between = (...ends: number[]) => {
    const [from, to] = [Math.max(early, Math.min(...ends)), Math.min(late, Math.max(...ends))];
    const inner = [...leaps.keys()].filter((i) => i > from && i < to);
    const places = from < to ? [from, ...inner, to] : [];
    return places.map((index) => ({ ...leapAt(index), index, time: index - start }));
  };
  const isOver = made === order.length - 1;
  const stretches =
    doublings.length > 0 ? doublings : [{ first: 1, last: leaps.length - 1, kept: true }];
  return {
    isOver,
    way,
    ball: { ...leapAt(place), time: place - start },
    whole: between(0, leaps.length - 1),
    stretches: stretches
      .map(({ first, last, kept }) => ({
        points: between(first + Math.sign(start - first), last),
        length: Math.abs(last - first) + 1,
        isDropped: isOver && !kept,
      }))
      .filter(({ points }) => points.length > 0),
  };
}

export type Moment = ReturnType<typeof momentOf>;

export function total({ potential, kinetic }: Leap): number {
  return potential + kinetic;
}
