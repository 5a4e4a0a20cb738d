/** Metropolis played out: a proposal, two heights, u against r, and a visit added to the pile. */
import { h, setText } from "../../ui/dom.ts";
import type { Figure, Series } from "../figure.ts";
import { formatCount } from "../format.ts";
import { isGone } from "../paint.ts";
import type { PanelView } from "../panel.ts";
import { extent, widen } from "../reduce.ts";
import { type Acts, actsAt, ease, mix, narrate } from "./acts.ts";
import { gaugeFigure } from "./gauge.ts";
import { hillFigure } from "./hill.ts";
import type { Options, Scene } from "./scene.ts";

export { compute } from "./scene.ts";

/** Steps that are quicker than this would only flicker: the gauge then shows one now and again. */
const QUICKEST_MS = 170;
const GLIMPSE_MS = 600;
const MOST_DOTS = 80;

function traceFigure({ name, trace, iteration, warmup, core }: Scene, record: number): Figure {
  const [x, y] = [trace.x.slice(), trace.y.slice()];
  const last = x.length - 1;
  if (last > 0 && record < 1) {
    for (const all of [x, y]) all[last] = mix(all[last - 1], all[last], ease(record));
  }
  const series: Series[] = [
    { label: "Trace", kind: "line", ink: "posterior", x, y, size: last > 300 ? 1 : 2 },
  ];
  for (const stayed of last > MOST_DOTS ? [] : [false, true]) {
    const isDotted = (_: number, i: number): boolean =>
      i > 0 && (i < last || record === 1) && (y[i] === y[i - 1]) === stayed;
    series.push({
      ...{ label: stayed ? "Stayed" : "Moved", ink: stayed ? "rejected" : "posterior" },
      ...{
        kind: "points",
        size: last > 30 ? 3 : 4.5,
        x: x.filter(isDotted),
        y: y.filter(isDotted),
      },
    });
  }
  return {
    description: `The trace of the first ${formatCount(iteration)} iterations.`,
    x: { label: "Iteration", range: [0, Math.max(14, 1.03 * (iteration + record))], fixed: true },
    y: { label: name, range: widen(extent(core, y), 0.04), fixed: true },
    series: series.map((each) => ({ ...each, legend: false })),
    rules: warmup > 0 ? [{ label: "Burn-in", axis: "x", at: 0, to: warmup, ink: "muted" }] : [],
  };
}

export const view: PanelView<Scene, Options> = {
  title: "Metropolis",
  wide: true,
  plays: true,
  steps: true,
  create(frame) {
    const { lab } = frame;
    const items = [0, 1, 2, 3].map(() => h("li"));
    frame.body.append(h("ol", { class: "acts" }, ...items));
    let scene: Scene;
    /** The step that the gauge shows, since when, and for how long it is played. */
    let told = { scene: undefined as Scene | undefined, since: 0, duration: 0 };
    let request = 0;

    function tell(shown: Scene, acts: Acts, symbol: string): void {
      const { move } = shown;
      const blank = narrate({ ...shown, move: undefined, iteration: 0 }, symbol);
      const done = [acts.propose, acts.compare, acts.draw, acts.draw];
      const begun = [1, acts.compare, acts.draw, acts.judge];
      const tone = move?.accepted ? "good" : "bad";
      for (const [i, line] of narrate(shown, symbol).entries()) {
        const isOn = shown.iteration > 0 && begun[i] > 0;
        setText(items[i], (isOn && done[i] === 1 ? line : blank[i]).replace("= ≈", "≈"));
        items[i].className = isOn ? `begun ${i === 3 ? tone : ""}` : "";
      }
    }

    /** Returns whether the picture will change before the next scene comes. */
    function draw(): boolean {
      const now = performance.now();
      const isStill = matchMedia("(prefers-reduced-motion: reduce)").matches;
      const { stepMs = 0 } = lab;
      const isBlur = !isStill && stepMs > 0 && stepMs < QUICKEST_MS;
      if (scene.iteration === told.scene?.iteration) told.scene = scene;
      else if (!isBlur || now - told.since > GLIMPSE_MS) {
        told = { scene, since: now, duration: isBlur || isStill ? 0 : 0.9 * stepMs };
      }
      const progress = isBlur || !told.duration ? 1 : (now - told.since) / told.duration;
      const acts = actsAt(progress);
      const symbol = lab.store.state.view.symbols?.[scene.name] ?? scene.name;
      const shown = told.scene ?? scene;
      tell(shown, acts, symbol);
      const figures = [
        hillFigure(scene, isBlur ? undefined : acts, symbol),
        gaugeFigure(shown, acts, symbol),
        traceFigure(scene, acts.record),
      ];
      frame.plot(figures, 320);
      return progress < 1 || isBlur;
    }

    // A blur is drawn as its scenes come, and once more when playback is paused.
    function follow(): void {
      const { stepMs = Infinity } = lab;
      if (isGone(frame)) return;
      const isWaiting = stepMs < QUICKEST_MS;
      if (isWaiting || draw()) request = requestAnimationFrame(follow);
      if (!isWaiting) frame.repaint();
    }
    return (next) => {
      scene = next;
      cancelAnimationFrame(request);
      if (draw()) request = requestAnimationFrame(follow);
    };
  },
};
