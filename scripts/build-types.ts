/**
 * Type-checks the package, and so its calls into C. Writes the declarations of its public
 * interface, and no others, to dist/types.
 */
import { execFileSync } from "node:child_process";
import { mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";

const EMITTED = "build/types";
const SHIPPED = "dist/types";
const RELATIVE_IMPORT = /"(\.\.?\/[^"]+)\.ts"/g;

/** Copies a module's declarations, and those of the modules that they mention. */
function ship(module: string, shipped: Set<string>): void {
  if (shipped.has(module)) return;
  shipped.add(module);
  const file = join(EMITTED, module.startsWith("embedded") ? "build" : "web", `${module}.d.ts`);
  const text = readFileSync(file, "utf8").replace(/"#(embedded\/\w+)"/g, '"../$1.ts"');
  const target = join(SHIPPED, `${module}.d.ts`);
  mkdirSync(dirname(target), { recursive: true });
  writeFileSync(target, text.replace(RELATIVE_IMPORT, '"$1.js"'));
  for (const [, path] of text.matchAll(RELATIVE_IMPORT)) ship(join(dirname(module), path), shipped);
}

export function buildTypes(): void {
  const compiler = ["node_modules/typescript/bin/tsc", "-p", "scripts/tsconfig.types.json"];
  execFileSync(process.execPath, compiler, { stdio: "inherit" });
  rmSync(SHIPPED, { recursive: true, force: true });
  ship("api/index", new Set());
}
