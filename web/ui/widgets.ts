/** Native form controls for a list of Controls, kept between updates so that none loses focus. */
import type { Store } from "../state/store.ts";
import type {
  ButtonControl,
  Control,
  MenuControl,
  NumberControl,
  SwitchControl,
} from "./control.ts";
import { h, setText } from "./dom.ts";
import { limited, numberField } from "./number-field.ts";
import { withSymbols } from "./symbols.ts";
import { holds, positionOf, type Track, trackFor, valueAt } from "./track.ts";

/** Its parts, and the function that brings them up to date. `current` gives the latest Control. */
type Builder<C> = (current: () => C, store: Store) => { inputs: Input[]; update(): void };

type Input = HTMLInputElement | HTMLSelectElement | HTMLButtonElement;

let widgets = 0;

const slider: Builder<NumberControl> = (current, store) => {
  const thumb = h("input", { type: "range" });
  const field = numberField(current);
  let track: Track;
  let last: NumberControl | undefined;
  let moving = false;
  const thumbValue = (): number =>
    limited(current(), valueAt(track, thumb.valueAsNumber, current().integer));

  thumb.addEventListener("input", () => {
    moving = true;
    if (thumbValue() !== current().value) current().set(thumbValue(), current().name);
  });
  // A thumb that is put back where it began fires no change event.
  for (const type of ["change", "pointerup", "pointercancel", "blur"]) {
    thumb.addEventListener(type, () => {
      if (!moving) return;
      moving = false;
      store.endGesture();
    });
  }

  function needsNewTrack(control: NumberControl): boolean {
    if (!last || last.log !== control.log || last.label !== control.label) return true;
    if (moving) return false;
    // A track that is worked out from the value would otherwise run away from the thumb.
    const redefined = last.min !== control.min || last.max !== control.max;
    return last.value === control.value ? redefined : !holds(track, control.value);
  }

  return {
    inputs: [thumb, ...field.inputs],
    update() {
      const control = current();
      if (needsNewTrack(control)) {
        track = trackFor(control);
        Object.assign(thumb, { min: track.min, max: track.max, step: track.step });
      }
      last = control;
      // Several positions can round to one value, and an arrow key must be able to pass them.
      if (!moving && thumbValue() !== control.value) {
        thumb.value = String(positionOf(track, control.value));
      }
      thumb.setAttribute(
        "aria-valuetext",
        Number.isNaN(control.value) ? "not set" : String(control.value),
      );
      field.inputs[0].setAttribute("aria-label", `${control.label}, as a number`);
      field.update();
    },
  };
};

const menu: Builder<MenuControl> = (current) => {
  const select = h("select", { onchange: () => current().set(select.value) });
  let listed = "";
  return {
    inputs: [select],
    update() {
      const { choices, value } = current();
      if (listed !== JSON.stringify(choices)) {
        listed = JSON.stringify(choices);
        const pairs = choices.map((each) => (typeof each === "string" ? [each, each] : each));
        select.replaceChildren(...pairs.map(([value, label]) => h("option", { value }, label)));
      }
      if (select.value !== value) select.value = value;
    },
  };
};

const toggle: Builder<SwitchControl> = (current) => {
  const box = h("input", { type: "checkbox", onchange: () => current().set(box.checked) });
  return {
    inputs: [box],
    update() {
      box.checked = current().value;
    },
  };
};

const button: Builder<ButtonControl> = (current) => {
  const element = h("button", { "data-control": current().name, onclick: () => current().press() });
  return { inputs: [element], update: () => setText(element, current().label) };
};

const BUILDERS = { slider, number: numberField, menu, switch: toggle, button };

class Widget {
  readonly element: HTMLElement;
  readonly #label: HTMLElement;
  readonly #hint = h("span", { class: "hint" });
  readonly #parts: ReturnType<Builder<Control>>;

  constructor(
    private control: Control,
    store: Store,
  ) {
    const { kind, name } = control;
    this.#parts = (BUILDERS[kind] as Builder<Control>)(() => this.control, store);
    const { inputs } = this.#parts;
    const id = `control-${++widgets}`;
    inputs[0].id = id;
    this.#hint.id = `${id}-hint`;
    inputs[0].setAttribute("aria-describedby", this.#hint.id);
    this.#label = h("label", { for: id });
    const labelled = kind !== "button";
    const attributes = { class: `control is-${kind}`, "data-control": labelled && name };
    this.element = h("div", attributes, labelled && this.#label, ...inputs, this.#hint);
  }

  update(control: Control): void {
    this.control = control;
    setText(this.#label, control.label);
    setText(this.#hint, control.hint ?? "");
    for (const input of this.#parts.inputs) input.disabled = control.disabled ?? false;
    this.#parts.update();
  }
}

function written(control: Control, { state }: Store): Control {
  const write = (text: string): string => withSymbols(text, state.view.symbols);
  const own = { ...control, label: write(control.label) };
  // A family may share its name with a quantity, as beta does.
  if (own.kind !== "menu" || own.name.endsWith(".family")) return own;
  const pairs = own.choices.map((each) => (typeof each === "string" ? [each, each] : each));
  return { ...own, choices: pairs.map(([value, label]) => [value, write(label)]) };
}

export class Widgets {
  #known = new Map<string, Widget>();

  constructor(private readonly store: Store) {}

  /** An element for each control, in order. Widgets of controls that are gone are dropped. */
  update(controls: Control[]): HTMLElement[] {
    const next = new Map<string, Widget>();
    for (const control of controls) {
      const key = `${control.kind} ${control.name}`;
      const widget = this.#known.get(key) ?? new Widget(control, this.store);
      widget.update(written(control, this.store));
      next.set(key, widget);
    }
    this.#known = next;
    return [...next.values()].map(({ element }) => element);
  }
}
