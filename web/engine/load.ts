/** Compiles the Wasm module that the build embeds. Workers are sent it, and don't import this. */
import packed from "#embedded/wasm";
import { startEngine } from "./start.ts";
import type { Engine } from "./wasm.ts";

let module: Promise<WebAssembly.Module> | undefined;
let engine: Promise<Engine> | undefined;

async function compileEmbedded(): Promise<WebAssembly.Module> {
  const text = atob(packed);
  const gzip = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) gzip[i] = text.charCodeAt(i);
  const stream = new Blob([gzip]).stream().pipeThrough(new DecompressionStream("gzip"));
  const bytes = await new Response(stream).arrayBuffer();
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
