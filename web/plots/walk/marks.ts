/** Strides as series of a figure, with the latest step perhaps only partly made. */
import { clamp } from "../choices.ts";
import type { Series, Style } from "../figure.ts";
import type { Pair } from "./grid.ts";
import type { Stride } from "./strides.ts";

/** The share of a move's time that its proposal takes; the verdict shows for the rest. */
export const PROPOSING = 0.7;
const PATHS_SHOWN = 4;

const STYLES = {
  outline: { label: "proposal", kind: "line", ink: "proposal", size: 1.75, restless: true },
  pending: { label: "under way", kind: "line", ink: "proposal", size: 2, legend: false },
  trajectory: { label: "leapfrog path", kind: "line", ink: "proposal", size: 1.5, restless: true },
  leaps: { label: "leapfrog path", kind: "points", ink: "proposal", size: 1.75 },
  bracket: {
    label: "slice bracket",
    kind: "line",
    ink: "proposal",
    size: 5,
    opacity: 0.4,
    restless: true,
  },
  rejected: {
    label: "rejected",
    kind: "line",
    ink: "rejected",
    size: 1,
    dash: [3, 3],
    legend: false,
  },
  refused: { label: "rejected", kind: "points", ink: "rejected", size: 4, marker: "cross" },
  accepted: { label: "accepted", kind: "line", ink: "accepted", size: 2, restless: true },
  landed: { label: "accepted", kind: "points", ink: "accepted", size: 3.5, marker: "ring" },
  divergent: {
    label: "divergence",
    kind: "points",
    ink: "rejected",
    size: 4,
    marker: "triangle",
    opacity: 0.8,
  },
} satisfies Record<string, Style>;
type Mark = keyof typeof STYLES;

/** Older steps are fainter: [the greatest age, opacity]. */
const FADES = [
  [Infinity, 0.5],
  [8, 0.75],
  [0, 1],
];

/** One series from several runs of points, with a gap between each two. */
export function joined(style: Style, runs: Pair[][]): Series[] {
  const gap: Pair[] = style.kind === "line" ? [[Number.NaN, Number.NaN]] : [];
  const points = runs
    .filter((run) => run.length > 0)
    .flatMap((run, i) => (i ? [...gap, ...run] : run));
  if (points.length === 0) return [];
  return [{ ...style, x: points.map(([x]) => x), y: points.map(([, y]) => y) }];
}

export function divergenceMarks(points: Pair[]): Series[] {
  return joined(STYLES.divergent, [points]);
}

function marksOf(stride: Stride, progress: number): Partial<Record<Mark, Pair[][]>> {
  const { from, to, path, reached, accepted, age } = stride;
  const share = Math.min(1, progress / PROPOSING);
  const travelled = age < PATHS_SHOWN ? path.filter((_, i) => reached[i] <= share + 1e-9) : [];
  const proposal = {
    outline: stride.outlines,
    bracket: age === 0 ? [stride.bracket] : [],
    trajectory: [travelled],
    leaps: age === 0 ? [travelled] : [],
    refused: age === 0 ? [stride.refused.slice(0, Math.ceil(share * stride.refused.length))] : [],
  };
  if (share < 1) {
    const tip = from.map((start, axis) => start + share * (to[axis] - start)) as Pair;
    return { ...proposal, pending: path.length || stride.bracket.length ? [] : [[from, tip]] };
  }
  // A trajectory went round by its path, and a straight line would only hide that.
  const lines = path.length > 2 ? [] : [[from, to]];
  const verdict = accepted
    ? { accepted: lines, landed: [[to]] }
    : { rejected: lines, refused: [...proposal.refused, [to]] };
  return { ...proposal, ...verdict, divergent: stride.divergent ? [[from]] : [] };
}

/** `progress` runs from 0 to 1 over the latest step, whose moves are made one after another. */
export function strideMarks(strides: Stride[], end: Pair, progress: number): Series[] {
  const latest = strides.filter(({ age }) => age === 0);
  const shareOf = (stride: Stride): number =>
    stride.age > 0 ? 1 : clamp(progress * latest.length - latest.indexOf(stride), 0, 1);
  const begun = strides.filter((stride) => shareOf(stride) > 0);
  const marks = begun.map((stride) => marksOf(stride, shareOf(stride)));

  const isPlain = strides.some(({ path, isLeapfrog }) => path.length > 0 && !isLeapfrog);
  const labelOf = ({ label }: Style): string =>
    isPlain && label === STYLES.trajectory.label ? "path of gradients" : label;

  const series = FADES.flatMap(([oldest, fade], band) => {
    const youngest = FADES[band + 1]?.[0] ?? -1;
    const inBand = marks.filter((_, i) => begun[i].age <= oldest && begun[i].age > youngest);
    return Object.entries(STYLES).flatMap(([mark, style]: [string, Style]) =>
      joined(
        { ...style, label: labelOf(style), opacity: fade * (style.opacity ?? 1) },
        inBand.flatMap((each) => each[mark as Mark] ?? []),
      ),
    );
  });
  const current = latest.find((stride) => shareOf(stride) < PROPOSING)?.from ?? end;
  return [
    ...series,
    ...joined({ label: "current point", kind: "points", ink: "data", size: 5 }, [[current]]),
  ];
}
