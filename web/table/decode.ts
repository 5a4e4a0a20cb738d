/** Turns a file's bytes into text, or says what kind of file it is instead. */

const savedFromR = (table: string): string =>
  `\`write.csv(${table}, "data.csv", row.names = FALSE)\``;
const RDS = savedFromR('readRDS("data.rds")');
const RDA = savedFromR('get(load("data.rda")[1])');
const withHaven = (ending: string, reader = ending): string =>
  `In R, save it as CSV with ${savedFromR(`haven::read_${reader}("data.${ending}")`)}.`;

/** Files that people take for data, by their first bytes in hexadecimal, and what to do instead. */
const SIGNATURES: [RegExp, string, string?][] = [
  [/^d0cf11e0/, "an old (.xls) or password-protected Excel workbook"],
  [
    // gzip, bzip2, xz and zstd.
    /^(?:1f8b|425a683.314159|fd377a585a|28b52ffd)/,
    "a compressed file, or one saved by R (.rds, .rda, .RData)",
    `In R, save an .rds file as CSV with ${RDS}, and an .rda or .RData file with ${RDA}. Unpack any other.`,
  ],
  [
    /^5244(?:58|41)3[23]0a(?:58|41)0a/,
    "a file saved by R (.rda, .RData)",
    `In R, save it as CSV with ${RDA}.`,
  ],
  [
    // After its own version, the text form names R's: 2.3.0 or 3.5.0.
    /^(?:580a0000000[23]|410a3[23]0a(?:3.){6}0a(?:313331383430|313937383838)0a)/,
    "a file saved by R (.rds)",
    `In R, save it as CSV with ${RDS}.`,
  ],
  [/^24464c3[23]/, "an SPSS file (.sav)", withHaven("sav")],
  [
    /^(?:3c73746174615f647461|(?:6[6-9a-f]|7[0-3])0[12]01)/,
    "a Stata file (.dta)",
    withHaven("dta"),
  ],
  [/^0{24}c2ea8160/, "a SAS file (.sas7bdat)", withHaven("sas7bdat", "sas")],
  [/^25504446/, "a PDF document"],
  [/^(?:89504e47|ffd8ff)/, "a picture"],
  [/^5041523115/, "a Parquet file"],
  [/^7b5c727466/, "a rich-text document"],
  [/^(?:fffe0000|0000feff)/, "text in UTF-32"],
];

function startsWith(bytes: Uint8Array, signature: string): boolean {
  return [...signature].every((letter, i) => bytes[i] === letter.charCodeAt(0));
}

/** An .xlsx workbook is a zip archive. */
export function isZip(bytes: Uint8Array): boolean {
  return startsWith(bytes, "PK\x03\x04");
}

export function notATable(kind: string, advice = "Save the table as CSV (UTF-8) or .xlsx."): Error {
  return new Error(`This is ${kind}, which can't be read. ${advice}`);
}

export function isEncoding(label: unknown): boolean {
  try {
    return typeof label === "string" && Boolean(new TextDecoder(label));
  } catch {
    return false;
  }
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

function decodeAs(encoding: string, bytes: Uint8Array): string {
  // Some versions of Node mistake Windows-1252 for Latin-1, except when streaming.
  const decoder = new TextDecoder(encoding);
  return decoder.decode(bytes, { stream: true }) + decoder.decode();
}

function notingStrayBytes(text: string, encoding: string, notes: string[]): string {
  const at = text.indexOf("\ufffd");
  if (at < 0) return text;
  const line = text.slice(0, at).split("\n").length;
  notes.push(`Line ${line} has a byte that is not ${encoding}, which is shown as \ufffd.`);
  return text;
}

export function decode(bytes: Uint8Array, chosen: string | undefined, notes: string[]): string {
  const head = Array.from(bytes.subarray(0, 20), (byte) => byte.toString(16).padStart(2, "0"));
  const kind = SIGNATURES.find(([signature]) => signature.test(head.join("")));
  if (kind) throw notATable(kind[1], kind[2]);
  const encoding = chosen ?? utf16Of(bytes);
  if (encoding) return notingStrayBytes(decodeAs(encoding, bytes), encoding, notes);
  const text = fromUtf8(bytes);
  if (text !== undefined) return text;

  // Other encodings all but never hit on valid UTF-8, so mostly valid letters mean stray bytes.
  const lenient = decodeAs("utf-8", bytes);
  const letters = lenient.slice(0, 1_000_000).replace(/\p{ASCII}+/gu, "");
  if (letters.length > 0 && 2 * letters.replaceAll("\ufffd", "").length >= letters.length) {
    return notingStrayBytes(lenient, "UTF-8", notes);
  }
  notes.push(
    "The file is not UTF-8, so it was read as Windows-1252. If letters look wrong, choose another encoding.",
  );
  return decodeAs("windows-1252", bytes);
}
