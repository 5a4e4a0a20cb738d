/** Turns a file's bytes into text, or says what kind of file it is instead. */

/** Files that people take for data, by their first bytes. */
const SIGNATURES: [string, string][] = [
  ["\xd0\xcf\x11\xe0", "an old (.xls) or password-protected Excel workbook"],
  ["\x1f\x8b", "a compressed file, or one saved by R (.rds, .RData)"],
  ["%PDF", "a PDF document"],
  ["\x89PNG", "a picture"],
  ["\xff\xd8\xff", "a picture"],
  ["$FL", "an SPSS file"],
  ["<stata_dta>", "a Stata file"],
  ["PAR1\x15", "a Parquet file"],
  ["{\\rtf", "a rich-text document"],
  ["\xff\xfe\0\0", "text in UTF-32"],
  ["\0\0\xfe\xff", "text in UTF-32"],
];

function startsWith(bytes: Uint8Array, signature: string): boolean {
  return [...signature].every((letter, i) => bytes[i] === letter.charCodeAt(0));
}

/** An .xlsx workbook is a zip archive. */
export function isZip(bytes: Uint8Array): boolean {
  return startsWith(bytes, "PK\x03\x04");
}

export function notATable(kind: string): Error {
  return new Error(`This is ${kind}, which can't be read. Save the table as CSV (UTF-8) or .xlsx.`);
}

/** Without a byte-order mark, UTF-16 shows as the zero half of each digit and separator. */
function utf16Of(bytes: Uint8Array): string | undefined {
  if (startsWith(bytes, "\xff\xfe")) return "utf-16le";
  if (startsWith(bytes, "\xfe\xff")) return "utf-16be";
  const head = bytes.subarray(0, 4096);
  const zeros = [0, 0];
  for (const [i, byte] of head.entries()) if (byte === 0) zeros[i % 2]++;
  if (Math.max(...zeros) <= head.length / 8) return undefined;
  return zeros[1] > zeros[0] ? "utf-16le" : "utf-16be";
}

function fromUtf8(bytes: Uint8Array): string | undefined {
  try {
    return new TextDecoder("utf-8", { fatal: true }).decode(bytes);
  } catch {
    return undefined;
  }
}

export function decode(bytes: Uint8Array, notes: string[]): string {
  const kind = SIGNATURES.find(([signature]) => startsWith(bytes, signature));
  if (kind) throw notATable(kind[1]);
  const utf16 = utf16Of(bytes);
  const text = utf16 ? new TextDecoder(utf16).decode(bytes) : fromUtf8(bytes);
  if (text !== undefined) return text;

  // Other encodings all but never hit on valid UTF-8, so mostly valid letters mean stray bytes.
  const lenient = new TextDecoder().decode(bytes);
  const letters = lenient.slice(0, 1_000_000).replace(/\p{ASCII}+/gu, "");
  if (letters.length > 0 && 2 * letters.replaceAll("\ufffd", "").length >= letters.length) {
    const line = lenient.slice(0, lenient.indexOf("\ufffd")).split("\n").length;
    notes.push(`Line ${line} has a byte that is not UTF-8, which is shown as \ufffd.`);
    return lenient;
  }
  notes.push(
    "The file is not UTF-8, so it was read as Windows-1252. If letters look wrong, save it as UTF-8.",
  );
  // Some versions of Node mistake this encoding for Latin-1, except when streaming.
  return new TextDecoder("windows-1252").decode(bytes, { stream: true });
}
