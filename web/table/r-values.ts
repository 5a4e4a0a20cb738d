/** R's values, and the few of its functions that data are written with. */
import { checkCellCount, quoted } from "./table.ts";

/** `null` is NA. Only a list holds values. */
export type Item = number | boolean | string | null | Value;

export interface Value {
  /** A factor holds its labels here, and a date its text. */
  items: Item[];
  isList?: boolean;
  /** Set by `structure` alone: whether the values follow `.Data =`, as they do in BUGS. */
  hasDataLabel?: boolean;
  names?: Item[];
  dim?: Item[];
  dimnames?: Item[];
  levels?: Item[];
  class?: Item[];
  units?: Item[];
  rowNames?: Item[];
}

/** The name is empty unless one was given. `symbol` is set for a bare variable. */
export interface Argument {
  name: string;
  symbol?: string;
  value: Value;
}

/** The attributes that bear on the data, as old and new versions of R spell them. */
export const ATTRIBUTES = new Map<string, keyof Value>([
  [".Names", "names"],
  [".Dim", "dim"],
  [".Dimnames", "dimnames"],
  [".Label", "levels"],
  ["row.names", "rowNames"],
  ...(["names", "dim", "dimnames", "levels", "class", "units"] as const).map(
    (name) => [name, name] as const,
  ),
]);

export const vector = (items: Item[]): Value => ({ items });

function generate(length: number, item: (index: number) => Item): Value {
  if (!(length >= 0)) throw new Error("a length is missing or negative");
  checkCellCount(length);
  return vector(Array.from({ length }, (_, i) => item(i)));
}

function numbers({ items }: Value): number[] {
  return items.map((item) => {
    if (item === null) return Number.NaN;
    if (typeof item === "number" || typeof item === "boolean") return Number(item);
    throw new Error("text or a list stands where a number is needed");
  });
}

function single(value: Value | undefined): number | undefined {
  if (value && value.items.length !== 1) throw new Error("a single number is needed");
  return value && numbers(value)[0];
}

const textOf = (item: Item): string | null =>
  item === null ? null : typeof item === "boolean" ? `${item}`.toUpperCase() : `${item}`;

const recycle = ({ items }: Value, length: number): Value =>
  generate(length, (i) => items[i % items.length] ?? null);

function sequence(from?: number, to?: number, by?: number, length?: number): Value {
  if (length === undefined) {
    by ??= (to ?? 1) < (from ?? 1) ? -1 : 1;
    length = Math.floor(((to ?? 1) - (from ?? 1)) / by + 1e-10) + 1 || Number.NaN;
  }
  const step = by ?? (from === undefined || to === undefined ? 1 : (to - from) / (length - 1 || 1));
  const start = from ?? (to === undefined ? 1 : to - (length - 1) * step);
  return generate(length, (i) => start + i * step);
}

const ARITHMETIC: Record<string, (a: number, b: number) => number> = {
  "+": (a, b) => a + b,
  "-": (a, b) => a - b,
  "*": (a, b) => a * b,
  "/": (a, b) => a / b,
  "^": (a, b) => a ** b,
};

export function operate(sign: string, left: Value, right: Value): Value {
  if (sign === ":") return sequence(single(left) ?? 0, single(right));
  const [a, b] = [numbers(left), numbers(right)];
  const length = a.length && b.length && Math.max(a.length, b.length);
  const { items } = generate(length, (i) => ARITHMETIC[sign](a[i % a.length], b[i % b.length]));
  return { ...(left.dim || a.length > b.length ? left : right), items };
}

function combine(args: Argument[]): Value {
  const items: Item[] = [];
  for (const { value } of args) {
    if (value.isList) throw new Error("lists can't be joined");
    checkCellCount(items.length + value.items.length);
    for (const item of value.items) items.push(item);
  }
  const names = args.some(({ name, value }) => name || value.names)
    ? args.flatMap(({ name, value }) => value.names ?? value.items.map(() => name))
    : undefined;
  const isText = items.some((item) => typeof item === "string");
  return { items: isText ? items.map(textOf) : items, names };
}

const list = (args: Argument[]): Value => ({
  isList: true,
  items: args.map(({ value }) => value),
  names: args.map(({ name, symbol }) => name || symbol || ""),
});

