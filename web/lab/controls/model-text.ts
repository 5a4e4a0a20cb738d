/**
 * A model's text, or a step's, as the controls edit it. Spans belong to the text that was last compiled, so edits
 * are kept against that text, and a slider never has to wait for the worker.
 */
import type { Span } from "../../engine/description.ts";
import type { Outline } from "../tasks/lab-task.ts";

interface Edit extends Span {
  text: string;
}

export class ModelText<Read = Outline> {
  #edits: Edit[] = [];

  constructor(
    readonly compiled: string,
    readonly outline: Read,
  ) {}

  /** The compiled text with every edit made. */
  get text(): string {
    let text = this.compiled;
    for (const { start, end, text: written } of this.#edits) {
      // In `x<-1` a minus sign would turn a comparison into a definition.
      const gap = text[start - 1] === "<" && written.startsWith("-") ? " " : "";
      text = text.slice(0, start) + gap + written + text.slice(end);
    }
    return text;
  }

  /** What now stands in a span's place, if it has been edited. */
  edited({ start, end }: Span): string | undefined {
    return this.#edits.find((edit) => edit.start === start && edit.end === end)?.text;
  }

  /** Replaces a span, and with it any edit that it overlaps. */
  replace({ start, end }: Span, text: string): void {
    const apart = this.#edits.filter((edit) => edit.end <= start || edit.start >= end);
    // The last comes first, so that making one edit doesn't move those still to be made.
    this.#edits = [...apart, { start, end, text }].sort((a, b) => b.start - a.start);
  }
}
