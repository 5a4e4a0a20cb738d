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
  let last: number | undefined;
  frame.lab.signal.addEventListener("abort", () => cancelAnimationFrame(request));
  return ({ iteration, playing }, draw) => {
    cancelAnimationFrame(request);
    const time = performance.now();
    const isNext = playing && iteration > 0 && iteration !== last;
    const duration = Math.min(longest, 0.85 * (frame.lab.stepMs ?? 0));
    last = playing ? iteration : undefined;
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
