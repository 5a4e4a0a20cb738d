/** What makes the build run Emscripten again. A stand-in for it notes each call. */
import assert from "node:assert/strict";
import { appendFileSync, cpSync, readFileSync, writeFileSync } from "node:fs";
import { delimiter, join } from "node:path";
import { test } from "node:test";
import { buildWasm } from "../../scripts/build-wasm.ts";
import { ROOT, scratchFolder } from "../embed/support.js";
import { standIn } from "./support.js";

const EVERYTHING = ["o", "o", "wasm"];
const EMCC = `[ "$1" = --version ] && exec cat version
for output; do :; done
echo "$output" | tee "$output" >> calls`;

const folder = scratchFolder();
cpSync(join(ROOT, "wasm"), join(folder, "wasm"), { recursive: true });
standIn(folder, "emcc", EMCC);
process.env.PATH = folder + delimiter + process.env.PATH;
process.chdir(folder);

/** Builds, and returns the extension of each file that had to be made. */
async function remade() {
  writeFileSync("calls", "");
  await buildWasm();
  return readFileSync("calls", "utf8").match(/\w+$/gm) ?? [];
}

test("the engine is made again for a change to a header, to host.js or of compiler", async () => {
  writeFileSync("version", "emcc 3.1.6");
  assert.deepEqual(await remade(), EVERYTHING);
  assert.deepEqual(await remade(), []);
  appendFileSync("wasm/mcmc.h", "\n");
  assert.deepEqual(await remade(), EVERYTHING);
  appendFileSync("wasm/host.js", "\n");
  assert.deepEqual(await remade(), ["wasm"]);
  writeFileSync("version", "emcc 4.0.0");
  assert.deepEqual(await remade(), EVERYTHING);
});
