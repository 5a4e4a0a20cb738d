/** What the build says on a machine that lacks the compiler and can't install it. */
import assert from "node:assert/strict";
import { execFileSync, spawnSync } from "node:child_process";
import { symlinkSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { ROOT, scratchFolder } from "../embed/support.js";

const tools = scratchFolder();
for (const name of ["bash", "dirname", "node", "npm"]) {
  const path = execFileSync("bash", ["-c", `command -v ${name}`], { encoding: "utf8" });
  symlinkSync(path.trim(), join(tools, name));
}

function runBare(variables, command, ...values) {
  const env = { PATH: tools, ...variables };
  return spawnSync(command, values, { cwd: ROOT, env, encoding: "utf8" });
}

test("build.sh says how to get Emscripten", () => {
  const { status, stderr } = runBare({}, "bash", "build.sh");
  assert.equal(status, 1);
  assert.match(stderr, /Please install.*\n {2}- Emscripten: .*emscripten\.org/);
});

test("an install from git says so too, but fetching a clone's own packages needs no compiler", () => {
  const prepare = (project) =>
    runBare(
      { npm_command: "install", npm_config_local_prefix: project },
      "node",
      "scripts/prepare.js",
    );
  const { status, stderr } = prepare(tools);
  assert.equal(status, 1);
  assert.match(stderr, /needs Emscripten/);
  assert.equal(prepare(ROOT).status, 0);
});
