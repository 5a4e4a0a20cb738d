/** Where the page has put an element: whether it shows, how it is scaled, and how to reach it. */

const MOST_MAGNIFICATION = 4;

/** Nearest first, and out through shadow roots. */
function ancestorsOf(element: Element): Element[] {
  const parent = element.parentElement ?? (element.getRootNode() as ShadowRoot).host;
  return parent ? [parent, ...ancestorsOf(parent)] : [];
}

/** False in a closed tab, or on a slide that is not the present one. */
export function isShown(element: HTMLElement): boolean {
  if (element.offsetWidth === 0 || getComputedStyle(element).visibility !== "visible") return false;
  return ancestorsOf(element).every((each) => getComputedStyle(each).opacity !== "0");
}

/**
 * The most height that the element can have on a slide: a box that is placed on a stage of fixed
 * size, whose overflow is cut off and can't be scrolled to. Elsewhere it is infinite.
 */
export function roomOnStage(element: HTMLElement): number {
  const around = ancestorsOf(element) as HTMLElement[];
  const edge = around.findIndex((each) => getComputedStyle(each).overflowY !== "visible");
  if (edge < 0 || !/hidden|clip/.test(getComputedStyle(around[edge]).overflowY)) return Infinity;
  const slide = around
    .slice(0, edge)
    .find((each) => getComputedStyle(each).position === "absolute");
  if (!slide?.offsetParent) return Infinity;
  const others = slide.offsetHeight - element.offsetHeight;
  return slide.offsetParent.clientHeight - Math.max(0, slide.offsetTop) - others;
}

/** Pixels on screen for each pixel of layout, which a transform or a zoom makes differ from 1. */
export function scaleOf(element: HTMLElement): number {
  const { width } = element.getBoundingClientRect();
  // The layout's width is rounded.
  return Math.abs(width - element.offsetWidth) > 1 ? width / element.offsetWidth : 1;
}

/** The pixels that a canvas needs for each pixel of layout, in steps so that it seldom changes. */
export function resolutionFor(element: HTMLElement): number {
  const scale = Math.ceil(4 * scaleOf(element)) / 4;
  return devicePixelRatio * Math.min(Math.max(scale, 1), MOST_MAGNIFICATION);
}

/** No observer reports a transform, so this calls `look` after whatever may have changed a style. */
export function watchSurroundings(element: HTMLElement, look: () => void, signal: AbortSignal) {
  const styles = new MutationObserver(look);
  for (const each of [element, ...ancestorsOf(element)]) styles.observe(each, { attributes: true });
  signal.addEventListener("abort", () => styles.disconnect());
  for (const type of ["resize", "transitionend", "animationend"]) {
    window.addEventListener(type, look, { signal, capture: true });
  }
}

/** A slide show clips what is off stage, and scrolling that into view would displace the stage. */
function canScrollTo(element: HTMLElement): boolean {
  const { documentElement: page, body } = document;
  const overflow = (each: Element): string => getComputedStyle(each).overflowY;
  const isOpen = ![page, body].some((each) => /hidden|clip/.test(overflow(each)));
  return ancestorsOf(element).some((each) => {
    const box = each === page ? (document.scrollingElement ?? page) : each;
    const isScroller = each === page ? isOpen : /auto|scroll/.test(overflow(each));
    return isScroller && box.scrollHeight > box.clientHeight;
  });
}

/** Does something that may scroll to `element`, and puts back what a reader couldn't scroll back. */
export function holdingStage(element: HTMLElement, act: () => void): void {
  const held = ancestorsOf(element)
    .filter((each) => getComputedStyle(each).overflow === "hidden")
    .map((each) => [each, each.scrollLeft, each.scrollTop] as const);
  act();
  for (const [each, left, top] of held) each.scrollTo({ left, top, behavior: "instant" });
}

/** Scrolls no further than it must, and glides only for readers who don't mind motion. */
export function bringIntoView(element: HTMLElement, { glide = true } = {}): void {
  if (!canScrollTo(element)) return;
  const isCalm = !glide || matchMedia("(prefers-reduced-motion: reduce)").matches;
  element.scrollIntoView({ block: "nearest", behavior: isCalm ? "auto" : "smooth" });
}
