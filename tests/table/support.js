/** What the table tests share: reading into plain arrays, and writing workbooks. */
import { strToU8, zipSync } from "fflate";
import { readTable } from "../../web/table/index.ts";

/** The columns as plain arrays, and the notes as one text. */
export function read(input, options) {
  const { columns, notes } = readTable(input, options);
  const entries = Object.entries(columns).map(([name, cells]) => [name, Array.from(cells)]);
  return { columns: Object.fromEntries(entries), notes: notes.join("\n") };
}

/** The smallest workbook that holds these sheets, each given as the XML of its rows. */
export function workbook(sheets, styles) {
  const entries = Object.entries(sheets);
  const list = entries.map(([name], i) => `<sheet name="${name}" r:id="r${i}"/>`);
  const links = entries.map((_, i) => `<Relationship Id="r${i}" Target="/xl/s${i}.xml"/>`);
  if (styles) links.push('<Relationship Id="s" Type="x/styles" Target="styles.xml"/>');
  const parts = [
    ["xl/styles.xml", styles ?? ""],
    ["xl/workbook.xml", `<workbook><sheets>${list.join("")}</sheets></workbook>`],
    ["xl/_rels/workbook.xml.rels", `<Relationships>${links.join("")}</Relationships>`],
    ...entries.map(([, rows], i) => [`xl/s${i}.xml`, `<sheetData>${rows}</sheetData>`]),
  ];
  return zipSync(Object.fromEntries(parts.map(([path, xml]) => [path, strToU8(xml)])));
}

/** The XML of rows of numbers and text. */
export function sheetRows(rows) {
  const escaped = (text) => text.replace(/[<&>]/g, (sign) => `&#${sign.charCodeAt(0)};`);
  const cell = (value) => {
    if (value === "" || Number.isNaN(value)) return "<c/>";
    if (typeof value === "number") return `<c><v>${value}</v></c>`;
    return `<c t="inlineStr"><is><t>${escaped(value)}</t></is></c>`;
  };
  return rows.map((cells) => `<row>${cells.map(cell).join("")}</row>`).join("");
}
