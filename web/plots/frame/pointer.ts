/** Turns clicks and drags on a canvas into a figure's `onClick` and `onDrag`. */
import type { Store } from "../../state/store.ts";
import type { Figure, Pen, Pointer } from "../figure.ts";

export interface Surface {
  canvas: HTMLCanvasElement;
  figure: Figure | undefined;
  /** While set, the axes don't move at all: the point must stay under the finger. */
  grabbed: boolean;
  pen(): Pen | undefined;
  valueAt(side: "x" | "y", pixel: number): number;
}

const REACH_PX = 14;
const LEAST_DRAG_PX = 3;

type Position = Pick<MouseEvent, "clientX" | "clientY">;

function nearest({ series }: Figure, pen: Pen, left: number, top: number): Pointer["hit"] {
  let hit: Pointer["hit"];
  let least = REACH_PX;
  for (const { label, x, y } of series.filter(({ grabbable }) => grabbable)) {
    for (let index = 0; index < y.length; index++) {
      const distance = Math.hypot(pen.x(x[index]) - left, pen.y(y[index]) - top);
      if (distance <= least) [hit, least] = [{ series: label, index }, distance];
    }
  }
  return hit;
}

/** Held within the plot area. `inside` says whether it was there anyway. */
function locate(surface: Surface, at: Position): (Pointer & { inside: boolean }) | undefined {
  const { canvas, figure } = surface;
  const pen = surface.pen();
  if (!figure || !pen || !(figure.onClick || figure.onDrag)) return undefined;
  // Slide shows scale their content, so the box on screen is not always the layout's.
  const box = canvas.getBoundingClientRect();
  const zoom = canvas.offsetWidth / box.width;
  const [across, down] = [(at.clientX - box.left) * zoom, (at.clientY - box.top) * zoom];
  const left = Math.max(pen.area.left, Math.min(pen.area.right, across));
  const top = Math.max(pen.area.top, Math.min(pen.area.bottom, down));
  return {
    x: surface.valueAt("x", left),
    y: surface.valueAt("y", top),
    hit: nearest(figure, pen, across, down),
    inside: left === across && top === down,
  };
}

export function listenToPointer(surface: Surface, store: Store): void {
  const { canvas } = surface;
  let press: (Position & { hit: Pointer["hit"] }) | undefined;
  const grabbable = (at: Position): Pointer["hit"] =>
    surface.figure?.onDrag && locate(surface, at)?.hit;

  // A touch scrolls the page, unless it lands on a point that can be dragged.
  const onTouch = (event: TouchEvent): void => {
    if (grabbable(event.touches[0])) event.preventDefault();
  };
  canvas.addEventListener("touchstart", onTouch, { passive: false });

  canvas.addEventListener("pointerdown", (event) => {
    if (event.button !== 0) return;
    press = { clientX: event.clientX, clientY: event.clientY, hit: grabbable(event) };
    if (press.hit) canvas.setPointerCapture(event.pointerId);
  });

  canvas.addEventListener("pointermove", (event) => {
    const pointer = locate(surface, event);
    if (!pointer) return;
    if (!press?.hit) {
      const idle = pointer.inside && surface.figure?.onClick ? "crosshair" : "";
      canvas.style.cursor = pointer.hit ? (surface.figure?.onDrag ? "grab" : "pointer") : idle;
      return;
    }
    const moved = Math.hypot(event.clientX - press.clientX, event.clientY - press.clientY);
    surface.grabbed ||= moved > LEAST_DRAG_PX;
    const { x, y } = pointer;
    if (surface.grabbed) surface.figure?.onDrag?.({ x, y, hit: press.hit }, "drag a point");
  });

  const release = (event: PointerEvent): void => {
    const clicked = press && !surface.grabbed && event.type === "pointerup";
    const pointer = clicked ? locate(surface, event) : undefined;
    if (surface.grabbed) {
      surface.grabbed = false;
      store.endGesture();
    }
    press = undefined;
    if (pointer && (pointer.inside || pointer.hit)) surface.figure?.onClick?.(pointer);
  };
  canvas.addEventListener("pointerup", release);
  canvas.addEventListener("pointercancel", release);
}
