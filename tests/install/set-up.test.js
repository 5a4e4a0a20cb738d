/** What the build finds, and what it says, on a machine that lacks tools and can't install them. */
import assert from "node:assert/strict";
import { execFileSync, spawnSync } from "node:child_process";
import { mkdirSync, symlinkSync } from "node:fs";
import { delimiter, join } from "node:path";
import { test } from "node:test";
import { ROOT, scratchFolder } from "../embed/support.js";
import { standIn } from "./support.js";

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

test("the tests take Homebrew's LLVM, once it is installed, before the system's clang", () => {
  const [bin, keg] = [scratchFolder(), scratchFolder()];
  const PATH = bin + delimiter + tools;
  standIn(bin, "brew", `[ "$*" = "--prefix llvm" ] && echo "${keg}"`);
  standIn(bin, "clang", "echo system");
  const missing = () => runBare({ PATH }, "bash", "build.sh", "test").stderr;
  assert.match(missing(), /clang-tidy: 'brew install llvm'/);

  for (const name of ["clang", "clang-tidy"]) standIn(join(keg, "bin"), name, "echo keg");
  assert.match(missing(), /Please install/);
  assert.doesNotMatch(missing(), /clang/);
  const script = "source scripts/tools.sh; prefer_homebrew_llvm; clang";
  assert.equal(runBare({ PATH }, "bash", "-c", script).stdout, "keg\n");
});

test("where Chromium is a snap, the tests keep their files where it can read them", () => {
  const HOME = scratchFolder();
  const script = "source scripts/tools.sh; share_files_with_snap; node -p 'os.tmpdir()'";
  const folder = () => runBare({ HOME }, "bash", "-c", script).stdout.trim();
  assert.equal(folder(), "/tmp");
  const common = join(HOME, "snap/chromium/common");
  mkdirSync(common, { recursive: true });
  assert.equal(folder(), common);
});
