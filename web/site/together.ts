/**
 * Keeps a phrase or an exercise on screen with its lab. In two columns the lab is beside it already.
 * In one, the lab is docked: made small, and held at the top while the prose passes under it.
 */
import { h } from "../ui/dom.ts";

const GAP_PX = 12;

const edges = (element: Element): DOMRect => element.getBoundingClientRect();
const scrollDown = (top: number): void => window.scrollBy({ top, behavior: "instant" });

/** Does something that changes the page's layout, and leaves `element` where it was on screen. */
function holding(element: Element, change: () => void): void {
  const { top } = edges(element);
  change();
  scrollDown(edges(element).top - top);
}

function dock(scene: Element, figure: Element, used: Element): void {
  const onclick = (): void =>
    holding(used, () => {
      scene.classList.remove("docked");
      release.remove();
    });
  const release = h("button", { class: "undock", onclick }, "Put the lab back");
  holding(used, () => {
    scene.classList.add("docked");
    figure.append(release);
  });
}

let growth: ResizeObserver | undefined;

/**
 * At either end of its scene, the lab scrolls with the page. One that has yet to be drawn will grow,
 * and is followed until the reader scrolls.
 */
function reveal(figure: Element): void {
  let position: number;
  const align = (): void => {
    const { top, bottom } = edges(figure);
    scrollDown(Math.min(0, top) || Math.min(top, Math.max(0, bottom - innerHeight)));
    position = scrollY;
  };
  align();
  growth?.disconnect();
  growth = new ResizeObserver(() => (scrollY === position ? align() : growth?.disconnect()));
  growth.observe(figure);
}

/** `used` is the part of `whole` that was pressed. Returns false if the lab is in another scene. */
export function showTogether(lab: Element, used: Element, whole: Element): boolean {
  const [scene, figure] = [lab.closest(".scene"), lab.parentElement];
  if (!figure || !scene?.contains(whole)) return false;
  if (getComputedStyle(figure).position !== "sticky") dock(scene, figure, used);

  const isAbove = edges(figure).left < edges(whole).right;
  const least = (isAbove ? edges(figure).height : 0) + GAP_PX;
  const most = innerHeight - GAP_PX;
  // As much of the paragraph or exercise as fits, and of that first the part in use.
  for (const part of [whole, used]) {
    const { top, bottom } = edges(part);
    const [under, over] = [bottom - most, top - least];
    scrollDown(Math.max(Math.min(under, over), Math.min(0, Math.max(under, over))));
  }
  reveal(figure);
  return true;
}

/** An exercise is in use once anything in it is pressed, or reached by the keyboard. */
export function connectExercise(exercise: HTMLElement): void {
  const lab = document.getElementById(exercise.getAttribute("for") ?? "");
  const onUse = (event: Event): void => {
    const used = (event.composedPath()[0] as Element).closest("button, input, label, summary");
    if (lab && used) showTogether(lab, used, exercise);
  };
  for (const type of ["click", "keyup"]) exercise.addEventListener(type, onUse, { capture: true });
}
