/** Firefox behind a stand-in for snap, which refuses a profile outside the snap's own folder. */
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { existsSync, readdirSync } from "node:fs";
import { homedir } from "node:os";
import { join } from "node:path";
import { test } from "node:test";
import { ROOT, scratchFolder } from "../embed/support.js";
import { findBrowser } from "../support/browser.js";
import { standIn } from "./support.js";

const VISIT = `import { launch } from "./tests/support/browser.js";
const browser = await launch("firefox");
console.log(await (await browser.newPage()).evaluate("navigator.userAgent"));
await browser.close();`;

const HOME = scratchFolder();
const common = join(HOME, "snap/firefox/common");
const SNAP = `mkdir -p "${common}"
case "$*" in
  --version) ;;
  *"--profile ${common}/"*) exec "${findBrowser("firefox")}" "$@" ;;
  *) exit 1 ;;
esac`;

// A real snap can't read the stand-in's folder, and every other test in Firefox tries the real thing.
const skip = existsSync(join(homedir(), "snap/firefox")) && "Firefox is a real snap";

test("a snap Firefox gets a profile that it can read, and none is left behind", { skip }, () => {
  const env = { ...process.env, HOME, FIREFOX: standIn(HOME, "firefox", SNAP) };
  const options = { cwd: ROOT, env, encoding: "utf8" };
  const said = execFileSync(process.execPath, ["--input-type=module", "-e", VISIT], options);
  assert.match(said, /Firefox/);
  assert.deepEqual(readdirSync(common), []);
});
