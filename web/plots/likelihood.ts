/** The log likelihood along one parameter: as a profile, or with the others held fixed. */
import { drawRange } from "../engine/diagnostics.ts";
import {
  choose,
  chosenRange,
  hasEstimate,
  hasLikelihood,
  optionMenu,
  rangeFields,
  truePoint,
} from "./choices.ts";
import { type Range, type Rule, truthRule } from "./figure.ts";
import { formatBeside, formatNumber, sentences } from "./format.ts";
import type { PanelView, Run, View } from "./panel.ts";
import { extent, gridOver, widen } from "./reduce.ts";

const GRID_POINTS = 101;

const OTHERS = {
  profile: "maximised",
  maximum: "held at the maximum",
  truth: "held at the truth",
};
type Others = keyof typeof OTHERS;

export function compute(run: Run, view: View) {
  const { model } = run;
  if (!hasLikelihood(model)) {
    throw new Error("This model observes no data, so it has no likelihood.");
  }
  const index = Math.max(0, model.parameters.indexOf(view.parameter));
  const { name, lower, upper } = model.description.parameters[index];
  const optimum = run.memo("maximum likelihood", null, () => model.optimum("likelihood"));
  const truth = truePoint(run, view.truth);
  const choices: Others[] = truth ? ["profile", "maximum", "truth"] : ["profile", "maximum"];
  const others = choose(view.options.others, choices);

  const best = optimum.point[index];
  const error = optimum.standardErrors?.[index];
  const chosen = chosenRange(view.options.ranges, name);
  const drawn = drawRange(model.engine, run.draws[name], { lower, upper });
  // Towards a bound, as for an sd, the curve plunges and would flatten the rest.
  const floor = Number.isFinite(lower) && best > lower ? lower + (best - lower) / 3 : -Infinity;
  const usual: Range = error ? [Math.max(best - 4 * error, floor), best + 4 * error] : drawn;
  const range = chosen ?? usual;
  const x = gridOver(range, chosen ?? view.axes[0]?.x, GRID_POINTS);

  const held = (others === "truth" && truth) || optimum.point;
  const points = Array.from(x).flatMap((at) => held.map((value, i) => (i === index ? at : value)));
  const y =
    others === "profile" ? model.profile(index, x) : model.logDensities("likelihood", points);
  return {
    name,
    parameters: model.parameters,
    choices,
    others,
    range,
    fixed: chosen !== undefined,
    x,
    y: y.map((value) => (Number.isFinite(value) ? value : Number.NaN)),
    best: hasEstimate(optimum, index) ? best : undefined,
    message: optimum.message,
    truth: view.truth.get(name),
  };
}

export const view: PanelView<ReturnType<typeof compute>> = {
  title: "Log likelihood",
  create: (frame) => (data) => {
    const { name, x, y, best, truth, others } = data;
    const alone = data.parameters.length === 1;
    const choices = alone ? [] : data.choices.map((choice) => [choice, OTHERS[choice]] as const);
    frame.controls([
      ...frame.parameterMenu(name, data.parameters),
      ...optionMenu(frame, "others", "Others", others, choices),
      ...rangeFields(frame, name, data.range),
    ]);

    const [least, most] = extent(
      y.filter((_, i) => x[i] >= data.range[0] && x[i] <= data.range[1]),
    );
    const peak = formatBeside(x[y.indexOf(most)], (data.range[1] - data.range[0]) / 10);
    const caption = sentences(
      !alone && `At each point the other parameters are ${OTHERS[others]}.`,
      most > -Infinity
        ? `The curve's highest point is ${formatNumber(most, 4)}${best === undefined ? "" : `, near \`${name}\` = ${peak}`}.`
        : `The likelihood is 0 all over this range, or \`${name}\` can't take these values.`,
      data.message,
    );
    const rules: Rule[] = [];
    if (best !== undefined) {
      rules.push({ label: "maximum likelihood", axis: "x", at: best, ink: "muted" });
    }
    const label = others === "profile" && !alone ? "profile log likelihood" : "log likelihood";
    frame.plot({
      description: `The ${label} along ${name}. ${caption.replaceAll("`", "")}`,
      x: { label: name, range: data.range, fixed: data.fixed },
      y: { label, range: most > -Infinity ? widen([least, most], 0.06) : [-1, 0] },
      series: [{ label, kind: "line", ink: "likelihood", x, y, size: 2.5, dash: [] }],
      rules: [...rules, ...truthRule("truth", "x", truth)],
    });
    frame.caption(caption);
  },
};
