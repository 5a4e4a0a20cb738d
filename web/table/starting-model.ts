/** Writes a first model for a table: a regression of one column on others, with wide priors. */
import { type LabData, rowCount } from "../lab/state.ts";

type Family = "normal" | "counts" | "binary";

export interface Design {
  response: string;
  predictors: string[];
}

type Cells = (number | string)[];

const MOST_PREDICTORS = 20;
const MOST_GROUPS = 50;
const RESPONSE_NAME = /^(?:y|response|outcome)$/i;
const IDENTIFIER_NAME = /^(?:id|#|no\.?|row|rowname|index|case)$|[_. ]id$/i;
const SUCCESS = /^(?:y|yes|true|success|pass(?:ed)?)$/i;
const RESERVED = /^(?:target|pi|Inf|NaN|NA|NULL|TRUE|FALSE|if|else|for|in|function|alist)$/;

function present(data: LabData, name: string): Cells {
  const cells = data[name];
  return Array.isArray(cells) ? cells.filter((cell) => cell !== null) : [];
}

const isNumbers = (cells: Cells): cells is number[] => cells.every(Number.isFinite);

/** Of a text column with two values, the one that counts as a success. */
function successOf(cells: Cells): string | undefined {
  const distinct = new Set(cells);
  if (cells.length < 3 || distinct.size !== 2) return undefined;
  const levels = Array.from(distinct, String).sort();
  if (/["\\\n]/.test(levels.join())) return undefined;
  return levels.find((level) => SUCCESS.test(level)) ?? levels[1];
}

/** The columns that can be on the left of the likelihood. */
export function possibleResponses(data: LabData): string[] {
  const shortest = Math.min(rowCount(data), 2);
  return Object.keys(data).filter((name) => {
    const cells = present(data, name);
    return cells.length >= Math.max(shortest, 1) && (isNumbers(cells) || successOf(cells));
  });
}

/** The columns that vary, row by row with the response: numbers, or labels of a few groups. */
export function possiblePredictors(data: LabData, response: string): string[] {
  const length = (name: string): number => (Array.isArray(data[name]) ? data[name].length : 0);
  return Object.keys(data).filter((name) => {
    if (name === response || length(name) !== length(response)) return false;
    const cells = present(data, name);
    if (cells.every((cell) => cell === cells[0])) return false;
    if (typeof cells[0] === "number") return isNumbers(cells);
    return new Set(cells).size <= Math.min(MOST_GROUPS, cells.length / 2);
  });
}

/** Undefined if no column can be a response. */
export function suggestDesign(data: LabData, chosen?: string): Design | undefined {
  const names = possibleResponses(data);
  const measured = names.filter(
    (name) => !IDENTIFIER_NAME.test(name) && isNumbers(present(data, name)),
  );
  const response =
    chosen ?? names.find((name) => RESPONSE_NAME.test(name)) ?? measured.at(-1) ?? names.at(-1);
  if (response === undefined) return undefined;
  const rows = present(data, response).length;
  // A column with many gaps would cost the model those rows.
  const useful = possiblePredictors(data, response).filter(
    (name) => !IDENTIFIER_NAME.test(name) && present(data, name).length >= 0.8 * rows,
  );
  return { response, predictors: useful.slice(0, Math.min(MOST_PREDICTORS, Math.floor(rows / 3))) };
}

function familyOf(values: number[]): Family {
  if (!values.every((value) => Number.isInteger(value) && value >= 0)) return "normal";
  if (values.every((value) => value <= 1)) return "binary";
  return values.includes(0) && values.every((value) => value <= 100) ? "counts" : "normal";
}

/** The middle and the width of a column's values, which set the scale of the priors. */
function span(values: number[]): { middle: number; width: number } {
  const least = values.reduce((a, b) => Math.min(a, b));
  const most = values.reduce((a, b) => Math.max(a, b));
  return { middle: (least + most) / 2, width: most - least || Math.abs(most) || 1 };
}

const rough = (value: number): number => Number(value.toPrecision(1));

function written(name: string): string {
  return /^\p{L}[\p{L}\d._]*$/u.test(name) && !RESERVED.test(name) ? name : `\`${name}\``;
}

/** Gives out names that no column, and no earlier name, has. */
function namer(data: LabData): (wanted: string) => string {
  const taken = new Set(Object.keys(data));
  return (wanted) => {
    let name = wanted.replace(/[^\p{L}\d._]+/gu, "_").replace(/_$/, "");
    while (taken.has(name)) name += "_";
    taken.add(name);
    return name;
  };
}

interface Likelihood {
  /** The statements up to the right-hand side of the linear predictor. */
  opening: string;
  priors: string[];
  /** The centre of the intercept's prior, and how far the linear predictor might range. */
  centre: number;
  scale: number;
}

function likelihoodOf(
  response: string,
  values: number[],
  name: (text: string) => string,
): Likelihood {
  const family = familyOf(values);
  if (family === "binary") {
    const p = name("p");
    return {
      opening: `${response} ~ dbern(${p})\nlogit(${p}) <-`,
      priors: [],
      centre: 0,
      scale: 2,
    };
  }
  if (family === "counts") {
    const lambda = name("lambda");
    const opening = `${response} ~ dpois(${lambda})\nlog(${lambda}) <-`;
    return { opening, priors: [], centre: 1, scale: 2 };
  }
  const { middle, width } = span(values);
  const [mu, sigma] = [name("mu"), name("sigma")];
  const unit = 10 ** Math.floor(Math.log10(width));
  return {
    opening: `${response} ~ dnorm(${mu}, ${sigma})\n${mu} <-`,
    priors: [`${sigma} ~ dexp(${rough(2 / width)})`],
    centre: Number((Math.round(middle / unit) * unit).toPrecision(15)),
    scale: rough(width),
  };
}

export function startingModel(data: LabData, { response, predictors }: Design): string {
  const name = namer(data);
  const values = present(data, response);
  const { opening, priors, centre, scale } = isNumbers(values)
    ? likelihoodOf(written(response), values, name)
    : likelihoodOf(`(${written(response)} == "${successOf(values)}")`, [0, 1], name);
  const groups = predictors.filter((column) => !isNumbers(present(data, column)));

  const intercept = name("a") + (groups.length > 0 ? `[${written(groups[0])}]` : "");
  const terms = [intercept];
  const coefficients = [`${intercept} ~ dnorm(${centre}, ${scale})`];
  for (const column of predictors.filter((other) => other !== groups[0])) {
    const [cells, x] = [present(data, column), written(column)];
    const slope = name(`b_${column}`);
    if (isNumbers(cells)) {
      terms.push(`${slope} * (${x} - mean(${x}))`);
      coefficients.push(`${slope} ~ dnorm(0, ${rough((3 * scale) / span(cells).width)})`);
    } else {
      terms.push(`${slope}[${x}]`);
      coefficients.push(`${slope}[${x}] ~ dnorm(0, ${rough(scale / 2)})`);
    }
  }
  return [
    `${opening} ${terms.join(terms.length > 2 ? " +\n  " : " + ")}`,
    "# Wide priors: put in what you know",
    ...coefficients,
    ...priors,
  ].join("\n");
}
