/** Compiles the C engine to one standalone Wasm module and embeds it as a source file. */
import { execFileSync } from "node:child_process";
import { createHash } from "node:crypto";
import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";

const WASM = "build/engine.wasm";
const STAMP = "build/engine.hash";

const FLAGS = [
  ["-std=c11", "-Wall", "-Wextra", "-Iwasm"],
  ["-O3", "-flto", "-msimd128", "-mbulk-memory", "-mnontrapping-fptoint", "-fno-math-errno"],
  ["-sSTANDALONE_WASM", "--no-entry", "-sALLOW_MEMORY_GROWTH", "-sMAXIMUM_MEMORY=2GB"],
  ["-sTOTAL_STACK=1MB", "-sINITIAL_MEMORY=4MB", "-sEXPORTED_FUNCTIONS=_malloc,_free"],
  // The binding restores the stack pointer after mcmc_out_of_memory throws through C frames.
  ["-mmutable-globals", "-Wl,--export=__stack_pointer"],
  ["-sERROR_ON_UNDEFINED_SYMBOLS=0"],
].flat();

/** Writes a module whose default export is `text`, imported as `#embedded/<name>`. */
export function embed(name: string, text: string): void {
  mkdirSync("build/embedded", { recursive: true });
  writeFileSync(`build/embedded/${name}.ts`, `export default ${JSON.stringify(text)} as string;\n`);
}

/** Compiles only when a source file or a flag has changed. */
export function buildWasm(): void {
  const files = readdirSync("wasm", { recursive: true, encoding: "utf8" })
    .filter((name) => /\.[ch]$/.test(name))
    .map((name) => join("wasm", name))
    .sort();
  const hash = createHash("sha256").update(FLAGS.join(" "));
  for (const file of files) hash.update(file).update(readFileSync(file));
  const digest = hash.digest("hex");

  if (!existsSync(WASM) || !existsSync(STAMP) || readFileSync(STAMP, "utf8") !== digest) {
    console.log("Compiling the engine with Emscripten…");
    mkdirSync("build", { recursive: true });
    const sources = files.filter((file) => file.endsWith(".c"));
    execFileSync("emcc", [...FLAGS, ...sources, "-o", WASM], { stdio: "inherit" });
    writeFileSync(STAMP, digest);
  }
  embed("wasm", gzipSync(readFileSync(WASM), { level: 9 }).toString("base64"));
}
