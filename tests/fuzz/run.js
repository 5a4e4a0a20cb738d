// Fuzzes the compiler and evaluator. Arguments go to libFuzzer: -max_total_time=1200, say.
import { spawnSync } from "node:child_process";
import { mkdirSync } from "node:fs";
import { buildFuzzer } from "../native/sanitized.js";

const fuzzer = buildFuzzer();
mkdirSync("build/fuzz", { recursive: true });
const options = ["-dict=tests/fuzz/words.dict", "-max_len=400", "-artifact_prefix=build/"];
const folders = ["build/fuzz", "tests/fuzz/corpus"];
const { status } = spawnSync(fuzzer, [...options, ...process.argv.slice(2), ...folders], {
  stdio: "inherit",
});
process.exitCode = status ?? 1;
