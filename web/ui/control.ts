/** A control described as data. Widgets are matched to these by name, and updated in place. */

interface Named {
  /** Unique in its list. It becomes the widget's `data-control`. */
  name: string;
  label: string;
  /** A short line under the control. */
  hint?: string;
  disabled?: boolean;
}

export interface NumberControl extends Named {
  /** A slider comes with a number field; "number" is the field alone. */
  kind: "slider" | "number";
  value: number;
  /** A slider's track. It stays put while it holds the value, and the field may go past it. */
  min?: number;
  max?: number;
  log?: boolean;
  integer?: boolean;
  /** Hard limits, for the field too. */
  least?: number;
  most?: number;
  /** `gesture` is set while the thumb is held: pass it on to `store.patch`. */
  set(value: number, gesture?: string): void;
}

export interface MenuControl extends Named {
  kind: "menu";
  value: string;
  /** Values, or [value, label] pairs. */
  choices: readonly (string | readonly [string, string])[];
  set(value: string): void;
}

export interface SwitchControl extends Named {
  kind: "switch";
  value: boolean;
  set(value: boolean): void;
}

export interface ButtonControl extends Named {
  kind: "button";
  press(): void;
}

export type Control = NumberControl | MenuControl | SwitchControl | ButtonControl;

export function buttonControl(name: string, label: string, press: () => void): ButtonControl {
  return { kind: "button", name, label, press };
}
