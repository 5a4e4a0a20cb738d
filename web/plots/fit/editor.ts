/** The pointer handlers and the fields with which a student edits the plotted points. */
import type { LabPatch } from "../../state/state.ts";
import { buttonControl, type Control } from "../../ui/control.ts";
import type { Figure, Pointer, Series } from "../figure.ts";
import type { Frame } from "../panel.ts";
import type { DataPoint, FitData } from "./compute.ts";
import { addPoint, isEditable, movePoint, removePoint } from "./edit.ts";
import { pointsLabel } from "./picture.ts";

/** A pointer's position has no more meaning than this share of an axis. */
const RESOLUTION = 1e-4;

const ROW_FIELD = { kind: "number", name: "point", label: "Row", integer: true, least: 1 } as const;
const RING = {
  label: "selected",
  kind: "points",
  ink: "proposal",
  marker: "ring",
  size: 8,
} as const;

function tidy(value: number, [from, to]: readonly number[]): number {
  const digits = Math.max(0, Math.min(100, Math.ceil(-Math.log10(RESOLUTION * (to - from)))));
  return Number(value.toFixed(digits));
}

/** Remembers which row is selected. `redraw` is called when only that has changed. */
export function createEditor(frame: Frame, redraw: () => void) {
  const { lab } = frame;
  const { store } = lab;
  let selected: number | undefined;
  let dragged: { gesture: string; point: DataPoint } | undefined;

  const select = (place: number | undefined): void => {
    selected = place;
    redraw();
  };
  const apply = (patch: LabPatch | undefined, gesture?: string): void => {
    if (patch) store.patch(patch, gesture);
    else if (!gesture) lab.announce("The model doesn't allow that value.", { error: true });
  };

  return (data: FitData, figure: Figure): { figure: Figure; controls: Control[] } => {
    const points = data.fits.flatMap((fit) => fit.points);
    const point = points.find(({ place }) => place === selected);
    const ranges = [data.range, figure.y.range ?? [0, 1]];
    const position = ({ x, y }: Pointer): [number, number] => [
      tidy(x, ranges[0]),
      tidy(y, ranges[1]),
    ];
    const pointAt = ({ series, index }: Required<Pointer>["hit"]): DataPoint =>
      data.fits.filter((fit) => pointsLabel(data, fit) === series).flatMap((fit) => fit.points)[
        index
      ];

    // The last good plot stays up after its table has gone.
    const isStale = (): boolean => !isEditable(data, store.state);
    const add = (x: number, y: number): void => {
      if (isStale()) return;
      // The nearest point lends its group and its other columns. Along groups, only x decides.
      const weights = ranges.map(([from, to], axis) =>
        axis && data.along === "group" ? 0 : 1 / (to - from),
      );
      const distance = (to: DataPoint): number =>
        Math.hypot((to.x - x) * weights[0], (to.y - y) * weights[1] || 0);
      const nearest = points.reduce((a, b) => (distance(b) < distance(a) ? b : a));
      const added = addPoint(store.state, data, nearest, x, y);
      selected = added?.place;
      apply(added?.patch);
    };
    const field = (name: "x" | "y", at: DataPoint): Control => ({
      kind: "number",
      name: `point.${name}`,
      label: figure[name].label,
      value: Number(at[name].toPrecision(10)),
      set(value) {
        const [x, y] = name === "x" ? [value, at.y] : [at.x, value];
        if (!isStale()) apply(movePoint(store.state, data, at, x, y));
      },
    });
    const choose = (row: number): void => {
      const gap = ({ place }: DataPoint): number =>
        Math.abs(place + 1 - row) + Number(place === selected);
      select(points.reduce((a, b) => (gap(b) < gap(a) ? b : a)).place);
    };

    const remove = (at: DataPoint): void => {
      if (isStale()) return;
      // The row before stays selected, so that the keyboard's focus has somewhere to be.
      selected = Math.max(0, at.place - 1);
      apply(removePoint(store.state, data, at));
    };
    const controlsFor = (at: DataPoint): Control[] => [
      { ...ROW_FIELD, value: at.place + 1, set: choose },
      ...(data.predictor ? [field("x", at)] : []),
      field("y", at),
      buttonControl("add", "Add a copy", () => add(at.x, at.y)),
      { ...buttonControl("remove", "Remove", () => remove(at)), disabled: points.length === 1 },
    ];
    const toggle: Control = {
      kind: "switch",
      name: "edit",
      label: "Edit a point",
      value: point !== undefined,
      set: (on) => select(on ? points[0].place : undefined),
    };
    const ring: Series[] = point ? [{ ...RING, x: [point.x], y: [point.y], legend: false }] : [];
    return {
      controls: point ? [toggle, ...controlsFor(point)] : [toggle],
      figure: {
        ...figure,
        series: [...figure.series, ...ring],
        onClick(pointer) {
          if (pointer.hit) select(pointAt(pointer.hit).place);
          else add(...position(pointer));
        },
        onDrag(pointer, gesture) {
          if (isStale()) return;
          // Thinning may renumber the drawn points as one of them moves.
          if (!store.inGesture || dragged?.gesture !== gesture)
            dragged = { gesture, point: pointAt(pointer.hit) };
          if (point) selected = dragged.point.place;
          apply(movePoint(store.state, data, dragged.point, ...position(pointer)), gesture);
        },
      },
    };
  };
}
