/** The posterior, the step that is being taken on it, and the pile of visits beneath. */
import { clamp } from "../choices.ts";
import type { Figure, Ink, Pen, Series } from "../figure.ts";
import { formatBeside, formatCount } from "../format.ts";
import { box, write } from "../paint.ts";
import { extent } from "../reduce.ts";
import type { Line } from "../step/proposal-curve.ts";
import { type Acts, ease, mix } from "./acts.ts";
import { MOST_BLOCKS, type Scene } from "./scene.ts";

/** This many blocks fill the area under the curve. From then on they shrink, to keep that area. */
const FULL = 100;
const HEADROOM = 1.3;
const ROOM_FOR_NOTES = 340;
const NAMES = { posterior: "Posterior", prior: "Prior", likelihood: "Likelihood" };

/** 0 while the pile is made of blocks, and 1 once it has become a histogram. */
const smoothness = ({ count }: Scene): number => clamp((2 * count) / MOST_BLOCKS - 1, 0, 1);

/** Returns what writes beside a repeated visit's block, for once the curves are drawn. */
function paintBlocks(pen: Pen, scene: Scene, acts: Acts | undefined): () => void {
  let note = (): void => {};
  const record = acts?.record ?? 1;
  const { blocks, bars, count, move, isBurnIn } = scene;
  const width = bars.x[1] - bars.x[0];
  const unit = 1 / (width * Math.max(FULL, count - 1 + record));
  const solid = 1 - smoothness(scene);
  const stacked = new Map<number, number>();
  for (const [i, { x, stayed }] of blocks.entries()) {
    const bin = Math.floor((x - bars.x[0]) / width);
    const below = stacked.get(bin) ?? 0;
    stacked.set(bin, below + 1);
    const isNew = i === count - 1;
    if (isNew && record === 0) break;
    const drop = Math.max(below * unit, scene[move?.accepted ? "there" : "here"].y - unit / 2);
    const floor = isNew ? mix(drop, below * unit, record ** 2) : below * unit;
    const [left, right] = [bin, bin + 1].map((edge) => pen.x(bars.x[0] + edge * width));
    const [bottom, top] = [pen.y(floor), pen.y(floor + unit)];
    const gap = Math.min(1.5, (bottom - top) / 5);
    // A repeated visit keeps its own colour while the steps can still be counted.
    const tint = stayed ? clamp(2 - (2 * count) / FULL, 0, 1) : 0;
    const opacity = solid * (isNew && count < FULL ? 0.9 : 0.5);
    const fill = (ink: Ink, share: number): void =>
      box(pen, pen.colour(ink, opacity * share), left + 0.75, top + gap, right - 0.75, bottom);
    fill(isBurnIn ? "muted" : "posterior", 1 - tint);
    if (tint > 0) fill("rejected", tint);
    if (!isNew || tint < 1 || !acts || count > 20) continue;
    const side = scene.there.x > x ? -1 : 1;
    const look = { ink: "rejected", side, bold: true } as const;
    note = () => write(pen, "counts again", side > 0 ? right + 8 : left - 8, top + 3, look);
  }
  return note;
}

function stepSeries({ here, there, move, spread, peak, posterior }: Scene, acts: Acts): Series[] {
  const { propose, compare, judge } = acts;
  const stem = (label: string, ink: Ink, x: number, y: number): Series => ({
    ...{ label, ink, kind: "line", size: 4, dash: [] },
    ...{ x: [x, x], y: [0, y] },
  });
  const dot = (label: string, ink: Ink, x: number, y: number, size: number): Series => ({
    ...{ label, ink, kind: "points", size },
    ...{ x: [x], y: [y] },
  });
  const series = [stem("Current height", "exact", here.x, here.y)];
  const along = move?.accepted ? ease(judge) : 0;
  const x = along > 0 ? mix(here.x, there.x, along) : here.x;
  // On its way the walker keeps to the curve.
  const next = posterior.x.findIndex((at) => at >= x);
  const [x0, x1, y0, y1] = [posterior.x, posterior.y].flatMap((all) => [all[next - 1], all[next]]);
  const y = along === 0 ? here.y : along === 1 ? there.y : mix(y0, y1, (x - x0) / (x1 - x0));
  if (move) {
    const reach = mix(here.x, there.x, ease(propose));
    const level = mix(here.y, there.y, ease(compare));
    const isRefused = judge > 0 && !move.accepted;
    series.push(
      {
        ...{ label: "Proposed step", ink: "proposal", kind: "line", size: 2, dash: [5, 4] },
        ...{ x: [here.x, reach], y: [here.y, here.y] },
      },
      stem("Proposed height", "proposal", there.x, there.y * ease(compare)),
      {
        ...dot("Proposal", isRefused ? "rejected" : "proposal", reach, level, isRefused ? 12 : 8),
        marker: isRefused ? "cross" : "dot",
      },
    );
  }
  if (spread) {
    const [, most] = extent(spread.y);
    const y = spread.y.map((log) => 0.2 * peak * (Math.exp(log - most) || 0));
    const look = { kind: "area", ink: "proposal", size: 1, opacity: 0.1 } as const;
    series.unshift({ label: "Proposal distribution", ...look, x: spread.x, y });
  }
  return [...series, dot("Chain", "exact", x, y, 10)];
}

