/** Reads BUGS's rectangular data: a line such as `x[] y[,1] y[,2]`, rows of values, and `END`. */
import type { RawColumn } from "./columns.ts";
import { checkRowCount, counted } from "./table.ts";

const HEADING = /([\p{L}][\p{L}\d._]*)\[ *((?:, *\d+ *)*)\]/gu;
const RECTANGLE = new RegExp(
  String.raw`^[ \t]*(?<headings>(?:${HEADING.source}[ \t]*)+)\n(?<body>[^]*?)(?<end>\bEND\b|$(?![^]))`,
  "gmu",
);

/** `rest` is the text around the rectangles, with every line where it was. */
export function takeRectangles(
  text: string,
  notes: string[],
): { rest: string; columns: RawColumn[] } {
  const columns: RawColumn[] = [];
  if (!text.includes("]")) return { rest: text, columns };
  let rest = "";
  let at = 0;
  for (const { 0: whole, index, groups = {} } of text.matchAll(RECTANGLE)) {
    rest += text.slice(at, index);
    const own = Array.from(
      groups.headings.matchAll(HEADING),
      ([, name, indices]): RawColumn => ({
        name: name + indices.replaceAll(" ", "").replaceAll(",", "."),
        cells: [],
      }),
    );
    for (const line of groups.body.split("\n")) {
      rest += "\n";
      const values = line.replace(/#.*/, "").match(/\S+/g) ?? [];
      if (values.length > 0 && values.length !== own.length) {
        throw new Error(
          `Line ${rest.split("\n").length} has ${counted(values.length, "value")}, but the table ` +
            `has ${counted(own.length, "column")}. Write NA for a missing value, and END after the last row.`,
        );
      }
      for (const [i, value] of values.entries()) checkRowCount(own[i].cells.push(value));
    }
    if (!groups.end) notes.push("The data don't close with `END`, so they may have been cut off.");
    for (const column of own) columns.push(column);
    at = index + whole.length;
  }
  return { rest: rest + text.slice(at), columns };
}
