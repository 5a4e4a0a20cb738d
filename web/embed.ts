/** The entry of dist/mcmc-lab.js, which the page runs and so does each of its workers. */
import { defineExercises } from "./exercises/index.ts";
import { McmcLab } from "./lab/element.ts";
import { watchAddress } from "./share/address.ts";
import { read } from "./workers/read-task.ts";
import { serve } from "./workers/serve.ts";

if (typeof document === "undefined") {
  serve({ read });
} else if (!customElements.get("mcmc-lab")) {
  // When a page includes the script twice, the first copy serves.
  watchAddress();
  customElements.define("mcmc-lab", McmcLab);
  defineExercises();
}
