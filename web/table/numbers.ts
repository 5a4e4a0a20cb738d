/** Reads a column's cells as numbers, and settles whether "1,234" is about one or a thousand. */
import {
  type Cell,
  type DecimalMark,
  isMissingNumber,
  PLAIN_NUMBER,
  parseNumber,
  tidy,
} from "./cell.ts";

/** What a column's cells are. The lists hold row indices. */
export interface Survey {
  /** NaN where there is no number. A doubtful cell is read with a decimal point. */
  values: Float64Array;
  /** Numbers that can only have that decimal mark. */
  sure: Record<DecimalMark, { count: number; first: number }>;
  /** Numbers that have a different value with each mark. */
  doubtful: number[];
  /** Cells that are neither numbers nor missing. */
  words: number[];
  missing: number;
}

export function surveyColumn(cells: Cell[], decimal?: DecimalMark): Survey {
  const values = new Float64Array(cells.length).fill(Number.NaN);
  const sure = { ".": { count: 0, first: -1 }, ",": { count: 0, first: -1 } };
  const survey: Survey = { values, sure, doubtful: [], words: [], missing: 0 };
  const found = (mark: DecimalMark, row: number, value: number): void => {
    values[row] = value;
    if (sure[mark].count++ === 0) sure[mark].first = row;
  };

  for (const [row, cell] of cells.entries()) {
    if (typeof cell === "number") {
      values[row] = cell;
      continue;
    }
    // Nearly every cell of nearly every file takes this short way.
    if (decimal !== "," && PLAIN_NUMBER.test(cell)) {
      const point = cell.indexOf(".");
      values[row] = Number(cell);
      if (point < 0) continue;
      if (cell.length - point !== ".000".length) {
        found(".", row, values[row]);
        continue;
      }
    }
    const text = tidy(cell);
    const withPoint = decimal === "," ? Number.NaN : parseNumber(text, ".");
    const withComma = decimal === "." ? Number.NaN : parseNumber(text, ",");
    if (Number.isNaN(withPoint) && Number.isNaN(withComma)) {
      if (isMissingNumber(text)) survey.missing++;
      else survey.words.push(row);
    } else if (Number.isNaN(withComma)) found(".", row, withPoint);
    else if (Number.isNaN(withPoint)) found(",", row, withComma);
    else {
      values[row] = withPoint;
      if (withPoint !== withComma) survey.doubtful.push(row);
    }
  }
  return survey;
}

/** The one decimal mark that these columns are known to use, if there is just one. */
export function markShownBy(surveys: Survey[]): DecimalMark | undefined {
  const shown = ([".", ","] as const).filter((mark) =>
    surveys.some(({ sure }) => sure[mark].count > 0),
  );
  return shown.length === 1 ? shown[0] : undefined;
}

/**
 * The likelier decimal mark of a column that doesn't show its own. Values such as 987 beside 1,234
 * suggest thousands; a comma-separated file has no use for a decimal comma.
 */
export function likelyMark(survey: Survey, cells: Cell[], separator?: string): DecimalMark {
  const written = tidy(cells[survey.doubtful[0]]).includes(",") ? "," : ".";
  if (separator === "," || (written === "." && separator !== ";")) return ".";
  const doubtful = new Set(survey.doubtful);
  const hasHundreds = survey.values.some(
    (value, row) => Math.abs(value) >= 100 && !doubtful.has(row),
  );
  if (!hasHundreds) return written;
  return written === "," ? "." : ",";
}
