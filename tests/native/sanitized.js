/** Builds a C program of the tests under ASan and UBSan. */
import { execFileSync } from "node:child_process";
import { mkdirSync, readdirSync } from "node:fs";
import { basename } from "node:path";

const FLAGS = ["-std=c11", "-O1", "-gline-tables-only", "-Iwasm", "-Wall", "-Wextra", "-Werror"];
const SANITIZERS = [
  "-fsanitize=address,undefined,float-cast-overflow",
  "-fno-sanitize-recover=all",
];

/** Links `main` with the files under wasm/ that match `pattern`, and returns the program. */
export function buildSanitized(main, pattern, flags = []) {
  const program = `build/native/${basename(main, ".c")}`;
  const sources = readdirSync("wasm", { recursive: true })
    .filter((file) => file.endsWith(".c") && pattern.test(file))
    .map((file) => `wasm/${file}`);
  const files = [main, ...sources, "-lm", "-o", program];
  mkdirSync("build/native", { recursive: true });
  execFileSync("clang", [...FLAGS, ...SANITIZERS, ...flags, ...files]);
  return program;
}

/** The whole engine, under libFuzzer. */
export const buildFuzzer = (...flags) =>
  buildSanitized("tests/fuzz/model.c", /./, ["-fsanitize=fuzzer", ...flags]);
