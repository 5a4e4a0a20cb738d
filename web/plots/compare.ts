/** Two runs side by side, with what each gets for its evaluations of the density. */
import { readCatalog } from "../engine/catalog.ts";
import { drawRange } from "../engine/diagnostics.ts";
import { LIMITS } from "../engine/limits.ts";
import { evaluationsOf, meanAcceptance } from "../state/result.ts";
import { buttonControl } from "../ui/control.ts";
import { h, prose } from "../ui/dom.ts";
import { clamp, optionSwitch } from "./choices.ts";
import type { Figure } from "./figure.ts";
import { formatBeside, formatCount, formatEss, formatNumber, formatPercent } from "./format.ts";
import type { Column, PanelView, Run, View } from "./panel.ts";
import { extent, histogram } from "./reduce.ts";
import { stepAnimator } from "./walk/animate.ts";
import { planeControls } from "./walk/controls.ts";
import { contourKey, offView, walkFigure } from "./walk/picture.ts";
import { composeScene } from "./walk/scene.ts";

/** Costs this close count as equal. */
const TOLERANCE = 0.02;
const ATTEMPTS = 2;

/** The same run made longer, until it has cost about `budget`. Warm-up counts, and is unchanged. */
async function lengthen(run: Run, budget: number): Promise<Run> {
  const { settings, model, source } = run;
  const room = Math.floor(LIMITS.keptValues / 4 / (settings.chains * model.quantities.length));
  let longer = run;
  let perDraw = evaluationsOf(run) / (settings.warmup + settings.draws);
  for (let i = 0; i < ATTEMPTS && Math.abs(evaluationsOf(longer) / budget - 1) > TOLERANCE; i++) {
    const wanted = longer.settings.draws + Math.round((budget - evaluationsOf(longer)) / perDraw);
    const draws = clamp(wanted, settings.draws, Math.max(settings.draws, room * settings.thin));
    if (draws === longer.settings.draws) break;
    longer = await longer.rerun({ model: source.model, settings: { ...settings, draws } });
    perDraw = (evaluationsOf(longer) - evaluationsOf(run)) / (draws - settings.draws) || perDraw;
  }
  return longer;
}

async function describeSide(run: Run, view: View, side: number) {
  const { model, summary, settings } = run;
  const scene = model.parameters.length > 1 ? await composeScene(run, view, side) : undefined;
  const shown = scene?.plane.map(({ name }) => name) ?? model.parameters;
  const { samplers } = readCatalog(model.engine);
  // A parameter that is stuck has no ESS, and then neither has the run.
  const ess = Math.min(...model.parameters.map((name) => summary[name].essBulk));
  const chains = run.draws[shown[0]];
  const range = () => drawRange(model.engine, chains, model.description.parameters[0]);
  return {
    scene,
    bars: scene ? undefined : run.memo("compare bars", null, () => histogram(chains, range(), 40)),
    sampler: samplers.find(({ name }) => name === run.sampler)?.label ?? run.sampler,
    quantities: model.quantities,
    shown: shown.map((name) => ({ name, ...summary[name] })),
    iterations: settings.chains * (settings.warmup + settings.draws),
    evaluations: evaluationsOf(run),
    acceptance: meanAcceptance(run),
    divergences: run.divergences.reduce((a, b) => a + b),
    ess,
    warnings: run.warnings,
  };
}

export async function compute(run: Run, view: View) {
  if (!view.compare) return [];
  const runs = [run, view.compare];
  const budget = Math.max(...runs.map(evaluationsOf));
  const sides = [];
  for (const [side, each] of runs.entries()) {
    const fair = view.options.equalCost === true ? await lengthen(each, budget) : each;
    sides.push(await describeSide(fair, view, side));
  }
  return sides;
}

type Side = Awaited<ReturnType<typeof describeSide>>;

function columnsFor(sides: Side[], names: string[]): (Column<Side> | false)[] {
  const diverges = sides.some(({ divergences }) => divergences > 0);
  const moments = (sides[0]?.shown ?? []).map(({ name }, i): Column<Side> | false => {
    const cell = ({ shown }: Side): string => {
      const { mean, sd } = shown[i];
      return `${formatBeside(mean, sd / 3)} (${formatBeside(sd, sd / 3)})`;
    };
    return sides[1].shown.at(i)?.name === name && [`${name}: mean (sd)`, cell];
  });
  return [
    ["run", (side) => names[sides.indexOf(side)]],
    ["ESS per 1,000 evaluations", (side) => formatNumber((1000 * side.ess) / side.evaluations)],
    ["least ESS", (side) => formatEss(side.ess)],
    ["evaluations", (side) => formatCount(side.evaluations)],
    ["iterations", (side) => formatCount(side.iterations)],
    ["accepted", (side) => formatPercent(side.acceptance)],
    diverges && ["divergent", (side) => formatCount(side.divergences)],
    ...moments,
  ];
}

