/** A panel as one PNG that stands alone: its title, legend and figures, laid out as on the page. */
import { resolutionFor, scaleOf } from "../../ui/placement.ts";
import { fontOf, type Style } from "../figure.ts";
import type { Palette } from "./inks.ts";
import { KEY, paintKey } from "./legend.ts";
import type { Plot } from "./plot.ts";

const MARGIN = 16;
const LINE = 22;

export function toPicture(
  title: string,
  grid: HTMLElement,
  plots: Plot[],
  entries: Style[],
  colour: Palette,
): Promise<Blob | null> {
  const canvas = document.createElement("canvas");
  const context = canvas.getContext("2d") as CanvasRenderingContext2D;
  const [scale, resolution] = [scaleOf(grid), resolutionFor(grid)];
  const laidOut = (element: Element): DOMRect => {
    const { x, y, width, height } = element.getBoundingClientRect();
    return new DOMRect(x / scale, y / scale, width / scale, height / scale);
  };
  const origin = laidOut(grid);

  context.font = fontOf();
  let [x, y] = [0, LINE + 4];
  const legend = entries.map((entry) => {
    const width = KEY.width + context.measureText(entry.label).width + 20;
    if (x > 0 && x + width > origin.width) [x, y] = [0, y + LINE];
    x += width;
    return { entry, left: x - width, top: y };
  });
  const gridTop = y + (entries.length > 0 ? LINE : 0);

  canvas.width = (origin.width + 2 * MARGIN) * resolution;
  canvas.height = (origin.height + gridTop + 2 * MARGIN) * resolution;
  context.fillStyle = colour("surface");
  context.fillRect(0, 0, canvas.width, canvas.height);
  context.scale(resolution, resolution);
  context.translate(MARGIN, MARGIN);
  const write = (text: string, font: string, left: number, baseline: number): void => {
    Object.assign(context, { font, fillStyle: colour("exact") });
    context.fillText(text, left, baseline);
  };

  write(title, fontOf(600, 16), 0, 14);
  for (const { entry, left, top } of legend) {
    write(entry.label, fontOf(), left + KEY.width + 6, top + KEY.height - 1);
    context.save();
    context.translate(left, top);
    paintKey(context, entry, colour);
    context.restore();
  }
  for (const plot of plots) {
    const box = laidOut(plot.canvas);
    const [left, top] = [box.left - origin.left, box.top - origin.top + gridTop];
    write(plot.title, fontOf(600), left, top - 5);
    context.drawImage(plot.canvas, left, top, box.width, box.height);
  }
  return new Promise((resolve) => canvas.toBlob(resolve));
}
