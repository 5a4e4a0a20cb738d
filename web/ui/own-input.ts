/** Keeps the touches and keys that work an element from also turning a slide or a carousel. */

const TOUCHES = ["touchstart", "touchmove", "touchend", "touchcancel"];
const POINTERS = ["pointerdown", "pointermove", "pointerup", "pointercancel"] as const;
const KEYS = ["keydown", "keypress", "keyup"] as const;

/** The elements that an event has come through, from its target up to the listener's. */
function pathOf(event: Event): Element[] {
  const path = event.composedPath();
  return path.slice(0, path.indexOf(event.currentTarget as Element)) as Element[];
}

function canScroll(element: Element, across: boolean): boolean {
  const hasMore = across
    ? element.scrollWidth > element.clientWidth
    : element.scrollHeight > element.clientHeight;
  return hasMore && /auto|scroll/.test(getComputedStyle(element).overflow);
}

/** A key that does nothing here is the page's, so a presenter can go on after pressing a button. */
function usesKey(event: KeyboardEvent): boolean {
  const { key } = event;
  const target = event.target as Element;
  if (event.defaultPrevented || target.closest("input, textarea, select, dialog")) return true;
  if (key === " " || key === "Enter") return target.closest("button, summary, a") !== null;
  return key.startsWith("Arrow") && canScroll(target, key === "ArrowLeft" || key === "ArrowRight");
}

export function keepOwnInput(box: HTMLElement): void {
  const keep = <Kind extends Event>(types: readonly string[], isOwn: (event: Kind) => boolean) => {
    const listener = (event: Event): void => {
      if (isOwn(event as Kind)) event.stopPropagation();
    };
    for (const type of types) box.addEventListener(type, listener, { passive: true });
  };
  keep(TOUCHES, () => true);
  keep<PointerEvent>(POINTERS, ({ pointerType }) => pointerType !== "mouse");
  keep(KEYS, usesKey);
  keep<WheelEvent>(["wheel"], (event) => {
    const across = Math.abs(event.deltaX) > Math.abs(event.deltaY);
    return pathOf(event).some((element) => canScroll(element, across));
  });
}
