/** The lab's data section: pick, drop or paste a table, and see how it was read. */
import type { LabData } from "../../state/state.ts";
import { FILL_NOTE } from "../../table/r-data.ts";
import type { ReadOptions } from "../../table/table.ts";
import { type Child, filePicker, h, prose } from "../../ui/dom.ts";
import type { Lab } from "../api.ts";
import { importData, type Reading, readingOf } from "./import.ts";
import { offerModel } from "./offer.ts";
import { describeSize, previewOf } from "./preview.ts";

export const DATA_TITLE = "Data";

const ENCODINGS = {
  "UTF-8": "utf-8",
  "UTF-16": "utf-16le",
  "Western (Windows)": "windows-1252",
  "Western (Mac)": "macintosh",
  "Central European (Windows)": "windows-1250",
  "Central European (ISO)": "iso-8859-2",
  "Cyrillic (Windows)": "windows-1251",
  "Cyrillic (KOI8)": "koi8-r",
  Greek: "windows-1253",
  Turkish: "windows-1254",
  Hebrew: "windows-1255",
  Arabic: "windows-1256",
  Baltic: "windows-1257",
  Vietnamese: "windows-1258",
  Thai: "windows-874",
  Japanese: "shift_jis",
  "Chinese (simplified)": "gb18030",
  "Chinese (traditional)": "big5",
  Korean: "euc-kr",
};

const MENUS: [keyof ReadOptions, string, Record<string, string | boolean>][] = [
  ["separator", "Separator", { comma: ",", semicolon: ";", tab: "\t", spaces: " " }],
  ["decimal", "Decimal mark", { "point (1.5)": ".", "comma (1,5)": "," }],
  ["header", "First row", { names: true, data: false }],
  ["encoding", "Encoding", ENCODINGS],
  ["fill", "Fill arrays", { "by column (R)": "column", "by row (WinBUGS)": "row" }],
];

/** Ways to overrule what the reader assumed. Each reads the source again. */
function corrections(lab: Lab, { source, options, notes }: Reading): HTMLElement[] {
  const field = (label: string, input: HTMLElement, change: () => ReadOptions): HTMLElement => {
    input.addEventListener("change", () => importData(lab, source, { ...options, ...change() }));
    return h("div", { class: "control" }, h("label", { class: "row" }, label, input));
  };
  const [separator, decimal, header, encoding, fill] = MENUS.map(([name, label, choices]) => {
    const items = Object.entries(choices).map(([text, value]) =>
      h("option", { selected: options[name] === value }, text),
    );
    const menu = h("select", { name }, h("option", {}, "work it out"), ...items);
    return field(label, menu, () => ({ [name]: choices[menu.value] }));
  });
  const missing = h("input", { name: "missing", size: 10, value: options.missing?.join(" ") });
  const sheet = h("input", { name: "sheet", size: 10, value: options.sheet });
  const isWorkbook = typeof source !== "string" && /\.xls\w$/i.test(source.name);
  return [
    ...(notes.some((note) => note.startsWith(FILL_NOTE)) ? [fill] : []),
    isWorkbook ? field("Sheet", sheet, () => ({ sheet: sheet.value || undefined })) : separator,
    decimal,
    header,
    ...(isWorkbook || typeof source === "string" ? [] : [encoding]),
    field("Also missing", missing, () => ({ missing: missing.value.split(/\s+/) })),
  ];
}

/** `content` is called when the fold first opens. */
function fold(title: string, open: boolean, content: () => HTMLElement[]): HTMLElement {
  const details = h("details", { open }, h("summary", {}, title));
  const fill = (): void => {
    if (!details.open || details.children.length > 1) return;
    details.append(h("div", { class: "stack" }, ...content()));
  };
  details.addEventListener("toggle", fill);
  fill();
  return details;
}

function describe(lab: Lab, data: LabData): Child[] {
  if (Object.keys(data).length === 0) return [];
  const reading = readingOf(data);
  const notes = reading?.notes.map((note) => h("li", {}, ...prose(note))) ?? [];
  const isCorrected = Object.keys(reading?.options ?? {}).length > 0;
  const { dataName } = lab.store.state;
  const remove = (): void => {
    lab.store.patch({ data: {}, dataName: null, rows: null });
    lab.announce("The data were removed.", { undo: true });
  };
  return [
    h("p", {}, dataName && h("b", {}, `${dataName}: `), describeSize(data)),
    previewOf(data),
    notes.length > 0 && h("ul", { class: "warning assumed" }, ...notes),
    reading && fold("Read it differently", isCorrected, () => corrections(lab, reading)),
    fold("A starting model", reading !== undefined, () => [offerModel(lab, data)]),
    h(
      "button",
      { class: "quiet", "data-control": "remove-data", onclick: remove },
      "Remove the data",
    ),
  ];
}

function sources(lab: Lab): HTMLElement {
  const picker = filePicker((file) => importData(lab, file));
  const field = h("textarea", {
    rows: 2,
    spellcheck: "false",
    placeholder: "…or paste cells here",
    "aria-label": "Paste or type a table",
  });
  const read = async (text: string): Promise<void> => {
    // What could not be read stays in the field, to be corrected.
    field.value = (await importData(lab, text)) ? "" : text.slice(0, 1_000_000);
    button.hidden = field.value === "";
  };
  const button = h("button", { hidden: true, onclick: () => read(field.value) }, "Read the table");
  field.addEventListener("input", () => button.toggleAttribute("hidden", field.value === ""));
  field.addEventListener("paste", (event) => {
    const text = event.clipboardData?.getData("text/plain");
    if (!text || field.value !== "") return;
    event.preventDefault();
    void read(text);
  });
  return h(
    "div",
    { class: "stack sources" },
    h(
      "div",
      { class: "row" },
      h("button", { onclick: () => picker.click() }, "Choose a file"),
      h("span", { class: "hint" }, "or drop one on the lab"),
    ),
    picker,
    field,
    button,
    h(
      "p",
      { class: "hint" },
      "CSV, text, .xlsx, JSON, or data from R or BUGS. It never leaves this browser.",
    ),
  );
}

export function dataSection(lab: Lab): HTMLElement {
  const present = h("div", { class: "stack" });
  let shown: LabData | undefined;
  const update = (): void => {
    const { data } = lab.store.state;
    if (data === shown || lab.store.inGesture) return;
    shown = data;
    const focused = present.querySelector(":focus")?.getAttribute("name");
    present.replaceChildren(...h("div", {}, ...describe(lab, data)).children);
    if (focused) present.querySelector<HTMLElement>(`[name="${focused}"]`)?.focus();
  };
  lab.store.subscribe(update, lab.signal);
  update();
  return h("div", { class: "stack data" }, sources(lab), present);
}

/** A file dropped anywhere on a lab is loaded, and the data section opens on it. */
export function acceptDrops(lab: Lab): void {
  const { root, signal } = lab;
  const onDrag = async (event: DragEvent): Promise<void> => {
    if (!event.dataTransfer?.types.includes("Files")) return;
    event.preventDefault();
    root.classList.toggle("dropping", event.type === "dragover");
    const file = event.type === "drop" ? event.dataTransfer.files[0] : undefined;
    if (!file || !(await importData(lab, file))) return;
    for (const summary of root.querySelectorAll(".fold > summary")) {
      if (summary.textContent === DATA_TITLE) summary.parentElement?.setAttribute("open", "");
    }
  };
  for (const type of ["dragover", "dragleave", "drop"] as const) {
    root.addEventListener(type, onDrag, { signal });
  }
}
