/** Builds one of this folder's C programs under ASan and UBSan. */
import { execFileSync } from "node:child_process";
import { mkdirSync, readdirSync } from "node:fs";

const FLAGS = ["-std=c11", "-O1", "-g", "-Iwasm", "-Wall", "-Wextra", "-Werror"];
const SANITIZERS = ["-fsanitize=address,undefined", "-fno-sanitize-recover=all"];

/** Links `<name>.c` with the files under wasm/ that match `pattern`, and returns the program. */
export function buildSanitized(name, pattern) {
  const program = `build/native/${name}`;
  const sources = readdirSync("wasm", { recursive: true })
    .filter((file) => file.endsWith(".c") && pattern.test(file))
    .map((file) => `wasm/${file}`);
  const files = [`tests/native/${name}.c`, ...sources, "-lm", "-o", program];
  mkdirSync("build/native", { recursive: true });
  execFileSync("clang", [...FLAGS, ...SANITIZERS, ...files]);
  return program;
}
