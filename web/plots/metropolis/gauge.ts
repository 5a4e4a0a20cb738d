/** The two heights side by side, scaled so that the current one is 1, and u falling against r. */
import type { Figure, Ink, Pen } from "../figure.ts";
import { box, write } from "../paint.ts";
import { type Acts, ease, logRatioOf, mix, ratioAndDraw } from "./acts.ts";
import type { Scene } from "./scene.ts";

/** A taller bar is cut off here, and ends in a point. */
const TALLEST = 1.25;
const ROOM_FOR_WORDS = 160;
/** Where the columns stand, and half their width. */
const [HERE, THERE, CHUTE, HALF] = [0.1, 0.36, 0.64, 0.075];

export function gaugeFigure({ move, iteration }: Scene, acts: Acts, symbol: string): Figure {
  const ratio = (move && Math.exp(logRatioOf(move) ?? -Infinity)) || 0;
  const hasDraw = move ? move.u !== null : iteration === 0;
  const [r, u] = move ? ratioAndDraw(move) : [];
  const isCompared = move !== undefined && acts.compare === 1;
  const level = Math.min(1, ratio);
  const height = Math.min(TALLEST, ratio) * ease(acts.compare);
  const fallen = mix(1.12, move?.u ?? 0, acts.draw ** 2);

  function backdrop(pen: Pen): void {
    const { context } = pen;
    const column = (at: number, from: number, to: number, ink: Ink, opacity: number): void =>
      box(
        pen,
        pen.colour(ink, opacity),
        pen.x(at - HALF),
        pen.y(to),
        pen.x(at + HALF),
        pen.y(from),
      );
    column(HERE, 0, 1, "exact", 0.8);
    column(THERE, 0, height, "proposal", 0.85);
    if (ratio > TALLEST && isCompared) {
      context.beginPath();
      for (const side of [-1, 0, 1]) {
        context.lineTo(pen.x(THERE + 1.5 * side * HALF), pen.y(TALLEST + (side ? -0.02 : 0.08)));
      }
      context.fillStyle = pen.colour("proposal");
      context.fill();
    }
    if (hasDraw) column(CHUTE, 0, 1, "muted", isCompared ? 0 : 0.18);
    if (!isCompared || !hasDraw) return;
    const strength = (isWinner: boolean): number => (isWinner && acts.draw === 1 ? 0.6 : 0.22);
    column(CHUTE, 0, level, "accepted", strength(move.accepted));
    column(CHUTE, level, 1, "rejected", strength(!move.accepted));
  }

  function paint(pen: Pen): void {
    const isNarrow = pen.area.right - pen.area.left < ROOM_FOR_WORDS;
    const at = (text: string, x: number, y: number, dy: number, ink: Ink, side = 0): void =>
      write(pen, text, pen.x(x), pen.y(y) + dy, { ink, side, bold: true });
    at(symbol, HERE, 0, 17, "exact");
    at(`${symbol.length > 3 ? "" : symbol}*`, THERE, 0, 17, "proposal");
    if (hasDraw)
      at(
        isCompared && acts.draw === 1 ? `${isNarrow ? "" : "u = "}${u}` : "u",
        CHUTE + 0.04,
        0,
        17,
        "exact",
      );
    at("1", HERE, 1, -11, "exact");
    if (!isCompared) return;
    const top = height + (ratio > TALLEST ? 0.08 : 0);
    if (!isNarrow) at(r?.startsWith("≈") ? "r" : "r =", THERE, top, -28, "proposal");
    at(r ?? "", THERE, top, -11, "proposal");
    if (isNarrow || !hasDraw) return;
    const beside = CHUTE + HALF + 0.03;
    if (level > 0.005) at("move", beside, Math.max(0.05, level / 2), 0, "accepted", 1);
    if (level < 1) at("stay", beside, (1 + level) / 2, 0, "rejected", 1);
  }

  const figure: Figure = {
    description: move
      ? `The ratio r is ${r}${hasDraw ? ` and the uniform draw u is ${u}` : ""}, ${hasDraw ? "so" : "and"} the chain ${move.accepted ? "moves" : "stays"}.`
      : iteration > 0
        ? "The step proposed nothing."
        : "No step has been taken yet.",
    x: { label: "", range: [0, 1], fixed: true, hidden: true },
    y: { label: "", range: [-0.22, 1.56], fixed: true, hidden: true },
    series: [],
    backdrop,
    margin: { size: 0, paint },
  };
  if (isCompared && hasDraw && ratio < 1) {
    const look = {
      kind: "line",
      ink: "proposal",
      dash: [4, 3],
      legend: false,
    } as Figure["series"][0];
    figure.series.push({ ...look, label: "r", x: [THERE, CHUTE + HALF], y: [ratio, ratio] });
  }
  if (isCompared && hasDraw) {
    const look = { kind: "points", ink: "exact", size: 7, legend: false } as const;
    figure.series.push({ ...look, label: "u", x: [CHUTE], y: [fallen] });
  }
  return figure;
}