const rowsOf = ({ dim, isList, items }: Value): number =>
  dim ? Number(dim[0]) : isList && items[0] ? rowsOf(items[0] as Value) : items.length;

/** Repeats the shorter vectors to the length of the longest. */
function levelled(args: Argument[]): Argument[] {
  const rows = args.reduce((most, { value }) => Math.max(most, rowsOf(value)), 0);
  return args.map((arg) => {
    const own = rowsOf(arg.value);
    if (own === rows) return arg;
    if (rows % own === 0 && !arg.value.dim && !arg.value.isList) {
      return { ...arg, value: recycle(arg.value, rows) };
    }
    throw new Error(`one column has ${rows} rows, and another ${own}`);
  });
}

function frame(args: Argument[]): Value {
  const columns = args.filter(
    ({ name }) => !/^(?:stringsAsFactors|(?:check|row)\.names)$/.test(name),
  );
  const rowNames = args.find(({ name }) => name === "row.names")?.value.items;
  return { ...list(levelled(columns)), rowNames };
}

function matrix(data: Value, rows: number, columns: number, isByRow: boolean): Value {
  if ((rows * columns) % data.items.length > 0) {
    throw new Error(`${data.items.length} values don't fill ${rows} rows and ${columns} columns`);
  }
  const { items } = recycle(data, rows * columns);
  const turned = (i: number): Item => items[(i % rows) * columns + Math.floor(i / rows)];
  return { items: isByRow ? items.map((_, i) => turned(i)) : items, dim: [rows, columns] };
}

function bind(args: Argument[], isByRow: boolean): Value {
  if (args.some(({ value }) => value.dim)) throw new Error("only vectors can be bound together");
  const data = combine(levelled(args));
  const [count, length] = [args.length, data.items.length / args.length];
  const dimnames = [vector([]), vector(list(args).names ?? [])];
  return isByRow
    ? { ...matrix(data, count, length, true), dimnames: dimnames.reverse() }
    : { ...matrix(data, length, count, false), dimnames };
}

function structure([data, ...attributes]: Argument[], notes: string[]): Value {
  if (!data || !/^(?:\.Data)?$/.test(data.name)) throw new Error("the values must come first");
  const value: Value = { ...data.value, hasDataLabel: data.name !== "" };
  for (const { name, value: given } of attributes) {
    const key = ATTRIBUTES.get(name);
    if (!key) throw new Error("an attribute has no name");
    Object.assign(value, { [key]: given.items.length > 0 ? given.items : undefined });
  }
  const { levels, dim, items } = value;
  const is = (kind: string): boolean => value.class?.includes(kind) ?? false;
  if (dim && numbers(vector(dim)).reduce((a, b) => a * b) !== items.length) {
    throw new Error(`an array of ${dim.join(" × ")} is given ${items.length} values`);
  }
  if (is("integer64") || is("POSIXlt")) throw new Error(`\`${value.class?.[0]}\` can't be read`);
  if (value.units) notes.push(`Some values are in ${quoted(value.units.join(" "))}.`);
  if (levels) value.items = numbers(value).map((code) => levels[code - 1] ?? null);
  else if (is("Date") || is("POSIXct")) {
    if (is("POSIXct")) notes.push("Times are given in UTC.");
    value.items = numbers(value).map((time) => {
      const text: string | null = new Date(time * (is("Date") ? 86_400_000 : 1000)).toJSON();
      return text?.replace(is("Date") ? /T.*/ : /(?:\.000)?Z/, "").replace("T", " ") ?? null;
    });
  }
  return value;
}

function factor(x: Value, levels?: Value, labels?: Value): Value {
  const inOrder = (a: Item, b: Item): number =>
    typeof a === "string" ? a.localeCompare(`${b}`, "en") : Number(a) - Number(b);
  const found = (): Item[] => [...new Set(x.items)].filter((item) => item !== null).sort(inOrder);
  const codes = (levels?.items ?? x.levels ?? found()).map(textOf);
  const names = labels?.items.map(textOf) ?? codes;
  if (names.length !== codes.length) throw new Error("a factor needs one label for each level");
  const labelOf = new Map(codes.map((code, i) => [code, names[i]]));
  return { items: x.items.map((item) => labelOf.get(textOf(item)) ?? null), levels: names };
}

