/** Fits a lab into a height that the page gives it: the plots shrink, and what is left scrolls. */
import { roomOnStage } from "../../ui/placement.ts";

/** The least share of its usual height that a plot is given. */
const LEAST_SQUEEZE = 0.4;
const HALVINGS = 5;
/** Less than this was not meant for a lab. */
const LEAST_STAGE_PX = 250;

function roomIn(element: HTMLElement): number {
  const { paddingTop, paddingBottom } = getComputedStyle(element);
  const stage = roomOnStage(element);
  const height = Math.min(element.clientHeight, stage < LEAST_STAGE_PX ? Infinity : stage);
  return height - Number.parseFloat(paddingTop) - Number.parseFloat(paddingBottom);
}

/** `root` is the element's outer box, `columns` the part that scrolls, `main` the plots' column. */
export type Boxes = Record<"element" | "root" | "columns" | "main" | "panels", HTMLElement>;

/** Finds the largest share that `fits`, or else `low`. Its last call is with that share. */
export function largestFitting(low: number, high: number, fits: (share: number) => boolean): void {
  if (fits(high)) return;
  let share = low;
  for (let i = 1; i <= HALVINGS; i++) {
    const larger = share + (high - low) / 2 ** i;
    if (fits(larger)) share = larger;
  }
  fits(share);
}

function squeeze({ root, columns, main }: Boxes): void {
  largestFitting(LEAST_SQUEEZE, 1, (share) => {
    root.style.setProperty("--squeeze", String(share));
    // In a narrow lab the plots have no column of their own.
    return (main.offsetHeight || columns.scrollHeight) <= columns.clientHeight;
  });
}

export function releaseHeight(root: HTMLElement): void {
  root.classList.remove("tight");
  root.removeAttribute("style");
}

export function fitHeight(boxes: Boxes): void {
  const { element, root, columns } = boxes;
  const { scrollTop } = columns;
  releaseHeight(root);
  const room = roomIn(element);
  if (room > 0 && root.offsetHeight > room + 1) {
    root.classList.add("tight");
    root.style.setProperty("--room", `${room}px`);
    squeeze(boxes);
    columns.scrollTop = scrollTop;
  }
}
