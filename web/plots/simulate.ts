/** Replaces the data with a simulation from chosen true values. */
import { withModel } from "../engine/local-model.ts";
import type { Point } from "../engine/types.ts";
import { type LabData, type LabState, rowCount } from "../state/state.ts";
import { buttonControl, type Control } from "../ui/control.ts";
import { chooseCount, spreadIndices } from "./choices.ts";
import { formatCount } from "./format.ts";
import type { PanelView, Run, View } from "./panel.ts";

const MOST_ROWS = 100_000;
const MOST_FIELDS = 30;

/** What the student has just changed. `again` asks for fresh noise. */
interface Wish {
  truth?: Point;
  rows?: number;
  again?: boolean;
}

export function compute({ model, summary, source }: Run, view: View) {
  const { observations, statements, parameters } = model.description;
  const likelihoods = statements.filter(({ role }) => role === "likelihood");
  const isSimple = ({ column, link }: (typeof observations)[number]): boolean =>
    column !== null && link !== "other";
  if (likelihoods.length === 0 || observations.filter(isSimple).length < likelihoods.length) {
    throw new Error(
      "To simulate data, each line of the likelihood must read `column ~ …` or `log(column) ~ …`.",
    );
  }
  return {
    rows: Math.min(source.rows ?? Infinity, rowCount(source.data)),
    known: parameters.every(({ name }) => view.truth.has(name)),
    parameters: parameters.map(({ name, lower, upper }) => {
      const rounded = Number(summary[name].q50.toPrecision(3));
      const typical = rounded > lower && rounded < upper ? rounded : summary[name].q50;
      return { name, lower, upper, value: view.truth.get(name) ?? typical };
    }),
  };
}

/** `count` rows of a table: spread over it when it has more, and going round again when fewer. */
function resize(data: LabData, count: number): LabData {
  const rows = rowCount(data);
  const picks =
    count < rows ? spreadIndices(rows, count) : Array.from({ length: count }, (_, i) => i % rows);
  return Object.fromEntries(
    Object.entries(data).map(([name, cells]) => [
      name,
      Array.isArray(cells) && cells.length === rows ? picks.map((row) => cells[row]) : cells,
    ]),
  );
}

/** Draws each response anew, keeping the other columns. */
async function simulate(
  text: string,
  design: LabData,
  truth: Point,
  seed: number,
): Promise<LabData> {
  let data = design;
  // One response may predict another. With the same seeds, each pass settles at least one more.
  for (let pass = 0, passes = 1; pass < passes; pass++) {
    data = await withModel({ model: text, data }, (model) => {
      const { observations, droppedRows } = model.description;
      passes = observations.length;
      const point = model.parameters.map((name) => truth[name] ?? Number.NaN);
      const dropped = new Set(droppedRows);
      const columns = observations.map(({ column, link }, index) => {
        const name = column as string;
        const drawn = model.rowValues(index, "replicate", point, seed * passes + index);
        const values = link === "log" ? drawn.map(Math.exp) : drawn;
        if (!values.every(Number.isFinite)) {
          throw new Error(`These true values give \`${name}\` no distribution. Try others.`);
        }
        const cells = data[name];
        let next = 0;
        return [
          name,
          Array.isArray(cells)
            ? cells.map((_, row) => (dropped.has(row) ? null : values[next++]))
            : values[0],
        ];
      });
      return { ...data, ...Object.fromEntries(columns) };
    });
  }
  return data;
}

export const view: PanelView<ReturnType<typeof compute>> = {
  title: "Simulate data",
  create(frame) {
    const { lab } = frame;
    /** The table that each simulation came from, so that a small n loses no predictor values. */
    const origins = new WeakMap<LabData, LabData>();
    let queue = Promise.resolve();

    return ({ parameters, rows, known }) => {
      const shown = Object.fromEntries(parameters.map(({ name, value }) => [name, value]));
      const change = async ({ model, data, truth, view, rows }: LabState, wish: Wish) => {
        const origin = origins.get(data) ?? data;
        const count = wish.rows ?? Math.min(rows ?? Infinity, rowCount(data));
        const seed =
          chooseCount(view.options?.simulate?.seed, 0, [0, 1e9]) + Number(wish.again === true);
        const values = { ...shown, ...truth, ...wish.truth };
        const simulated = await simulate(model, resize(origin, count), values, seed);
        origins.set(simulated, origin);
        const patch = { data: simulated, dataName: "simulated", rows: null, truth: values };
        lab.store.patch({ ...patch, view: { options: { simulate: { seed } } } });
      };
      const request = (wish: Wish): void => {
        queue = queue
          .then(() => change(lab.store.state, wish))
          .catch((error: Error) => lab.announce(error.message, { error: true }));
      };

      const fields = parameters.slice(0, MOST_FIELDS).map(
        ({ name, value, lower, upper }): Control => ({
          kind: "number",
          name: `truth.${name}`,
          label: `True ${name}`,
          value,
          least: lower,
          most: upper,
          set: (wanted) => request({ truth: { [name]: wanted } }),
        }),
      );
      const size: Control = {
        kind: "number",
        name: "n",
        label: "Rows, n",
        value: rows,
        integer: true,
        least: 1,
        most: MOST_ROWS,
        set: (count) => request({ rows: count }),
      };
      const again = buttonControl("simulate", "Simulate new data", () => request({ again: true }));
      frame.controls([...fields, ...(rows > 0 ? [size] : []), again]);
      const hidden = parameters.length - MOST_FIELDS;
      frame.caption(
        "A change here draws the response anew from the model; the other columns keep their " +
          "values, repeated if n is larger. The plots then show the truth dashed." +
          (known ? "" : " The values offered are the posterior medians.") +
          (hidden > 0 ? ` ${formatCount(hidden)} more parameters are not listed.` : ""),
      );
    };
  },
};
