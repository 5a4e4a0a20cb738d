/** Runs a lesson's labs as its page would, and measures what its figures and claims speak of. */
import {
  autocorrelation,
  classicSummary,
  pooled,
  spearman,
} from "../../../web/engine/diagnostics.ts";
import { loadEngine } from "../../../web/engine/load.ts";
import { withModel } from "../../../web/engine/local-model.ts";
import type { EngineModel } from "../../../web/engine/model.ts";
import { lookUp, unknownName } from "../../../web/engine/suggest.ts";
import type { Fit } from "../../../web/engine/types.ts";
import { checkShape } from "../../../web/exercises/exercise.ts";
import { labelOf, type Measure, readMeasure } from "../../../web/exercises/measures.ts";
import { type LabRequest, LabRunner, type LabUpdate } from "../../../web/lab/running/run-lab.ts";
import type { Outline } from "../../../web/lab/tasks/lab-task.ts";
import type * as panels from "../../../web/plots/panels.ts";
import { checkState } from "../../../web/state/check-state.ts";
import { applyPatch, type LabPatch, type LabState } from "../../../web/state/state.ts";
import { type Lesson, pageState } from "../lessons.ts";
import { demand } from "./check.ts";

/** A measure, with whichever of these it needs. With `compare` it is of the lab's second run. */
export interface Quantity {
  measure: string;
  of: string;
  with: string;
  value: number;
  lag: number;
  from: number;
  to: number;
  compare?: boolean;
}

const QUANTITY = {
  ...{ measure: "string", of: "string?", with: "string?", compare: "boolean?" },
  ...Object.fromEntries(
    ["value", "lag", "from", "to", "min", "max"].map((key) => [key, "number?"]),
  ),
};

export type Bounded = Quantity & { min?: number; max?: number };

/** A lab's patch, which may also replace a piece of the model's text, or of the step's. */
export type Edit = LabPatch & { replace?: [string, string]; replaceInStep?: [string, string] };

/** The state of "lab" or "lab/setup". */
export function stateOf(lesson: Lesson, name: string): LabState {
  const [lab, setup] = name.split("/");
  const initial = pageState(lesson, lab);
  return setup ? applyPatch(initial, lookUp("setup", name, lesson.setups)) : initial;
}

function replaced(text: string, pair: [string, string]): string {
  demand(
    Array.isArray(pair) && pair.length === 2,
    "A replacement is a list of two texts, old and new.",
  );
  demand(text.includes(pair[0]), `There is no \`${pair[0]}\` to replace in:\n${text}`);
  return text.replace(...pair);
}

export function edited(state: LabState, { replace, replaceInStep, ...patch }: Edit = {}): LabState {
  if (replace) patch.model = replaced(state.model, replace);
  if (replaceInStep) {
    patch.settings = {
      ...patch.settings,
      step: replaced(state.settings.step ?? "", replaceInStep),
    };
  }
  return checkState(applyPatch(state, patch));
}

export const seeded = (state: LabState, seed: number): LabState =>
  applyPatch(state, { settings: { seed } });

type Reader = (runs: Runs, state: LabState, what: Quantity) => Promise<number>;
type Chains = Fit["draws"][string];
type Drawn<Name extends keyof typeof panels> = Awaited<
  ReturnType<(typeof panels)[Name]["compute"]>
>;

const fromModel =
  (read: (model: EngineModel, i: number) => number | undefined, needsName = true): Reader =>
  (_, state, { measure, of }) =>
    withModel(state, (model) => {
      const i = model.parameters.indexOf(of);
      demand(i >= 0 || !needsName, unknownName("parameter", String(of), model.parameters));
      const value = read(model, i);
      demand(value !== undefined, `This model has no \`${measure}\`.`);
      return value;
    });

const fromDraws =
  (
    read: (chains: Chains, what: Quantity, draws: Fit["draws"]) => number | Promise<number>,
  ): Reader =>
  async (runs, state, what) => {
    const { draws = {} } = await runs.run(state);
    return read(lookUp("quantity", String(what.of), draws), what, draws);
  };

/** From what a panel draws at the iteration where the lab's playback stands. */
const fromPanel =
  <Name extends keyof typeof panels>(
    name: Name,
    read: (data: Drawn<Name>, what: Quantity) => number | undefined,
  ): Reader =>
  async (runs, state, what) => {
    const output = (await runs.drawn(state, [name])).panels[name];
    if ("error" in output) throw new Error(output.error);
    return read(output.data as Drawn<Name>, what) ?? Number.NaN;
  };

const leastSquares = (model: EngineModel) => model.leastSquares(0, model.optimum("likelihood"));
const classic = async (chains: Chains) => classicSummary(await loadEngine(), chains);
const total = (values: ArrayLike<number>): number =>
  Array.from(values).reduce((sum, value) => sum + value, 0);
const average = (values: ArrayLike<number>): number => total(values) / values.length;
const isBetween = (x: number, { from, to }: Quantity): number => Number(x >= from && x <= to);