/** A warning opens with what is wrong. The detail and the advice fold away under that. */
function verdict({ warnings }: Side, title: string): HTMLElement {
  const name = h("strong", {}, `${title}. `);
  if (warnings.length === 0) return h("p", { class: "notice" }, name, "No warnings.");
  const gist = warnings
    .map((text) => text.split(/: | \(|\. |, so /)[0].replace(/\.?$/, "."))
    .join(" ");
  const details = warnings.map((text) => h("p", {}, ...prose(text)));
  return h("details", { class: "warning" }, h("summary", {}, name, ...prose(gist)), ...details);
}

function figureOf({ scene, bars, shown: [{ name, mean, sd }] }: Side, progress: number): Figure {
  if (scene) return walkFigure(scene, progress);
  return {
    description: `Histogram of ${name}, with mean ${formatNumber(mean)} and sd ${formatNumber(sd)}.`,
    x: { label: name },
    y: { label: "density" },
    series: bars ? [{ label: "sampled posterior", kind: "bars", ink: "posterior", ...bars }] : [],
  };
}

/** Gives two figures the same ranges wherever they show the same thing. */
function aligned(figures: Figure[]): Figure[] {
  const axisFor = (figure: Figure, axis: "x" | "y") => {
    const alike = figures.filter((other) => other[axis].label === figure[axis].label);
    const ranges = alike.map((other) => other[axis].range ?? [...extent(other.series[0][axis])]);
    return { ...figure[axis], range: extent(...ranges) };
  };
  return figures.map((figure) => ({ ...figure, x: axisFor(figure, "x"), y: axisFor(figure, "y") }));
}

export const view: PanelView<Side[]> = {
  title: "Side by side",
  wide: true,
  plays: true,
  create(frame) {
    const animate = stepAnimator(frame);
    const { store } = frame.lab;
    let warned = "";
    return (sides) => {
      const { labels, equalCost } = frame.options;
      const given = sides.map((_, i) => {
        const label = Array.isArray(labels) ? labels[i] : undefined;
        return typeof label === "string" ? label : undefined;
      });
      const names = given.map((label, i) => label ?? "AB"[i]);
      const titles = given.map((label, i) => label ?? `${names[i]}: ${sides[i].sampler}`);
      const said = JSON.stringify([titles, sides.map(({ warnings }) => warnings)]);
      if (warned !== said) {
        warned = said;
        frame.body.replaceChildren(
          h("div", { class: "verdicts" }, ...sides.map((side, i) => verdict(side, titles[i]))),
        );
      }
      frame.table("The two runs", sides, columnsFor(sides, names));
      if (sides.length === 0) {
        const press = (): void => store.patch({ compare: { settings: { sampler: "nuts" } } });
        frame.controls([buttonControl("add-run", "Add a second run", press)]);
        frame.plot([]);
        frame.caption(
          "Add a second run to set another sampler, or other settings, beside this one.",
        );
        return;
      }

      const scenes = sides.flatMap(({ scene }) => scene ?? []);
      const shared = sides[0].quantities.filter((name) => sides[1].quantities.includes(name));
      const isShared =
        scenes.length === 2 && scenes[0].plane.every(({ name }) => shared.includes(name));
      frame.controls([
        ...(isShared ? planeControls(frame, scenes[0].plane, shared) : []),
        optionSwitch(frame, "equalCost", "Equal cost", equalCost === true),
      ]);
      const draw = (progress: number): void => {
        const figures = sides.map((side, i) => ({ ...figureOf(side, progress), title: titles[i] }));
        frame.plot(aligned(figures), 320);
      };
      if (scenes.length > 0) animate(scenes[0], draw);
      else draw(1);

      const isEqual =
        Math.abs(Math.log(sides[0].evaluations / sides[1].evaluations)) < 3 * TOLERANCE;
      const cost = isEqual
        ? "The cheaper run was lengthened to cost as much as the other; figures and warnings outside " +
          "this panel are from before that."
        : "The costs could not be matched, so go by the ESS per evaluation.";
      const keys = new Set(scenes.map(contourKey));
      const key =
        keys.size > 1 ? scenes.map((scene, i) => `${titles[i]}. ${contourKey(scene)}`) : keys;
      frame.caption(
        [
          ...key,
          ...scenes.map((scene, i) => offView(scene, `${titles[i]}'s`)),
          equalCost === true ? cost : "",
          "A gradient counts as one evaluation, and warm-up is counted.",
        ].join(" "),
      );
    };
  },
};
