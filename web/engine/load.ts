/** Compiles the Wasm module that the build embeds. Workers are sent it, and don't import this. */
import packed from "#embedded/wasm";
import { startEngine } from "./start.ts";
import { unpack } from "./unpack.ts";
import type { Engine } from "./wasm.ts";

let module: Promise<WebAssembly.Module> | undefined;
let engine: Promise<Engine> | undefined;

async function compileEmbedded(): Promise<WebAssembly.Module> {
  const bytes = await unpack(atob(packed));
  try {
    return await WebAssembly.compile(bytes);
  } catch (cause) {
    throw new Error(
      "mcmc-lab needs WebAssembly with SIMD, which this browser lacks or this page forbids. " +
        "A Content-Security-Policy must allow 'wasm-unsafe-eval' in script-src.",
      { cause },
    );
  }
}

export function loadModule(): Promise<WebAssembly.Module> {
  module ??= compileEmbedded();
  return module;
}

/** The calling thread's one instance. */
export function loadEngine(): Promise<Engine> {
  engine ??= loadModule().then(startEngine);
  return engine;
}
