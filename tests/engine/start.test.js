// Guards against a compiler or a browser that gets Wasm SIMD wrong.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { startEngine } from "../../web/engine/start.ts";

const bytes = readFileSync("build/engine.wasm");

/** The module with one instruction on pairs of doubles doing another's work. */
function miscompiled(right, wrong) {
  const copy = Uint8Array.from(bytes);
  for (let i = 0; i < copy.length; i++) {
    if (copy[i] === 0xfd && copy[i + 1] === right && copy[i + 2] === 1) copy[i + 1] = wrong;
  }
  return new WebAssembly.Module(copy);
}

test("the module has no v128.load64_splat, which Clang 14 moves past stores: see pair_of", () => {
  // The instruction, aligned to 8 bytes. v128.load, written the same way, shows that it is found.
  assert.ok(bytes.includes(Buffer.from([0xfd, 0x00, 0x03])));
  assert.ok(!bytes.includes(Buffer.from([0xfd, 0x0a, 0x03])));
});

test("a sound module starts, and one with a wrong SIMD instruction is refused", async () => {
  assert.ok((await startEngine(new WebAssembly.Module(bytes))).memoryBytes > 0);
  const [add, subtract, multiply, divide] = [0xf0, 0xf1, 0xf2, 0xf3];
  for (const [right, wrong] of [
    [add, subtract],
    [subtract, add],
    [multiply, add],
    [divide, multiply],
  ]) {
    await assert.rejects(startEngine(miscompiled(right, wrong)), /known calculation.*Safari 17/);
  }
});
