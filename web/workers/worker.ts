/** The entry of the public engine's workers, in a browser or in Node. */
import { serve } from "./serve.ts";
import { SAMPLING_TASKS } from "./tasks.ts";

serve(SAMPLING_TASKS);