/** What the prose may quote beyond the measures of a goal. */
const FURTHER_MEASURES: Record<string, Reader> = {
  exactMean: fromModel((model, i) => model.exactPosterior(i, [0, 1])?.mean),
  exactSd: fromModel((model, i) => model.exactPosterior(i, [0, 1])?.sd),
  leastSquares: fromModel((model, i) => model.optimum("likelihood").point[i]),
  leastSquaresSe: fromModel((model, i) => leastSquares(model)?.standardErrors[i]),
  residualSd: fromModel((model) => leastSquares(model)?.residualSd, false),
  naiveSe: fromDraws(async (chains) => (await classic(chains)).naiveSe),
  timeSeriesSe: fromDraws(async (chains) => (await classic(chains)).timeSeriesSe),
  largest: fromDraws((chains) => pooled(chains).reduce((a, b) => Math.max(a, b))),
  shareBelow: fromDraws((chains, { value }) => {
    demand(value !== undefined, "`shareBelow` needs a `value`.");
    return average(pooled(chains).map((x) => Number(x < value)));
  }),
  walkersBetween: fromPanel("walkers", ({ now }, what) =>
    average(now.places.map((x) => isBetween(x, what))),
  ),
  looGap: fromPanel("loo", ({ difference }) => difference && Math.abs(difference[0])),
  looGapSe: fromPanel("loo", ({ difference }) => difference?.[1]),
  pLoo: fromPanel("loo", ({ models: [own] }) => own.pLoo),
  fittedScore: fromPanel("loo", ({ models: [own] }) => own.elpd + own.pLoo),
  influential: fromPanel("loo", ({ models: [own] }) => own.influential.length),
  crowdBetween: fromPanel("transitions", ({ crowd, x }, what) =>
    total(crowd.map((share, i) => share * isBetween(x[i], what))),
  ),
  transition: fromPanel(
    "transitions",
    ({ matrix, x }, { from, to }) => matrix[x.indexOf(from)]?.[x.indexOf(to)],
  ),
  crowdRatio: fromPanel("traffic", ({ bins: [a, b] }) => a.held / b.held),
  trafficRatio: fromPanel(
    "traffic",
    ({ bins: [a, b] }) => Number(a.flows.at(-1)) / Number(b.flows.at(-1)),
  ),
  autocorrelation: fromDraws(async (chains, { lag }) => {
    demand(Number.isInteger(lag) && lag >= 0, "`autocorrelation` needs a whole `lag`.");
    const engine = await loadEngine();
    return average(chains.map((chain) => autocorrelation(engine, chain, lag)[lag]));
  }),
  correlation: fromDraws(async (chains, what, draws) => {
    const other = lookUp("quantity", String(what.with), draws);
    return spearman(await loadEngine(), [pooled(chains), pooled(other)])[0][1];
  }),
};

const brief = (value: number): number => Number(value.toPrecision(6));

function boundsOf({ min, max }: Bounded): string {
  if (min === undefined) return `at most ${max}`;
  return max === undefined ? `at least ${min}` : `${brief(min)} to ${brief(max)}`;
}

/** The runs of one lesson. Checks that share a run share its cost. */
export class Runs {
  readonly #kept = new Map<string, Promise<LabUpdate>>();

  /** `otherSeeds` are tried besides a lab's own. */
  constructor(
    readonly otherSeeds = [2],
    readonly signal?: AbortSignal,
  ) {}

  async #afresh(state: LabState, request: LabRequest): Promise<LabUpdate> {
    const runner = new LabRunner();
    try {
      return await runner.run(state, { ...request, signal: this.signal });
    } finally {
      await runner.release();
    }
  }

  run(state: LabState): Promise<LabUpdate> {
    const key = JSON.stringify({ ...state, view: state.view.panels?.includes("loo") });
    const run = this.#kept.get(key) ?? this.#afresh(state, { panels: [], withDraws: true });
    this.#kept.set(key, run);
    return run;
  }

  /** A run with the data of some panels. */
  drawn(state: LabState, names: string[]): Promise<LabUpdate & { outline: Outline }> {
    const playhead = state.view.playback?.at;
    return this.outlined(state, { panels: names.map((name) => ({ name, playhead, axes: [] })) });
  }

  async outlined(state: LabState, request: LabRequest): Promise<LabUpdate & { outline: Outline }> {
    let outline: Outline | undefined;
    const onOutline = (told: Outline): void => {
      outline = told;
    };
    const update = await this.#afresh(state, { ...request, onOutline });
    return { ...update, outline: outline as Outline };
  }

  forget(): void {
    this.#kept.clear();
  }

  async measure(state: LabState, what: Quantity): Promise<number> {
    checkShape(what, "measure", QUANTITY);
    if (Object.hasOwn(FURTHER_MEASURES, what.measure))
      return FURTHER_MEASURES[what.measure](this, state, what);
    labelOf(what as Measure);
    const { result } = await this.run(state);
    const measured = what.compare ? { ...result, ...result.compare } : result;
    demand(!what.compare || result.compare, "With `compare`, the lab needs a second run.");
    if (what.of !== undefined) lookUp("quantity", what.of, measured.summary);
    return readMeasure(what as Measure, measured);
  }

  /** A clause for each condition that fails, under the lab's seed or another. */
  async failures(state: LabState, conditions: Bounded[]): Promise<string[]> {
    demand(Array.isArray(conditions) && conditions.length > 0, "It needs a list of conditions.");
    const found: string[] = [];
    for (const each of [state, ...this.otherSeeds.map((seed) => seeded(state, seed))]) {
      for (const condition of conditions) {
        const value = await this.measure(each, condition);
        const { measure, of, min = -Infinity, max = Infinity } = condition;
        demand(min > -Infinity || max < Infinity, "A condition needs a `min` or a `max`.");
        if (value >= min && value <= max) continue;
        const name = of ? `${measure} of ${of}` : measure;
        found.push(
          `${name} is ${brief(value)} with seed ${each.settings.seed ?? 1}, not ${boundsOf(condition)}`,
        );
      }
    }
    return found;
  }
}
