// The engine refuses to run where Wasm SIMD gives wrong answers.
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