function repeat(x: Value, times?: Value, length?: Value, each?: Value): Value {
  const count = single(each) ?? 1;
  let result = generate(x.items.length * count, (i) => x.items[Math.floor(i / count)]);
  const { items } = result;
  if (length || times?.items.length !== items.length) {
    result = recycle(result, single(length) ?? items.length * (single(times) ?? 1));
  } else {
    const counts = numbers(times);
    checkCellCount(counts.reduce((a, b) => a + b, 0));
    result = vector(items.flatMap((item, i) => recycle(vector([item]), counts[i]).items));
  }
  return { ...result, levels: x.levels };
}

type Builtin = (args: Argument[], notes: string[]) => Value;

/** Matches arguments as R does: by name or the start of one, and then by position. */
function taking(parameters: string, body: (...values: Value[]) => Value): Builtin {
  const names = parameters.split(" ");
  return (args) => {
    const values: Value[] = [];
    for (const { name, value } of [...args].sort((a, b) => Number(!a.name) - Number(!b.name))) {
      const index = names.findIndex((full, i) => !values[i] && full.startsWith(name));
      if (index < 0) throw new Error(`the argument ${quoted(name || "…")} is not understood`);
      values[index] = value;
    }
    // Only a sequence can do without its first argument.
    if (names[0] !== "from") values[0] ??= vector([]);
    return body(...values);
  };
}

const filled = (item: Item): Builtin =>
  taking("length", (length) => generate(Number(length.items[0] ?? 0), () => item));

const mapping = (change: (number: number) => number): Builtin =>
  taking("x", (x) => ({ ...x, items: numbers(x).map(change) }));

/** As in R, a factor gives its codes and not its labels. */
const conversion = (change: (number: number) => number): Builtin =>
  taking("x", ({ items, levels }) => {
    const parse = (item: Item): number => Number(item === "" ? "NA" : (item ?? "NA"));
    return vector(
      items.map((item) => change(parse(levels ? levels.indexOf(item) + 1 || null : item))),
    );
  });

export const FUNCTIONS: Record<string, Builtin> = {
  c: combine,
  list,
  structure,
  "data.frame": frame,
  "data.table": frame,
  tibble: frame,
  cbind: (args) => bind(args, false),
  rbind: (args) => bind(args, true),
  matrix: taking("data nrow ncol byrow dimnames", (data, nrow, ncol, byrow, dimnames) => {
    const rows = single(nrow) ?? Math.ceil(data.items.length / (single(ncol) ?? 1));
    const columns = single(ncol) ?? Math.ceil(data.items.length / rows);
    return { ...matrix(data, rows, columns, single(byrow) === 1), dimnames: dimnames?.items };
  }),
  array: taking("data dim dimnames", (data, dim = vector([data.items.length]), dimnames) => {
    const size = numbers(dim).reduce((a, b) => a * b, 1);
    return { ...matrix(data, size, 1, false), dim: dim.items, dimnames: dimnames?.items };
  }),
  factor: taking("x levels labels ordered", factor),
  "as.factor": taking("x", factor),
  rep: taking("x times length.out each", repeat),
  seq: taking("from to by length.out", (...values) => {
    const [from, to, by, length] = Array.from(values, single);
    return values.length === 1 ? sequence(1, from) : sequence(from, to, by, length);
  }),
  seq_len: taking("length.out", (n) => sequence(1, undefined, 1, single(n))),
  length: taking("x", (x) => vector([x.items.length])),
  nrow: taking("x", (x) => vector([rowsOf(x)])),
  integer: filled(0),
  numeric: filled(0),
  double: filled(0),
  logical: filled(false),
  character: filled(""),
  "as.integer": conversion(Math.trunc),
  "as.numeric": conversion(Number),
  "as.double": conversion(Number),
  "as.vector": taking("x mode", (x, mode = vector(["any"])) => {
    const convert = FUNCTIONS[`as.${mode.items}`];
    return convert ? convert([{ name: "", value: x }], []) : vector(x.items);
  }),
  "as.Date": taking("x", (value) => {
    if (!value.items.some((item) => typeof item === "number")) return value;
    return structure([{ name: "", value: { ...value, class: ["Date"] } }], []);
  }),
  "as.character": taking("x", (x) => vector(x.items.map(textOf))),
  log: mapping(Math.log),
  exp: mapping(Math.exp),
  sqrt: mapping(Math.sqrt),
};
