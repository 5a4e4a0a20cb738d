/** The entry of dist/mcmc-lab.js. A page may include it twice; the first copy then serves. */
import { McmcLab } from "./lab/element.ts";

if (!customElements.get("mcmc-lab")) customElements.define("mcmc-lab", McmcLab);
