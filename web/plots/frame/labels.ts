/** Names each line where it runs. A name stays put until its line leaves it or another crosses it. */
import { type Figure, fontOf, type Pen, type Style } from "../figure.ts";
import { type Box, InkMap, type Spot } from "./ink-map.ts";
import type { Palette } from "./inks.ts";
import { legendEntries } from "./legend.ts";

export interface Label extends Box {
  /** The series' or rule's own label, and how it is written. */
  name: string;
  text: string;
  /** The place on the mark that it points to. */
  anchor: Spot;
}

/** More names than this would hide the picture. */
const MOST_LABELS = 8;
const LINE_PX = 17;
/** A longer name takes two lines. */
const LONGEST_PX = 170;
/** How far from its mark a label may be put, and how far the mark may then move from it. */
const GAPS = [7, 22];
const LEASH = 34;
/** A label moves only if that saves this much, in cells of other marks that it covers. */
const INERTIA = 9;
/** A new label that would cover more than this share of marks goes to the legend. */
const MOST_COVERED = 0.3;
/** So does one that would hide more than this share of a small plot. */
const MOST_OF_PLOT = 0.14;
const SIDES = [0, 1, -1].flatMap((dx) => [-1, 1, 0].map((dy) => [dx, dy]));

function nearestIn({ left, top, right, bottom }: Box, [x, y]: Spot): Spot {
  return [Math.max(left, Math.min(right, x)), Math.max(top, Math.min(bottom, y))];
}

function distance(box: Box, spot: Spot): number {
  const [x, y] = nearestIn(box, spot);
  return Math.hypot(x - spot[0], y - spot[1]);
}

function overlap(a: Box, b: Box): boolean {
  return a.left < b.right + 6 && b.left < a.right + 6 && a.top < b.bottom && b.top < a.bottom;
}

function wrapped(context: CanvasRenderingContext2D, text: string): string[] {
  const offCentre = (at: number): number => Math.abs(at - text.length / 2);
  const spaces = Array.from(text.matchAll(/ /g), ({ index }) => index);
  const [at] = spaces.sort((a, b) => offCentre(a) - offCentre(b));
  if (!at || context.measureText(text).width <= LONGEST_PX) return [text];
  return [text.slice(0, at), text.slice(at + 1)];
}

/** What can be named in place: not markers, nor lines that share a name with some. */
function nameable(figure: Figure): Style[] {
  const listed = figure.series.filter(
    ({ kind, legend, restless }) => legend !== false && (restless || kind === "points"),
  );
  const entries = legendEntries([figure]).filter(({ label }) =>
    listed.every((each) => each.label !== label),
  );
  return entries.length > MOST_LABELS ? [] : entries;
}

/** One figure's labels, from draw to draw. */
export class Labels {
  placed: Label[] = [];
  /** The names that need no legend. One whose mark is out of sight needs none. */
  named = new Set<string>();
  /** These once found no room. They stay in the legend, which would otherwise come and go. */
  readonly #crowdedOut = new Set<string>();
  #area = "";

