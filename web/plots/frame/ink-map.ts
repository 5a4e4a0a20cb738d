/** Where a figure's marks lie on its canvas, on a coarse grid, so that labels can keep off them. */
import { outline, type Pen, type Rule, type Series } from "../figure.ts";

export type Box = Pen["area"];
export type Spot = [x: number, y: number];

const CELL_PX = 4;
/** How much it matters that a label covers a cell, where a line counts 1. */
const FILL_WEIGHT = 0.04;
const TEXT_WEIGHT = 4;

/** The part of a segment that is inside a box, as shares of its length (Liang and Barsky, 1984). */
function clip([x, y]: Spot, [toX, toY]: Spot, box: Box): [number, number] {
  const [dx, dy] = [toX - x || 1e-9, toY - y || 1e-9];
  const [a, b] = [(box.left - x) / dx, (box.right - x) / dx];
  const [c, d] = [(box.top - y) / dy, (box.bottom - y) / dy];
  return [Math.max(0, Math.min(a, b), Math.min(c, d)), Math.min(1, Math.max(a, b), Math.max(c, d))];
}

export class InkMap {
  readonly #columns: number;
  readonly #rows: number;
  readonly #weights: Float32Array;
  /** A bit for each labelled mark whose line passes through the cell. */
  readonly #owners: Uint32Array;
  /** The weight above and to the left of each corner of the grid. */
  #sums: Float32Array | undefined;

  constructor(private readonly pen: Pen) {
    const { left, top, right, bottom } = pen.area;
    this.#columns = Math.max(1, Math.ceil((right - left) / CELL_PX));
    this.#rows = Math.max(1, Math.ceil((bottom - top) / CELL_PX));
    this.#weights = new Float32Array(this.#columns * this.#rows);
    this.#owners = new Uint32Array(this.#weights.length);
  }

  addSeries(series: Series, owner: number): void {
    const { pen } = this;
    const { kind, x, upper, opacity = 1 } = series;
    const toSpot = ([across, up]: Spot): Spot => [pen.x(across), pen.y(up)];
    const line = outline(series).map(toSpot);
    if (kind === "points") {
      for (const spot of line) this.#stroke([spot, spot], 2 * opacity, 0);
      return;
    }
    this.#stroke(line, kind === "line" ? opacity : 1, owner, kind === "area" || kind === "bars");
    if (upper) this.#stroke(outline({ kind, x, y: upper }).map(toSpot), 1, owner);
  }

  /** A shaded stretch is taken as a line down its middle, which a label may cover. */
  addRule({ axis, at, to }: Rule, owner: number): void {
    const { left, top, right, bottom } = this.pen.area;
    const [least, most] = axis === "x" ? [left, right] : [top, bottom];
    const [low, high] = [at, to ?? at].map(this.pen[axis]).sort((a, b) => a - b);
    if (high < least - 1 || low > most + 1) return;
    const middle = (Math.max(low, least) + Math.min(high, most)) / 2;
    const ends = axis === "x" ? [top, bottom] : [left, right];
    const line = ends.map((end): Spot => (axis === "x" ? [middle, end] : [end, middle]));
    this.#stroke(line, to === undefined ? 1 : 0, owner);
  }

  addText(box: Box): void {
    for (let y = box.top; y < box.bottom; y += CELL_PX) {
      const row = [box.left, box.right].map((x): Spot => [x, y]);
      this.#stroke(row, TEXT_WEIGHT, 0);
    }
  }

  /** Places on the outside of a mark: the first and last of its cells in each column and row. */
  edgeOf(owner: number): Spot[] {
    const [columns, rows] = [this.#columns, this.#rows];
    const cells = new Set<number>();
    const scan = (first: number, stride: number, count: number): void => {
      let [from, to] = [-1, -1];
      for (let i = 0, cell = first; i < count; i++, cell += stride) {
        if (!(this.#owners[cell] & owner)) continue;
        if (from < 0) from = cell;
        to = cell;
      }
      if (from >= 0) cells.add(from).add(to);
    };
    for (let column = 0; column < columns; column += 2) scan(column, columns, rows);
    for (let row = 0; row < rows; row += 2) scan(row * columns, 1, columns);
    const { left, top } = this.pen.area;
    return Array.from(cells, (cell) => [
      left + ((cell % columns) + 0.5) * CELL_PX,
      top + (Math.floor(cell / columns) + 0.5) * CELL_PX,
    ]);
  }

  /** Whether another labelled mark runs so near that a label could be taken for its. */
  isShared([x, y]: Spot, owner: number): boolean {
    const near = [-CELL_PX, 0, CELL_PX];
    return near.some((dx) => near.some((dy) => this.#owners[this.#cell(x + dx, y + dy)] & ~owner));
  }

  /** The weight of the marks within `margin` px of a box. Ask once they have all been added. */
  under({ left, top, right, bottom }: Box, margin: number): number {
    this.#sums ??= this.#accumulate();
    const sums = this.#sums;
    const [from, to] = [this.#column(left - margin), this.#column(right + margin) + 1];
    const above = this.#row(top - margin) * (this.#columns + 1);
    const below = (this.#row(bottom + margin) + 1) * (this.#columns + 1);
    return sums[below + to] - sums[below + from] - sums[above + to] + sums[above + from];
  }

  #accumulate(): Float32Array {
    const width = this.#columns + 1;
    const sums = new Float32Array(width * (this.#rows + 1));
    for (let row = 0; row < this.#rows; row++) {
      for (let column = 0, along = 0; column < this.#columns; column++) {
        along += this.#weights[row * this.#columns + column];
        sums[(row + 1) * width + column + 1] = along + sums[row * width + column + 1];
      }
    }
    return sums;
  }

  #column(x: number): number {
    return Math.max(0, Math.min(this.#columns - 1, Math.floor((x - this.pen.area.left) / CELL_PX)));
  }

  #row(y: number): number {
    return Math.max(0, Math.min(this.#rows - 1, Math.floor((y - this.pen.area.top) / CELL_PX)));
  }

  #cell(x: number, y: number): number {
    return this.#row(y) * this.#columns + this.#column(x);
  }

  #stroke(line: Spot[], weight: number, owner: number, filled = false): void {
    const { left, top, right, bottom } = this.pen.area;
    const area = { left: left - 1, top: top - 1, right: right + 1, bottom: bottom + 1 };
    const weights = this.#weights;
    for (let i = 1; i < line.length; i++) {
      const [[x, y], [toX, toY]] = [line[i - 1], line[i]];
      const [from, to] = clip(line[i - 1], line[i], area);
      const steps = Math.ceil(((to - from) * Math.hypot(toX - x, toY - y)) / CELL_PX) || 1;
      // A gap in the line is NaN, which fails the comparison.
      for (let step = 0; from <= to && step <= steps; step++) {
        const share = from + ((to - from) * step) / steps;
        const cell = this.#cell(x + share * (toX - x), y + share * (toY - y));
        weights[cell] = Math.max(weights[cell], weight);
        this.#owners[cell] |= owner;
        for (let under = cell; filled && under < weights.length; under += this.#columns) {
          weights[under] ||= FILL_WEIGHT;
        }
      }
    }
  }
}
