/** Holds the source to the order in order.js. */
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { mkdirSync, readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { test } from "node:test";
import { faultsIn } from "./faults.js";
import { ORDER, WITHOUT_DOM } from "./order.js";

function readTree(root) {
  const paths = readdirSync(root, { recursive: true })
    .map((path) => path.replaceAll("\\", "/"))
    .filter((path) => !/(?:^|\/)\./.test(path) && statSync(`${root}/${path}`).isFile());
  return new Map(paths.map((path) => [path, readFileSync(`${root}/${path}`, "utf8")]));
}

for (const root of Object.keys(ORDER)) {
  test(`each folder of ${root}/ uses only those below it`, () => {
    assert.deepEqual(faultsIn(readTree(root), ORDER[root]), []);
  });
}

test("the folders that have no DOM type-check without it", () => {
  const folder = "build/without-dom";
  const config = {
    extends: "../../tsconfig.json",
    compilerOptions: { lib: ["ES2022", "WebWorker"] },
    include: ["probe.ts", ...WITHOUT_DOM.map((name) => `../../web/${name}`)],
  };
  mkdirSync(folder, { recursive: true });
  writeFileSync(`${folder}/tsconfig.json`, JSON.stringify(config));
  // Its error shows that no package's types have brought the DOM back.
  writeFileSync(`${folder}/probe.ts`, "export const body = document.body;\n");
  const compiler = ["node_modules/typescript/bin/tsc", "-p", folder, "--pretty", "false"];
  const { stdout } = spawnSync(process.execPath, compiler, { encoding: "utf8" });
  assert.match(stdout, /^\S*probe\.ts.*Cannot find name 'document'.*\s*$/);
});

test("a use upwards, sideways or outside is found, as is a folder with no place", () => {
  const order = [["top"], ["left", "right"], ["bottom"]];
  const faults = (path, text) => {
    const headers = order.flat().map((folder) => [`${folder}/a.h`, ""]);
    return faultsIn(new Map([...headers, [path, text]]), order);
  };
  for (const [path, text, used] of [
    ["left/b.ts", 'import type {\n  A,\n} from "../top/a.ts";', "top/a.ts"],
    ["left/deep/b.ts", 'export * from "../../right/a.ts";', "right/a.ts"],
    ["left/b.ts", 'type A = import("../top/a.ts").A;', "top/a.ts"],
    ["left/b.ts", 'import "../../scripts/a.ts";', "../scripts/a.ts"],
    ["left/b.css", '@import "../right/a.css";', "right/a.css"],
    ["left/b.c", '#include "top/a.h"', "top/a.h"],
    ["left/b.c", "#include <right/a.h>", "right/a.h"],
    ["bottom/b.h", '#include "../left/a.h"', "left/a.h"],
  ]) {
    assert.deepEqual(faults(path, text), [`${path} uses ${used}, which is not below it`]);
  }
  assert.deepEqual(faults("new/b.ts", ""), ["new has no place in the order"]);
  assert.deepEqual(faults("left/b.ts", 'import "./a.ts";\nimport "../bottom/a.ts";'), []);
  assert.deepEqual(faults("left/b.c", '#include <math.h>\n#include "bottom/a.h"'), []);
});
