/** What a workbook's number formats say about a value (ECMA-376, part 1, 18.8.30 and 18.8.31). */
import type { Cell } from "./cell.ts";

const PER_DAY = { hours: 24, minutes: 1440, seconds: 86_400 };
const DAY_MILLISECONDS = 86_400_000;
/** Under a clock's format, a larger number of days is a date with its time, and not a duration. */
const LONGEST_DURATION = 1000;

/** A unit stands for a duration. */
export type Format = "date" | "clock" | "percent" | keyof typeof PER_DAY;

export interface Formatted {
  /** The row that the cell is in. */
  cells: Cell[];
  line: number;
  value: number;
  format: Format;
}

/** Ranges of built-in formats, East Asian and Thai among them. The first that fits holds. */
const BUILT_IN: [Format, number, number][] = [
  ["percent", 9, 10],
  ["clock", 18, 21],
  ["clock", 32, 33],
  ["clock", 75, 76],
  ["hours", 46, 46],
  ["hours", 79, 79],
  ["seconds", 45, 47],
  ["seconds", 78, 80],
  ["date", 14, 22],
  ["date", 27, 36],
  ["date", 50, 58],
  ["date", 71, 81],
];

/** Quoted and escaped text, padding (`_x`, `*x`), and colours, conditions and locales in brackets. */
const LITERAL = /"[^"]*"|[\\_*].|\[(?!(?:h+|m+|s+)\])[^\]]*\]|general|standard|am\/pm|a\/p/g;

/** Undefined for a plain number. */
export function formatOf(id: number, given: string | undefined): Format | undefined {
  if (given === undefined) return BUILT_IN.find(([, from, to]) => id >= from && id <= to)?.[0];
  const [code] = given.toLowerCase().replace(LITERAL, "").split(";");
  if (code.includes("%")) return "percent";
  // A date has no place for digits, other than the fraction of a second.
  if (/[0#?]/.test(code.replace(/(s\]?)[.,]0+/, "$1"))) return undefined;
  if (code.includes("[h")) return "hours";
  if (/[dy]|mmm/.test(code)) return "date";
  if (code.includes("h")) return "clock";
  if (code.includes("s")) return "seconds";
  if (code.includes("[m")) return "minutes";
  return code.includes("m") ? "date" : undefined;
}

/** As a CSV file would have it: 2024-03-01, 2024-03-01 12:30:00 or 12:30:00. */
function dateText(days: number, is1904: boolean): Cell {
  // Spreadsheets count a 29 February 1900, which never was.
  const epoch = is1904 ? Date.UTC(1904, 0, 1) : Date.UTC(1899, 11, days < 60 ? 31 : 30);
  const text: string | null = new Date(epoch + Math.round(days * DAY_MILLISECONDS)).toJSON();
  if (!text) return days;
  const [day, time] = text.split(/T|(?:\.000)?Z/);
  if (days >= 0 && days < 1) return time;
  return Number.isInteger(days) ? day : `${day} ${time}`;
}

/** Rewrites one column's dates as text, and its durations as numbers in a single unit. */
export function applyFormats(
  found: Formatted[],
  column: number,
  is1904: boolean,
  notes: string[],
): void {
  const lasting = found.find(({ format, value }) =>
    format === "clock" ? value < 0 || (value >= 1 && value < LONGEST_DURATION) : format in PER_DAY,
  );
  const unit = lasting?.format === "clock" ? "hours" : (lasting?.format as keyof typeof PER_DAY);
  for (const { cells, value, format } of found) {
    if (format === "percent") continue;
    cells[column] =
      unit && format !== "date"
        ? Number((value * PER_DAY[unit]).toPrecision(12))
        : dateText(value, is1904);
  }
  for (const first of [lasting, found.find(({ format }) => format === "percent")]) {
    if (!first) continue;
    const kind =
      first === lasting
        ? `durations, which were read in ${unit}`
        : "percentages, which were read as fractions";
    notes.push(
      `Column ${column + 1} of the sheet has ${kind}: row ${first.line} is ${first.cells[column]}.`,
    );
  }
}
