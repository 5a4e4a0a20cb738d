/**
 * Whether a rewritten model is the same model. Moments can agree by luck, so this compares the two
 * log densities point by point, with the Jacobian of the change of parameters.
 */
import { withModel } from "../engine/local-model.ts";
import type { EngineModel } from "../engine/model.ts";
import type { LabResult } from "../state/result.ts";

const POINTS = 48;
/** In posterior sds: far enough out to meet a truncation or a wrong tail. */
const REACH = 5;
/** On the log density. It allows for the Jacobian's differences, and for a rounded constant. */
const TOLERANCE = 0.01;

type Reader = (point: number[]) => number;

/** One of the original's parameters from the rewritten one's: by name, or as some row's mean. */
function findReader(original: EngineModel, rewritten: EngineModel, index: number): Reader | null {
  const place = rewritten.quantities.indexOf(original.parameters[index]);
  if (place >= 0) return (point) => rewritten.quantitiesAt(point)[place];
  const probe = original.parameters.map((_, i) => 1 / Math.sqrt(i + 2));
  for (const [i, { column }] of original.description.observations.entries()) {
    const row = original.rowValues(i, "mean", probe).indexOf(probe[index]);
    const own = rewritten.description.observations.findIndex((each) => each.column === column);
    if (row >= 0 && own >= 0) return (point) => rewritten.rowValues(own, "mean", point)[row];
  }
  return null;
}

/** By Gaussian elimination, which spoils the matrix. */
function logDeterminant(rows: number[][]): number {
  let sum = 0;
  for (let k = 0; k < rows.length; k++) {
    const rest = rows.splice(k).sort((a, b) => Math.abs(b[k]) - Math.abs(a[k]));
    const [pivot, ...others] = rest;
    rows.push(pivot, ...others.map((row) => row.map((x, j) => x - (pivot[j] * row[k]) / pivot[k])));
    sum += Math.log(Math.abs(pivot[k]));
  }
  return sum;
}

function compare(original: EngineModel, rewritten: EngineModel, run: LabResult): string {
  const readers = original.parameters.map((_, i) => findReader(original, rewritten, i));
  const missing = original.parameters.find((_, i) => !readers[i]);
  if (missing) return `The model must still have \`${missing}\`, as a parameter or a definition.`;
  if (rewritten.parameters.length !== readers.length) {
    return `The model needs ${readers.length} parameters, and yours has ${rewritten.parameters.length}.`;
  }
  const convert = (point: number[]): number[] => readers.map((read) => (read as Reader)(point));
  const summaries = rewritten.parameters.map((name) => run.summary[name]);
  const gaps: number[] = [];
  for (let k = 1; k <= POINTS; k++) {
    // Multiples of irrational numbers fill the box evenly, with no need of a seed.
    const offset = (i: number): number => (2 * ((k * (i + 2) ** 0.7) % 1) - 1) * (k / POINTS);
    const point = summaries.map(({ q50, sd }, i) => q50 + REACH * sd * offset(i));
    const converted = convert(point);
    const own = rewritten.logDensity(point).posterior;
    const wanted = original.logDensity(converted).posterior;
    if (own === -Infinity && wanted === -Infinity) continue;
    const slopes = summaries.map(({ sd }, i) => {
      const moved = convert(point.map((value, j) => value + (i === j ? 1e-6 * sd : 0)));
      return moved.map((value, j) => value - converted[j]);
    });
    gaps.push(own - wanted - logDeterminant(slopes));

    const values = rewritten.quantitiesAt(point);
    const differs = original.quantitiesAt(converted).findIndex((value, i) => {
      const name = original.quantities[i];
      const gap = Math.abs(values[rewritten.quantities.indexOf(name)] - value);
      return gap > TOLERANCE * run.summary[name]?.sd;
    });
    if (differs >= 0)
      return `\`${original.quantities[differs]}\` is close, but its formula is not right.`;
  }
  const isSame = gaps.length > 0 && Math.max(...gaps) - Math.min(...gaps) < TOLERANCE;
  return isSame
    ? ""
    : "These figures come close, but this is not the same model: its density has another shape. " +
        "Work the formula out, and don't tune numbers to fit.";
}

/** How the model of a run differs from `original`, for the student; "" if it doesn't. */
export async function findDifference(original: string, run: LabResult): Promise<string> {
  return withModel({ ...run.state, model: original }, (wanted) =>
    withModel(run.state, (rewritten) => compare(wanted, rewritten, run)),
  );
}
