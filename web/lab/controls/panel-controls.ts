/** A switch for each panel, so that any plot can be added to any lab. */
import type { Store } from "../../state/store.ts";
import type { SwitchControl } from "../../ui/control.ts";
import { PANEL_TITLES, panelNames } from "../running/moment.ts";

export function panelControls(store: Store): SwitchControl[] {
  const shown = panelNames(store.state);
  return PANEL_TITLES.map(([panel, label]) => ({
    kind: "switch",
    name: `panels.${panel}`,
    label,
    value: shown.includes(panel),
    set(on) {
      const others = panelNames(store.state).filter((name) => name !== panel);
      // The step goes under the buttons that drive it.
      const added = panel === "step" ? [panel, ...others] : [...others, panel];
      store.patch({ view: { panels: on ? added : others } });
    },
  }));
}
