/** A Gibbs run on a normal hill in two dimensions, against what its correlation says it is worth. */
import { autocorrelation } from "../../engine/diagnostics.ts";
import type { Figure, Series } from "../figure.ts";
import { formatBeside } from "../format.ts";
import type { Run } from "../panel.ts";
import { linspace } from "../reduce.ts";
import type { Plane } from "../walk/plane.ts";

/** Undefined unless the two parameters are all that there is, and are jointly normal. */
export function measureWorth(run: Run, plane: Plane) {
  const { model, reports, settings, draws, summary } = run;
  const [{ updates, start }] = reports;
  const isNormal = updates.length === 1 && updates[0].method.startsWith("normal");
  if (!isNormal || start.length !== 2 || settings.thin > 1) return undefined;
  // R'R is the precision matrix.
  const [a, b, c, d] = model.planePeak(start, plane).subarray(3);
  const { name } = plane[0];
  return {
    correlation: -(a * b + c * d) / (Math.hypot(a, c) * Math.hypot(b, d)),
    isBlock: settings.blocked !== false,
    lagOne: autocorrelation(model.engine, draws[name][0], 1)[1],
    worth: summary[name].essBulk / (settings.chains * run.chainLength),
  };
}

type Worth = NonNullable<ReturnType<typeof measureWorth>>;

/** Each coordinate is an autoregression: with coefficient ρ² if drawn in turn, and 0 in a block. */
function comparisons({ isBlock, lagOne, worth }: Worth) {
  const carried = (rho: number): number => (isBlock ? 0 : rho ** 2);
  return [
    ["autocorrelation", lagOne, carried],
    ["ESS per draw", worth, (rho: number) => (1 - carried(rho)) / (1 + carried(rho))],
  ] as const;
}

export function readWorth(worth: Worth): string {
  const [rho, write] = [worth.correlation, (value: number) => formatBeside(value, 0.1)];
  const readings = comparisons(worth).map(
    ([label, value, formula]) => `${label} ${write(value)} (theory ${write(formula(rho))})`,
  );
  return `At ρ = ${write(rho)}: lag-1 ${readings.join(", ")}.`;
}

export function theoryFigure(worth: Worth): Figure {
  const x = linspace([0, 1], 101);
  const at = [Math.abs(worth.correlation)];
  return {
    title: "Theory, and this run's dots",
    description: readWorth(worth),
    x: { label: worth.correlation < -1e-6 ? "−ρ" : "ρ", range: [-0.04, 1.04], fixed: true },
    y: { label: "", range: [-0.1, 1.15], fixed: true },
    series: comparisons(worth).flatMap(([label, value, formula], i): Series[] => [
      { label, kind: "line", ink: i + 1, dash: [], x, y: x.map(formula) },
      { label, kind: "points", ink: i + 1, size: 7, legend: false, x: at, y: [value] },
    ]),
  };
}
