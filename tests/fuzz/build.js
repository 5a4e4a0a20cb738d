// Builds the engine natively with the fuzzing harness, under ASan and UBSan.
import { execFileSync } from "node:child_process";
import { mkdirSync, readdirSync } from "node:fs";

export const HARNESS = "build/native/fuzz-model";

export function buildHarness() {
  const sources = readdirSync("wasm", { recursive: true })
    .filter((name) => name.endsWith(".c"))
    .map((name) => `wasm/${name}`);
  mkdirSync("build/native", { recursive: true });
  const flags = ["-std=c11", "-g", "-O1", "-Iwasm", "-Wall", "-Wextra", "-Werror"];
  const checks = [
    "-fsanitize=fuzzer,address,undefined,float-cast-overflow",
    "-fno-sanitize-recover=all",
  ];
  execFileSync("clang", [...flags, ...checks, "tests/fuzz/model.c", ...sources, "-o", HARNESS], {
    stdio: "inherit",
  });
}
