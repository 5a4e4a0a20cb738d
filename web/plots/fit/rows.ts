/** The rows that a model uses, as the points of a scatter plot. */
import type { LabData } from "../../state/state.ts";
import { type Response, spreadIndices } from "../choices.ts";
import type { Run } from "../panel.ts";
import { extent } from "../reduce.ts";

/** One combination of the columns that index the mean's parameters. */
export interface Level {
  name: string;
  /** The first of the used rows that has it. */
  row: number;
}

export interface Rows {
  /** The place of each in the table. */
  places: number[];
  /** The response, as a share of its trials if `isShare`. */
  values: Float64Array;
  trials: Float64Array;
  /** Binomial counts out of different totals can be compared only as shares. */
  isShare: boolean;
  levels: Level[];
  /** Each row's index into `levels`. */
  levelOf: number[];
  /** The numeric columns that the mean depends on, but for a binomial's size. */
  predictors: string[];
}

const MOST_POINTS = 1500;

export function cellAt(data: LabData, column: string, place: number): number | string | null {
  const cells = data[column];
  return Array.isArray(cells) ? cells[place] : cells;
}

export function readRows({ model, source, reports }: Run, response: Response): Rows {
  const { index, count, groups } = response;
  const dropped = new Set(model.description.droppedRows);
  const places: number[] = [];
  for (let place = 0; places.length < count; place++) if (!dropped.has(place)) places.push(place);

  const levels: Level[] = [];
  const known = new Map<string, number>();
  const levelOf = places.map((place, row) => {
    const name = groups.map((column) => cellAt(source.data, column, place)).join(", ");
    if (!known.has(name)) known.set(name, levels.push({ name, row }) - 1);
    return known.get(name) as number;
  });

  const trials = model.rowValues(index, "trials", reports[0].start);
  const [fewest, most] = extent(trials);
  const isShare = fewest < most;
  const counts = model.rowValues(index, "response", reports[0].start);
  const { distribution } = model.description.statements[response.statement];
  const size = distribution?.name === "dbinom" ? distribution.arguments[0].span : undefined;
  const inSize =
    size && source.model.slice(size.start, size.end).match(/(?<=`)[^`]+(?=`)|[\p{L}\p{N}._]+/gu);
  return {
    places,
    values: isShare ? counts.map((value, row) => value / trials[row]) : counts,
    trials,
    isShare,
    levels,
    levelOf,
    predictors: response.predictors.filter(
      (name) => Array.isArray(source.data[name]) && !inSize?.includes(name),
    ),
  };
}

/** As many rows as can be told apart, and among them the extremes, where outliers are. */
export function thinRows(rows: number[], ...axes: ArrayLike<number>[]): number[] {
  if (rows.length <= MOST_POINTS) return rows;
  const kept = new Set(spreadIndices(rows.length, MOST_POINTS).map((i) => rows[i]));
  const stretch = Math.ceil(rows.length / 25);
  for (const values of axes) {
    for (let first = 0; first < rows.length; first += stretch) {
      const some = rows.slice(first, first + stretch);
      kept.add(some.reduce((a, b) => (values[b] < values[a] ? b : a)));
      kept.add(some.reduce((a, b) => (values[b] > values[a] ? b : a)));
    }
  }
  return [...kept];
}
