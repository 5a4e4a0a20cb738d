/** Reads what a console prints: a tibble, data frame, data.table or matrix, in one block or wrapped. */
import { isNumber } from "./cell.ts";
import { type RawColumn, type RawTable, rowNameColumn } from "./columns.ts";
import { SUMMARY_LABEL } from "./grid.ts";
import { quoted } from "./table.ts";

/** No console prints more, and a longer text is not worth trying. */
const LONGEST = 2_000_000;
const TYPES = /^[ *]*(?:<(?!NA>)[^<>]+> *)+$/;
const TEXT_TYPE = /^<(?:chr|char|fct|fctr|ord)>$/;
/** What is printed around the rows, or in the place of some. */
const REMARK = /^\s*(?:#|Key: <|\[ reached |\[\d+ rows x |---\s*$|\.{2,}(?:\s+\.{2,})+\s*$)/;
const OMISSION = /more (?:row|variable|column)|variables? not shown|omitted|^\s*(?:---|\.\.)/;
const SUMMARY = /^\s*(?:'data\.frame':|tibble \[|Rows: [\d,]+\nColumns: )/;
const VECTOR = /^\s*(?:\$.+\n *)?\[1\] +(?:[-\d."]|[^,;\t\n]*(?:\n|$))/;
const WORD = /`[^`]*`|"(?:[^"\\]|\\.)*"|\S+/g;
/** These take two places in a console. The mark put after each is dropped with the cell's spaces. */
const WIDE = /[\u1100-\u115f\u2e80-\ua4cf\uac00-\ud7a3\uf900-\ufaff\uff01-\uff60]/g;

/** Takes off R's prompts, and the marks that knitr puts before output. Lines stay where they were. */
export function withoutConsole(given: string, notes: string[]): string {
  let text = given;
  if (/^\s*(?:##|#>) /.test(text) && !/^(?!##|#>)\s*\S/m.test(text.trim())) {
    text = text.replace(/^ *(?:##|#>) ?/gm, "");
  }
  if (!/^\s*> [\p{L}.][^,;\t(\n]*(?:\(|$)/mu.test(text.trimStart().split("\n", 1)[0])) return text;
  const commands = /^ *>(?: .*)?$(?:\n\+ .*)*/gm;
  if (text.replace(commands, "").trim() === "") return text.replace(/^ *[>+]/gm, "");
  notes.push(`Skipped as typed at R's prompt: ${quoted(text.match(commands)?.join(" ") ?? "")}.`);
  return text.replace(commands, (command) => command.replace(/./g, ""));
}

function unreadable(fault: string): Error {
  return new Error(`This printout ${fault}. In R, copy what \`dput\` prints instead.`);
}

const wordsOf = (line: string): string[] => line.match(WORD) ?? [];

/** Cuts the lines into cells by their places, since a cell may hold spaces. */
function byPlace([header, ...rows]: string[], types?: string): string[][] | undefined {
  const lines = [header, ...rows].map((line) =>
    line.replace(/`[^`]*`/g, (name) => "_".repeat(name.length)),
  );
  const isGap = (at: number): boolean => lines.every((line) => (line[at] ?? " ") === " ");
  const gapBefore = (at: number): number => (at < 0 || isGap(at) ? at : gapBefore(at - 1));
  let cuts: number[];
  if (types) cuts = Array.from(types.matchAll(/</g), ({ index }) => gapBefore(index - 1));
  else {
    // Without types, every column ends where its name does.
    const ends = Array.from(header.matchAll(/\S+/g), ({ 0: word, index }) => index + word.length);
    const edges = ends.filter((end) => isGap(end) && rows.some((row) => row[end - 1] > " "));
    if (edges.at(-1) !== header.length || rows.some((row) => row.length > header.length))
      return undefined;
    const counters = rows.map(
      (row) => row.match(/^(?:\d+| *\d+:| *\[\d+,\])(?= |$)/)?.[0].length ?? Number.NaN,
    );
    const first = counters.reduce((a, b) => Math.max(a, b)) || gapBefore(header.search(/\S/) - 1);
    if (first >= header.search(/\S/) || !isGap(first)) return undefined;
    cuts = [first, ...edges.slice(0, -1)];
  }
  if (cuts.some((cut, i) => cut <= (cuts[i - 1] ?? 0))) return undefined;
  return [header, ...rows].map((line) =>
    [0, ...cuts].map((cut, i) => line.slice(cut, cuts[i]).trim()),
  );
}

/** The header and the rows of one block, each beginning with the row's label. */
function cellsOf(
  lines: string[],
  types: string | undefined,
  isSure: boolean,
): string[][] | undefined {
  const words = lines.map((line, i) => (i > 0 ? wordsOf(line) : ["", ...wordsOf(line)]));
  const byWord =
    isSure && words.every(({ length }) => length === words[0].length) ? words : undefined;
  // Only without types can a cell be blank, and so hide another's extra word.
  const cells = types ? (byWord ?? byPlace(lines, types)) : (byPlace(lines) ?? byWord);
  if (!cells || cells.slice(1).some(([label]) => label === "" || (types && !/^\d+:?$/.test(label))))
    return undefined;
  // Two numbers in one cell mean that the columns were not lined up after all.
  const isPair = (cell: string): boolean => / /.test(cell) && wordsOf(cell).every(isNumber);
  return cells !== byWord && cells.slice(1).some((row) => row.some(isPair)) ? undefined : cells;
}

/** A tibble shortens names to `bill_…¹`, and spells them out below. */
function fullName(name: string, remarks: string): string {
  const mark = name.match(/[⁰¹²³⁴-⁹]+$/)?.[0];
  const full = mark && remarks.match(new RegExp(`[\\s:]${mark}\u200b?(\`[^\`]*\`|[^\\s,;]+)`))?.[1];
  return (full || name).replace(/^`(.*)`$/, "$1").replace(/^\[,(\d+)\]$/, "V$1");
}

function toColumn(name: string, cells: string[], type = ""): RawColumn {
  const isText = TEXT_TYPE.test(type);
  const read = (cell: string): string => {
    if (isText && /^(?:<NA>|NA)$/.test(cell)) return "";
    // A tibble lines up signs and exponents with spaces.
    return type === "<dbl>" ? cell.replaceAll(" ", "") : cell.replace(/^"(.*)"$/, "$1");
  };
  return { name, cells: cells.map(read), isText };
}

/** A vector, whose lines begin `[1]`, or a list of vectors under their names: `$x`. */
function readVectors(text: string, notes: string[]): RawTable {
  const parts = text.trim().split(/^(?=\$)/m);
  const columns = parts.map((part) => {
    const [heading = "", name = "x"] = part.match(/^\$(.+)\n/) ?? [];
    const [body, levels] = part.slice(heading.length).split(/\n(?:\d+ )?Levels: /);
    const [values, omitted] = body.split("[ reached ");
    if (!/^\s*\[1\] /.test(values) || values.includes("\nattr("))
      throw unreadable("is not a plain vector");
    const cells: string[] = [];
    let isShort = Boolean(omitted);
    // Each line begins with the position of its first value, which checks the count so far.
    for (const word of wordsOf(values)) {
      if (/^\[\d+\]$/.test(word)) isShort ||= word !== `[${cells.length + 1}]`;
      else cells.push(word.replace(/[,;]$/, ""));
    }
    if (!heading) notes.push("This is a printed vector, so the column is called `x`.");
    if (levels) notes.push("A factor prints without quotes, so each word was taken for a value.");
    if (isShort) notes.push(`${quoted(name)} doesn't have as many values as the printout counts.`);
    return toColumn(fullName(name, ""), cells, levels || values.includes('"') ? "<chr>" : "");
  });
  return { columns };
}

/** Undefined if the text is not such a printout. */
export function readPrinted(
  text: string,
  hasHeader: boolean | undefined,
  notes: string[],
): RawTable | undefined {
  if (VECTOR.test(text)) return readVectors(text, notes);
  if (SUMMARY.test(text)) throw unreadable("sums up a table, and doesn't hold its rows");
  if (/^\s*, , \S.*\n\n /.test(text)) throw unreadable("is of an array with more than two ways");
  if (hasHeader === false || text.length > LONGEST || text.includes("\t")) return undefined;
  const all = text
    .replace(WIDE, "$&\u200b")
    .replaceAll("\u00a0", " ")
    .split("\n")
    .map((line) => line.trimEnd().replace(/ +\\$/, ""));
  const remarks = all.filter((line) => REMARK.test(line));
  const lines = all.filter((line) => line && !REMARK.test(line));
  const hasTypes = TYPES.test(lines[1] ?? "");
  const depth = hasTypes ? 2 : 1;
  if (lines.length <= depth) return undefined;

  // Where a table is too wide, its rows start again under more names.
  const [firstLabel] = wordsOf(lines[depth]);
  const startsBlock = (line: string, i: number): boolean =>
    i === 0 ||
    (line[0] === " " &&
      lines[i + depth]?.startsWith(
        lines[depth].slice(0, lines[depth].indexOf(firstLabel) + firstLabel.length + 1),
      ) &&
      i > depth);
  const starts = lines.flatMap((line, i) => (startsBlock(line, i) ? [i] : []));
  const height = starts[1] ?? lines.length;
  const omission = remarks.filter((line) => OMISSION.test(line));
  const isSure = hasTypes || starts.length > 1 || omission.length > 0 || firstLabel === "[1,]";
  const columns: RawColumn[] = [];
  let labels: string[] | undefined;
  for (let start = 0; start < lines.length; start += height) {
    const [header, ...rows] = lines.slice(start, start + height);
    const types = hasTypes ? rows.shift() : undefined;
    const [names, ...cells] = (rows.length > 0 && cellsOf([header, ...rows], types, isSure)) || [];
    const own = cells.map(([label]) => label.replace(/^\[(\d+),\]$|^(\d+):$/, "$1$2"));
    labels ??= own;
    if (!names || `${own}` !== `${labels}`) {
      if (!hasTypes || (start === 0 && !/^ *\d+:? /.test(lines[depth]))) return undefined;
      throw unreadable("has columns that don't line up");
    }
    const kinds = types?.match(/<[^<>]+>/g) ?? [];
    for (const [i, name] of names.slice(1).entries()) {
      const values = cells.map((row) => row[i + 1]);
      if (name === "...") omission.push(name);
      else columns.push(toColumn(fullName(name, remarks.join(" ")), values, kinds[i]));
    }
  }

  // Without a name, measurements in a first column would be taken for row numbers.
  const isCount = (label: string): boolean => /^\d+$/.test(label) || !isNumber(label);
  if (!isSure && !(new Set(labels).size === labels?.length && labels.some(isCount)))
    return undefined;
  // A total shows that a person made the table.
  if (!isSure && SUMMARY_LABEL.test(labels?.at(-1) ?? "")) return undefined;

  const advice = "For all of the data, copy what `dput` prints, or save them with `write.csv`.";
  const declared = remarks.join().match(/([\d,]+) (?:[x×]|rows x) ([\d,]+)/);
  const [rows, width] = [1, 2].map((i) => Number(declared?.[i].replaceAll(",", "")));
  const shown = `${labels?.length} rows and ${columns.length} columns`;
  if (rows > (labels?.length ?? 0) || width > columns.length) {
    notes.push(
      `Only ${shown} were printed and read, of ${declared?.[1]} rows and ${width} columns. ${advice}`,
    );
  } else if (omission.length > 0) {
    notes.push(`Only ${shown} were printed and read: ${quoted(omission.join(" "))}. ${advice}`);
  }
  const cut = columns.filter(
    ({ name, cells }) => hasTypes && [name, ...cells].some((cell) => /…|~"?$/.test(`${cell}`)),
  );
  if (cut.length > 0) {
    const which = cut.map(({ name }) => quoted(name)).join(", ");
    notes.push(
      `The name or text of ${which} was cut short in print, so different values may look alike.`,
    );
  }
  const named = !labels || labels.every(isNumber) ? [] : [rowNameColumn("rowname", labels, notes)];
  notes.push(
    `This is a printed table, so its numbers may be rounded.${named.length > 0 ? "" : " Its row numbers were left out."}`,
  );
  const others = remarks.find((line) => !hasTypes && line.trim().startsWith("#"));
  if (others) notes.push(`Skipped as a comment: ${quoted(others)}.`);
  return { columns: [...named, ...columns] };
}
