/** The entry of a worker, in a browser or in Node. The embed script is its own: see own-source.ts. */
import { serve } from "./serve.ts";

serve();
