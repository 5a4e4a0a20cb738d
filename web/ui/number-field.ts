/** A field for one number, which shows all of it and takes a decimal comma. */
import type { NumberControl } from "./control.ts";
import { h } from "./dom.ts";

/** The characters that a field of the usual width has room for. */
const USUAL_LENGTH = 7;
/** 1,000 or 1,000,000, once its first comma has become a point. */
const GROUPED = /^-?[1-9]\d{0,2}\.(\d{3})+$/;

export function limited(
  { least = -Infinity, most = Infinity }: NumberControl,
  value: number,
): number {
  return Math.max(least, Math.min(most, value));
}

function written(value: number): string {
  if (!Number.isFinite(value)) return "";
  const [plain, short] = [String(value), value.toExponential().replace("e+", "e")];
  return plain.length > USUAL_LENGTH && short.length < plain.length ? short : plain;
}

/**
 * Where the browser's language has a decimal point, a field drops commas, and 0,35 becomes 35. Here
 * the comma turns into a point, and the returned function reads 1,000 as a thousand all the same.
 */
function acceptCommas(field: HTMLInputElement): () => number {
  let hadComma = false;
  field.addEventListener("beforeinput", (event) => {
    if (!event.data?.includes(",") || (0.5).toLocaleString().includes(",")) return;
    event.preventDefault();
    const hasPoint = event.data.includes(".");
    hadComma = !hasPoint;
    const text = hasPoint ? event.data : event.data.replace(",", ".");
    if (!(text === "." && GROUPED.test(field.value))) {
      document.execCommand("insertText", false, text.replaceAll(",", ""));
    }
  });
  return () => {
    const isGrouped = hadComma && GROUPED.test(field.value);
    hadComma = false;
    return isGrouped ? Number(field.value.replace(".", "")) : field.valueAsNumber;
  };
}

export function numberField(current: () => NumberControl): {
  inputs: HTMLInputElement[];
  update(): void;
} {
  const field = h("input", { type: "number" });
  const read = acceptCommas(field);
  let shown: number | undefined;
  const show = (value: number): void => {
    shown = value;
    field.value = written(value);
    const { length } = field.value;
    field.style.width = length > USUAL_LENGTH ? `${length + 2.5}ch` : "";
  };
  field.addEventListener("change", () => {
    const control = current();
    const typed = read();
    if (!Number.isFinite(typed)) return show(control.value);
    const value = limited(control, control.integer ? Math.round(typed) : typed);
    show(value);
    control.set(value);
  });
  return {
    inputs: [field],
    update() {
      field.step = current().integer ? "1" : "any";
      // A result that arrives while a number is being typed must not overwrite it.
      if (!Object.is(shown, current().value)) show(current().value);
    },
  };
}
