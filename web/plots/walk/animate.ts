/** Plays out each new step, when steps come slowly enough to follow. */
import type { Frame } from "../panel.ts";
import type { Scene } from "./scene.ts";

/** In ms. */
const SHORTEST = 100;
const LONGEST = 700;

/** Returns a function that calls `draw` with a progress that ends at 1, cancelling the last one. */
export function stepAnimator(
  frame: Frame,
  longest = LONGEST,
): (scene: Pick<Scene, "iteration" | "playing">, draw: (progress: number) => void) => void {
  let request = 0;
  let last = { iteration: Number.NaN, time: 0 };
  frame.lab.signal.addEventListener("abort", () => cancelAnimationFrame(request));
  return ({ iteration, playing }, draw) => {
    cancelAnimationFrame(request);
    const time = performance.now();
    const isFirst = iteration === 1 && last.iteration !== 1;
    const isNext = playing && (iteration === last.iteration + 1 || isFirst);
    const duration = Math.min(longest, 0.8 * (time - last.time));
    last = { iteration, time };
    const isStill = matchMedia("(prefers-reduced-motion: reduce)").matches;
    const advance = (): void => {
      const progress = Math.min(1, (1 + performance.now() - time) / duration);
      draw(progress);
      if (progress === 1) return;
      request = requestAnimationFrame(() => {
        advance();
        frame.repaint();
      });
    };
    if (isNext && duration > SHORTEST && !isStill) advance();
    else draw(1);
  };
}
