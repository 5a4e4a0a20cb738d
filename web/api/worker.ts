/** The entry of engine.js's workers, in a browser or in Node. The embed script is its own. */
import { serve } from "../workers/serve.ts";
import { SAMPLING_TASKS } from "./tasks.ts";

serve(SAMPLING_TASKS);
