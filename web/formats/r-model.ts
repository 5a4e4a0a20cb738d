/** Writes a model's data and log densities in R, keeping its lines as their author wrote them. */
import { readCatalog } from "../engine/catalog.ts";
import type { RExpression, RLine, RModel, RPiece } from "../engine/description.ts";
import type { EngineModel } from "../engine/model.ts";
import { FUNCTION_NAMES } from "./r-functions.ts";
import { canName, indent, rComment, rName, rString, rVector } from "./r-text.ts";
import { rNumber } from "./text.ts";

/** Steps call these by name, so a column gives way to them. */
const FIXED = new Set([...FUNCTION_NAMES, "log_prior", "log_likelihood", "log_posterior"]);

const sameItems = <T>(a: T[], b: T[]): boolean =>
  a.length === b.length && a.every((item, i) => item === b[i]);

export class ModelInR {
  readonly #model: EngineModel;
  readonly #source: RModel;
  readonly #declared: Map<string | null, RLine>;
  /** R's spelling of each of the user's names. */
  readonly #names = new Map<string, string>();
  readonly #taken: Set<string>;
  readonly #point: string;
  /** The names met while writing the present function. */
  #used = new Set<string | null>();

  constructor(model: EngineModel, step: string) {
    this.#model = model;
    this.#source = model.engine.json("r", model.handle, step);
    const { columns, lines } = this.#source;
    this.#declared = new Map(lines.map((line) => [line.name, line]));
    const names = [...columns, ...lines].flatMap(({ name }) => name ?? []);
    this.#taken = new Set([...names, ...FIXED]);
    for (const name of new Set(names)) {
      const kept = canName(name) && !FIXED.has(name);
      this.#names.set(name, rName(kept ? name : this.own(name.replace(/[^\p{L}\d]|^$/gu, "_"))));
    }
    this.#point = this.own("point");
  }

  /** A name for a variable of the script's own that none of the user's has. */
  own(wanted: string): string {
    let name = wanted;
    while (this.#taken.has(name)) name += "_";
    this.#taken.add(name);
    return name;
  }

  #name(name: string): string {
    this.#used.add(name);
    return this.#names.get(name) ?? name;
  }

