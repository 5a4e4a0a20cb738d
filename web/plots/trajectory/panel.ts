/** One trajectory of HMC or NUTS as a rolling ball, with its momentum and energies. */
import { formatCount, formatPercent, sentences } from "../format.ts";
import type { PanelView } from "../panel.ts";
import { stepAnimator } from "../walk/animate.ts";
import { planeControls } from "../walk/controls.ts";
import { energyFigure, surfaceFigure } from "./figures.ts";
import { type Moment, momentOf, type Roll } from "./roll.ts";

export { compute } from "./roll.ts";

/** The longest that a trajectory takes to play, in ms. */
const ROLL_MS = 2000;
/** In a narrower lab the two figures are stacked, and must be low to be seen together. */
const STACKED_PX = 500;
/** The share of a doubling's time that passes before it begins, so that each is seen apart. */
const REST = 0.3;

/** The leapfrog steps done by a share of the time, which the doublings divide equally. */
function madeBy({ doublings, order }: Roll, progress: number): number {
  const steps = order.length - 1;
  if (doublings.length === 0 || progress === 1) return progress * steps;
  const turn = Math.floor(progress * doublings.length);
  const share = Math.max(0, (((progress * doublings.length) % 1) - REST) / (1 - REST));
  const before = 2 ** turn - 1;
  return before + share * Math.min(2 ** turn, steps - before);
}

function storyOf(roll: Roll, { isOver, stretches, way }: Moment): string {
  const { doublings, order, uTurn, accepted, divergent, chance } = roll;
  const steps = `${formatCount(order.length - 1)} leapfrog step${order.length === 2 ? "" : "s"}`;
  if (!roll.hasMomenta) {
    const asked = "The path joins the points where the step asked for the gradient.";
    return sentences(asked, isOver && `The chain ${accepted ? "moves" : "stays"}.`);
  }
  if (stretches.length === 0 && !isOver) return "The ball is flicked: it gets a random momentum.";
  if (doublings.length === 0) {
    if (!isOver) return "The slope bends the momentum, and the momentum moves the ball.";
    if (divergent)
      return `After ${steps} the energy has blown up: a divergence. The chain stays put.`;
    return `After ${steps}, the error makes the chance of acceptance ${formatPercent(chance)}: ${accepted ? "accepted" : "rejected"}.`;
  }
  if (!isOver)
    return `Doubling ${stretches.length} goes ${way < 0 ? "backwards" : "forwards"} in time.`;
  const cause = divergent ? "a divergence" : uTurn ? "a U-turn" : "a limit";
  return sentences(
    `After ${steps}, ${cause} stops doubling ${doublings.length}.`,
    !doublings.at(-1)?.kept && "That came within the new stretch, which is dropped.",
    "One point is picked.",
  );
}

export const view: PanelView<Roll> = {
  title: "The rolling ball",
  wide: true,
  plays: true,
  create(frame) {
    const animate = stepAnimator(frame, ROLL_MS);
    return (roll) => {
      const { scene, order, iteration, playhead, dimension } = roll;
      const steps = order.length - 1;
      const draw = (made: number): void => {
        const moment = momentOf(roll, made);
        const story = storyOf(roll, moment);
        const set = (value: number): void => {
          animate({ iteration, playing: false }, () => draw(value));
          frame.repaint();
        };
        const track = { min: 0, max: steps, least: 0, most: steps, integer: true };
        frame.controls([
          ...planeControls(frame, scene.plane, roll.quantities),
          {
            kind: "slider",
            name: "leap",
            label: "Along the path",
            value: Math.floor(made),
            ...track,
            set,
          },
        ]);
        const figures = [surfaceFigure(roll, moment, story)];
        if (roll.hasMomenta) figures.push(energyFigure(roll, moment));
        frame.plot(figures, frame.lab.root.clientWidth < STACKED_PX ? 230 : 380);
        frame.caption(
          sentences(
            story,
            dimension > 2 &&
              `The ball rolls in ${formatCount(dimension)} dimensions, and the surface only sketches two.`,
            dimension > 2 && roll.hasMomenta && "The energies count them all.",
          ),
        );
      };
      animate({ iteration: playhead ?? 0, playing: playhead !== undefined }, (progress) =>
        draw(playhead === 0 ? 0 : madeBy(roll, progress)),
      );
    };
  },
};
