/** The `mcmc-lab` command: serves the site, which is the folder that this file is built into. */
import { fileURLToPath } from "node:url";
import { parseArgs } from "node:util";
import { serve } from "./serve.ts";

const USUAL_PORT = 8000;
const USAGE = `Usage: mcmc-lab [--port NUMBER]

Serves the course to this computer only. The port is --port, else $PORT,
else ${USUAL_PORT} or any free one if that is taken.`;

async function main(): Promise<string> {
  const { values } = parseArgs({
    options: { port: { type: "string", short: "p" }, help: { type: "boolean", short: "h" } },
  });
  if (values.help) return USAGE;

  const site = fileURLToPath(new URL(".", import.meta.url));
  const port = values.port ?? (process.env.PORT || undefined);
  if (port !== undefined && !(/^\d+$/.test(port) && Number(port) <= 65535)) {
    throw new Error(`The port must be a whole number from 0 to 65535, not "${port}".`);
  }
  const address = await serve(site, Number(port ?? USUAL_PORT)).catch((error) => {
    if (port === undefined) return serve(site, 0);
    throw error.code === "EADDRINUSE" ? new Error(`Port ${port} is already in use.`) : error;
  });
  return `mcmc-lab is at ${address} (Ctrl+C stops it)`;
}

try {
  console.log(await main());
} catch (error) {
  console.error(`${(error as Error).message}\n\n${USAGE}`);
  process.exitCode = 1;
}