  data(): string[] {
    return this.#source.columns.map(({ name, values, labels }) => {
      const variable = this.#name(name);
      if (!labels) return `${variable} <- ${rVector(values)}`;
      return `${variable} <- ${rVector(values.map((value) => labels[value ?? 0]))}
${variable} <- factor(${variable}, levels = unique(${variable}))`;
    });
  }

  /** Gives a step the columns that gave way. R tells a function from a variable of its name. */
  aliases(): string[] {
    return this.#source.columns.flatMap(({ name, labels }) =>
      FIXED.has(name) && !labels ? `${name} <- ${this.#name(name)}` : [],
    );
  }

  /** Whether R, which goes by position, picks the elements that have the index's labels. */
  #indexesAsIs([piece, ...rest]: RPiece[], labels: string[]): boolean {
    const name = rest.length === 0 && typeof piece === "object" && "name" in piece && piece.name;
    const column = this.#source.columns.find((each) => each.name === name);
    if (!column || this.#declared.has(column.name)) return false;
    const values = [...new Set(column.values)];
    return values.every((value, i) =>
      column.labels
        ? column.labels[value ?? 0] === labels[i]
        : labels[(value ?? 0) - 1] === String(value),
    );
  }

  #piece(piece: RPiece): string {
    if (typeof piece === "string") return piece;
    if (typeof piece === "number") return rNumber(piece);
    if ("name" in piece) return this.#name(piece.name);
    if ("text" in piece) return rString(piece.text);
    const vector = this.#name(piece.of);
    const { labels, textLabels } = this.#declared.get(piece.of) ?? {};
    const levels = (textLabels ? labels : labels?.map(Number)) ?? [];
    if ("element" in piece) {
      const place = levels.map(String).indexOf(String(piece.element));
      return `${vector}[${place < 0 ? Number(piece.element) : place + 1}]`;
    }
    const index = this.#code(piece.index);
    if (!labels || this.#indexesAsIs(piece.index, labels)) return `${vector}[${index}]`;
    return `${vector}[match(${index}, ${rVector(levels)})]`;
  }

  #code(pieces: RPiece[]): string {
    return pieces.map((piece) => this.#piece(piece)).join("");
  }

  /** On a line that declares a value a group, data are read from each group's first row. */
  #value({ pieces, length, byRow }: RExpression, { firstRows }: RLine): string {
    const code = this.#code(pieces);
    if (!byRow || !firstRows || sameItems(firstRows, [...Array(length).keys()])) return code;
    return `(${code})[${rVector(firstRows.map((row) => row + 1))}]`;
  }

  /** One end of a truncation, or nothing if it cuts nothing off. */
  #end(line: RLine, side: number): string | undefined {
    const { value, required = [] } = line.ends?.[side] ?? {};
    const ends = value ? [this.#value(value, line)] : [];
    if (required.some(Number.isFinite)) {
      ends.push(rVector(new Set(required).size > 1 ? required : [required[0]]));
    }
    return ends.length > 1 ? `${side ? "pmin" : "pmax"}(${ends.join(", ")})` : ends[0];
  }

  /** The log density of each row or element of a `~` or `target +=` line. */
  #term(line: RLine): string {
    const { distribution } = this.#model.description.statements[line.statement];
    const x = line.value ? this.#value(line.value, line) : this.#name(line.name ?? "");
    if (!distribution) return x;
    const given = (line.arguments ?? []).map(
      ({ name, value }) => `, ${name ? `${name} = ` : ""}${value ? this.#value(value, line) : ""}`,
    );
    const terms = [`${distribution.name}(${x}${given.join("")}, log = TRUE)`];
    const [lower, upper] = [this.#end(line, 0), this.#end(line, 1)];
    const atom = (code: string): string => (code.includes(" ") ? `(${code})` : code);
    const limits = [
      lower && `${atom(x)} >= ${atom(lower)}`,
      upper && `${atom(x)} <= ${atom(upper)}`,
    ];
    if (lower || upper) terms.push(` + log(${limits.filter(Boolean).join(" & ")})`);
    if ((lower || upper) && distribution.name !== "dflat") {
      const { distributions } = readCatalog(this.#model.engine);
      const { discrete } = distributions.find(({ name }) => name === distribution.name) ?? {};
      const below = lower && discrete ? `ceiling(${lower}) - 1` : (lower ?? "-Inf");
      const cdf = `"p${distribution.name.slice(1)}"`;
      terms.push(` -\n  log_mass(${cdf}, ${below}, ${upper ?? "Inf"}${given.join("")})`);
    }
    return terms.join("");
  }

  #definition(line: RLine, value: RExpression): string {
    const count = line.labels?.length ?? 1;
    let code = this.#value(value, line);
    if (line.link) code = `${line.link === "log" ? "exp" : "plogis"}(${code})`;
    return value.length === 1 && count > 1 ? `rep(${code}, ${count})` : code;
  }

  /** Assigns the parameters and definitions that `write` turns out to need, before its result. */
  #body(write: () => string): string {
    this.#used = new Set();
    const result = write();
    const [parameters, definitions]: string[][] = [[], []];
    for (const line of [...this.#source.lines].reverse()) {
      if (line.name === null || !this.#used.has(line.name)) continue;
      const name = this.#name(line.name);
      if (line.value) definitions.unshift(`${name} <- ${this.#definition(line, line.value)}`);
      else {
        const first = this.#model.description.parameters.findIndex(
          ({ statement }) => statement === line.statement,
        );
        const last = first + (line.labels?.length ?? 1);
        const places = last > first + 1 ? `${first + 1}:${last}` : last;
        parameters[first] = `${name} <- ${this.#point}[${places}]`;
      }
    }
    return `{\n${indent([...parameters.filter(Boolean), ...definitions, result])}\n}`;
  }

  logDensity(role: "prior" | "likelihood"): string {
    const { statements } = this.#model.description;
    const lines = this.#source.lines
      .filter(({ statement }) => statements[statement].role === role)
      .sort((a, b) => a.statement - b.statement);
    const body = this.#body(() => {
      const terms = lines.map((line) => this.#term(line));
      if (terms.length > 1) return `sum(\n${indent([terms.join(",\n")])}\n)`;
      return terms.length > 0 ? `sum(${terms[0]})` : "0";
    });
    return `log_${role} <- function(${this.#point}) if_possible(${body})`;
  }

  /** A function for the definitions that are reported with the draws. */
  derived(): string {
    const { derived } = this.#model.description;
    const body = this.#body(() => `c(${derived.map((name) => this.#name(name)).join(", ")})`);
    return `function(${this.#point}) ${body}`;
  }

  /** The names that R couldn't keep. */
  renamings(): string[] {
    return [...this.#names].flatMap(([ours, theirs]) =>
      rName(ours) === theirs ? [] : rComment(`${rString(ours)} is called ${theirs} here.`),
    );
  }
}
