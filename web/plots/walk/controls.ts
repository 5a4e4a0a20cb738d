/** The controls that choose a walk's axes. */
import type { Control } from "../../ui/control.ts";
import { optionMenu } from "../choices.ts";
import type { Frame } from "../panel.ts";
import type { Plane } from "./plane.ts";

export function planeControls(frame: Frame, plane: Plane, quantities: string[]): Control[] {
  const logged = plane.filter(({ log }) => log).map(({ name }) => name);
  const [x, y] = plane.map(({ name }) => name);
  const others = quantities.filter((name) => name !== x);
  const menus = [
    ...optionMenu(frame, "x", "Across", x, quantities),
    ...optionMenu(frame, "y", "Up", y, others),
  ];
  const switches = plane
    .filter(({ positive }) => positive)
    .map(
      ({ name, log }): Control => ({
        kind: "switch",
        name: `log.${name}`,
        label: `log(${name})`,
        value: log,
        set: (on) =>
          frame.setOption("log", on ? [...logged, name] : logged.filter((each) => each !== name)),
      }),
    );
  return [...(quantities.length > 2 ? menus : []), ...switches];
}