/** Each height is written beside its stem, on the side away from the other. */
function paintHeights(pen: Pen, { here, there, move, peak, iteration }: Scene, acts: Acts): void {
  const side = there.x > here.x ? -1 : 1;
  const height = (y: number): string =>
    y > 0 && y < peak / 200 ? "≈ 0" : formatBeside(y, peak / 10);
  const beside = (text: string, { x, y }: Scene["here"], ink: Ink, towards: number): void =>
    write(pen, text, pen.x(x) + 15 * towards, pen.y(y) - 9, { ink, side: towards, bold: true });
  if (!move) beside(iteration ? "Stays" : "Start", here, "exact", 1);
  else if (acts.compare > 0) {
    beside(height(here.y), here, "exact", side);
    if (acts.compare === 1) beside(height(there.y), there, "proposal", -side);
  }
}

/** The posterior, which is last, is named over its peak, and the others on the flank away from it. */
function paintNames(pen: Pen, lines: (Line & { ink: keyof typeof NAMES })[]): void {
  const { left, right } = pen.area;
  let middle = 0;
  for (const { ink, x, y } of [...lines].reverse()) {
    const seen = [...x.keys()].filter((i) => pen.x(x[i]) >= left && pen.x(x[i]) <= right);
    const top = seen.reduce((best, i) => (y[i] > y[best] ? i : best), seen[0]);
    if (ink === "posterior") {
      middle = x[top];
      write(pen, NAMES[ink], pen.x(middle), pen.y(y[top]) - 28, { ink, bold: true });
    } else if (y[top] > 0) {
      const side = Math.sign(x[top] - middle) || 1;
      const high = seen.filter((i) => y[i] >= 0.6 * y[top]);
      const at = high[side > 0 ? high.length - 1 : 0];
      write(pen, NAMES[ink], pen.x(x[at]) + 8 * side, pen.y(y[at]) - 10, { ink, side, bold: true });
    }
  }
}

/** Without `acts`, steps are going by too fast to be shown. */
export function hillFigure(scene: Scene, acts: Acts | undefined, symbol: string): Figure {
  const { name, range, core, peak, posterior, bars, count, isBurnIn } = scene;
  const curves = (["prior", "likelihood"] as const).flatMap((ink) => {
    const curve = scene.curves[ink];
    if (!curve) return [];
    const factor = curve.isDensity ? 1 : peak / 2 / extent(curve.y)[1];
    return [{ ink, x: curve.x, y: curve.y.map((height) => height * factor), size: 2.25 }];
  });
  const lines = [...curves, { ink: "posterior" as const, ...posterior, size: 3 }];
  const pile: Series = {
    ...{ label: "Visits", kind: "bars", ink: isBurnIn ? "muted" : "posterior", x: bars.x },
    y: bars.y.map((height) => height * Math.min(1, count / FULL)),
    opacity: 0.4 * smoothness(scene),
    size: 0,
  };
  const series: Series[] = [
    pile,
    ...lines.map((line) => ({ ...line, label: NAMES[line.ink], kind: "line" as const })),
    ...(acts ? stepSeries(scene, acts) : []),
  ];
  const tally = (done: number): string =>
    `${formatCount(done)} ${done === 1 ? "visit" : "visits"}${isBurnIn ? " in burn-in" : ""}`;

  let note: (() => void) | undefined;
  function paint(pen: Pen): void {
    const { area } = pen;
    paintNames(pen, lines);
    const done = count - (acts && count > 0 && acts.record < 1 ? 1 : 0);
    if (acts) paintHeights(pen, scene, acts);
    if (area.right - area.left < ROOM_FOR_NOTES) return;
    write(pen, tally(done), area.left + 4, area.top + 10, { side: 1 });
    note?.();
  }
  return {
    description: `The posterior of ${symbol}, with ${tally(count)} piled up under it.`,
    x: { label: name, range, core },
    y: { label: "Height", hidden: true, range: [0, HEADROOM * peak], core: [0, 1.1 * peak] },
    series: series.map((each) => ({ ...each, legend: false })),
    backdrop(pen) {
      note = paintBlocks(pen, scene, acts);
    },
    margin: { size: 0, paint },
  };
}
