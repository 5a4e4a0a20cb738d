/** What the text formats share. */

/** A file's text in order. The draws of a long run don't fit in one string. */
export type Pieces = Iterable<string>;

const PIECE_LENGTH = 2 ** 18;

/** The shortest digits that read back as the same double, or R's word for the value. */
export function rNumber(value: number): string {
  if (Number.isFinite(value)) return String(value);
  return Number.isNaN(value) ? "NA" : String(value).replace("Infinity", "Inf");
}

/** Lines 0 to `count - 1`, joined into pieces that take a few milliseconds each to write. */
export function* inPieces(count: number, line: (index: number) => string): Pieces {
  let piece = "";
  for (let i = 0; i < count; i++) {
    piece += line(i);
    if (piece.length >= PIECE_LENGTH || i === count - 1) {
      yield piece;
      piece = "";
    }
  }
}
