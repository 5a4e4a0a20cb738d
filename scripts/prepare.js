/**
 * npm runs this to build the package when it is packed, or installed from git or a folder.
 * Unlike build.sh it installs nothing, since nobody expects that of `npm install`.
 */
import { spawnSync } from "node:child_process";
import { realpathSync } from "node:fs";

const { npm_command, npm_config_local_prefix = ".", npm_config_ignore_scripts } = process.env;

function build() {
  if (spawnSync("emcc --version", { shell: true }).status !== 0) {
    console.error(`mcmc-lab is being built from its sources, which needs Emscripten: emcc was not found.
Install it ("sudo apt-get install emscripten", "brew install emscripten", or see
https://emscripten.org/docs/getting_started) and try again. A packed .tgz needs no compiler.`);
    return 1;
  }
  const command = ["--import", "tsx", "scripts/build.ts"];
  // Standard output is npm's own: `npm pack` prints the tarball's name there.
  return spawnSync(process.execPath, command, { stdio: ["ignore", 2, 2] }).status ?? 1;
}

// npm also runs this after fetching a clone's own development packages, when no build is due.
const isOwnInstall =
  !["pack", "publish", "link"].includes(npm_command) &&
  realpathSync(npm_config_local_prefix) === realpathSync(".");

if (!isOwnInstall && npm_config_ignore_scripts !== "true") process.exitCode = build();