  /** `taken` are named in an earlier figure of the panel, and `texts` are the figure's own. */
  paint(pen: Pen, figure: Figure, { colour, write, taken, texts }: Surroundings): void {
    const { context, area } = pen;
    const size = [area.right - area.left, area.bottom - area.top].map(Math.round).join();
    if (size !== this.#area) this.forget();
    this.#area = size;
    const entries = nameable(figure).filter(
      ({ label }) => !taken.has(label) && !this.#crowdedOut.has(label),
    );
    const before = this.placed;
    this.placed = [];
    this.named = new Set();
    if (entries.length === 0) return;

    const map = new InkMap(pen);
    const ownerOf = (name: string): number => {
      const index = entries.findIndex(({ label }) => label === name);
      return index < 0 ? 0 : 1 << index;
    };
    for (const series of figure.series) map.addSeries(series, ownerOf(series.label));
    for (const rule of figure.rules ?? []) map.addRule(rule, ownerOf(rule.label));
    for (const box of texts) map.addText(box);

    Object.assign(context, { font: fontOf(600), textAlign: "center", textBaseline: "middle" });
    for (const [i, { label: name, ink }] of entries.entries()) {
      const lines = wrapped(context, write(name));
      const width = Math.max(...lines.map((line) => context.measureText(line).width)) + 4;
      const edge = map.edgeOf(1 << i);
      const later = before.filter((each) => ownerOf(each.name) > 1 << i);
      const place = choosePlace(map, area, {
        ...{ edge, owner: 1 << i, width, height: lines.length * LINE_PX },
        isStretch: figure.rules?.some(({ label, to }) => label === name && to !== undefined),
        held: before.find((each) => each.name === name),
        others: [...this.placed, ...later, ...texts],
      });
      if (place || edge.length === 0) this.named.add(name);
      else this.#crowdedOut.add(name);
      if (!place) continue;
      const label = { ...place, name, text: lines.join("\n") };
      this.placed.push(label);
      paintLabel(context, label, colour(ink), colour("surface", 0.85));
    }
  }

  forget(): void {
    this.placed = [];
    this.#crowdedOut.clear();
  }
}

interface Surroundings {
  colour: Palette;
  write(name: string): string;
  taken: Set<string>;
  texts: Box[];
}

interface Wish {
  edge: Spot[];
  owner: number;
  width: number;
  height: number;
  /** A shaded stretch is named inside itself. */
  isStretch?: boolean;
  held?: Label;
  others: Box[];
}

type Place = Box & { anchor: Spot };

function choosePlace(map: InkMap, area: Box, wish: Wish): Place | undefined {
  const { edge, owner, width, height, isStretch, held, others } = wish;
  if (width * height > MOST_OF_PLOT * (area.right - area.left) * (area.bottom - area.top)) return;
  let best: Place | undefined;
  let least = Infinity;
  // High on its curve a name is found soonest, and is furthest from the tails that curves share.
  const depthOf = ([, y]: Spot): number => (4 * (y - area.top)) / (area.bottom - area.top);
  const consider = (x: number, y: number, anchor: Spot, extra: number): void => {
    if (extra >= least) return;
    const [left, right, top, bottom] = [
      x - width / 2,
      x + width / 2,
      y - height / 2,
      y + height / 2,
    ];
    if (left < area.left || right > area.right || top < area.top || bottom > area.bottom) return;
    const place = { left, top, right, bottom, anchor };
    const covered = map.under(place, 0);
    if (extra + covered >= least) return;
    if (!held && covered > (MOST_COVERED * width * height) / 16) return;
    // A name across another curve from its own would be taken for that one's.
    const [nearX, nearY] = nearestIn(place, anchor);
    const isFar = distance(place, anchor) > 2 * GAPS[0];
    const crosses =
      isFar &&
      [0, 0.3, 0.6].some((share) =>
        map.isShared(
          [nearX + share * (anchor[0] - nearX), nearY + share * (anchor[1] - nearY)],
          owner,
        ),
      );
    const cost = extra + (crosses ? INERTIA : 0) + covered + 0.12 * map.under(place, 8);
    if (cost < least && !others.some((other) => overlap(place, other)))
      [best, least] = [place, cost];
  };
  const doubt = (anchor: Spot): number => (map.isShared(anchor, owner) ? 4 : 0);

  const centre = held && [(held.left + held.right) / 2, (held.top + held.bottom) / 2];
  if (held && centre && edge.length > 0) {
    const remoteness = (spot: Spot): number => distance(held, spot) + 2 * doubt(spot);
    const anchor = edge.reduce((a, b) => (remoteness(b) < remoteness(a) ? b : a));
    if (distance(held, anchor) <= LEASH)
      consider(centre[0], centre[1], anchor, depthOf(anchor) - INERTIA);
  }
  const sides = isStretch ? SIDES : SIDES.filter(([dx, dy]) => dx || dy);
  for (const anchor of edge) {
    if (depthOf(anchor) >= least) continue;
    const own = depthOf(anchor) + doubt(anchor);
    for (const [dx, dy] of own < least ? sides : []) {
      for (const [far, gap] of GAPS.entries()) {
        const step = gap / (Math.hypot(dx, dy) || 1);
        const [x, y] = [anchor[0] + dx * (width / 2 + step), anchor[1] + dy * (height / 2 + step)];
        const moved = centre ? Math.hypot(x - centre[0], y - centre[1]) / 25 : 0;
        consider(x, y, anchor, own + 2.5 * far + moved + (isStretch && (dx || dy) ? 5 : 0));
      }
    }
  }
  return best;
}

function paintLabel(context: CanvasRenderingContext2D, label: Label, ink: string, halo: string) {
  context.setLineDash([]);
  Object.assign(context, { strokeStyle: ink, lineWidth: 1 });
  context.beginPath();
  context.moveTo(...nearestIn(label, label.anchor));
  context.lineTo(...label.anchor);
  context.stroke();
  Object.assign(context, { fillStyle: ink, strokeStyle: halo, lineWidth: 4, lineJoin: "round" });
  for (const [i, line] of label.text.split("\n").entries()) {
    const at: Spot = [(label.left + label.right) / 2, label.top + (i + 0.55) * LINE_PX];
    context.strokeText(line, ...at);
    context.fillText(line, ...at);
  }
}

/** Runs a figure's own painting, and returns the boxes of the text that it wrote. */
export function textsOf(context: CanvasRenderingContext2D, paint: () => void): Box[] {
  const boxes: Box[] = [];
  const toPage = context.getTransform().inverse();
  const { fillText } = context;
  context.fillText = (text, x, y, ...rest) => {
    const size = context.measureText(text);
    const matrix = toPage.multiply(context.getTransform());
    const [a, b] = [
      { x: x - size.actualBoundingBoxLeft, y: y - size.actualBoundingBoxAscent },
      { x: x + size.actualBoundingBoxRight, y: y + size.actualBoundingBoxDescent },
    ].map((corner) => matrix.transformPoint(corner));
    const [left, right] = [Math.min(a.x, b.x), Math.max(a.x, b.x)];
    boxes.push({ left, right, top: Math.min(a.y, b.y), bottom: Math.max(a.y, b.y) });
    fillText.call(context, text, x, y, ...rest);
  };
  try {
    paint();
  } finally {
    Reflect.deleteProperty(context, "fillText");
  }
  return boxes;
}
