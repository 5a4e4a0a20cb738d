/** Where a mistake is. Line and column count from 1; the offsets index the text. */
export interface Place {
  /** Which text: the model's, unless it is a custom sampler's step. */
  source?: "model" | "step";
  line: number;
  column: number;
  start: number;
  end: number;
}

/** A mistake in a model, its data, its start values or a custom step. */
export class ModelError extends Error implements Place {
  override readonly name = "ModelError";
  readonly source: "model" | "step";
  readonly line: number;
  readonly column: number;
  readonly start: number;
  readonly end: number;

  constructor(message: string, place: Place = { line: 1, column: 1, start: 0, end: 0 }) {
    super(message);
    this.source = place.source ?? "model";
    this.line = place.line;
    this.column = place.column;
    this.start = place.start;
    this.end = place.end;
  }
}

export function toError(thrown: unknown): Error {
  return thrown instanceof Error ? thrown : new Error(String(thrown));
}
