/** Builds everything into dist/. */
import { cpSync, mkdirSync, writeFileSync } from "node:fs";
import "./build-binding.ts";
import { buildTypes } from "./build-types.ts";
import { buildWasm, embed } from "./build-wasm.ts";
import { bundle, squeeze } from "./bundle.ts";

// These import the binding, so they can be loaded only now that it has been written.
const { labPage } = await import("../web/formats/markup.ts");
const { buildSite, buildSiteAssets, embedLessons } = await import("./build-site.ts");
const { readCourse } = await import("./course/course.ts");

async function buildWorker(): Promise<void> {
  const { code } = await bundle("web/api/worker.ts");
  embed("worker", code);
}

async function buildEngine(): Promise<void> {
  const { code, licences } = await bundle("web/api/index.ts", { format: "esm", minify: false });
  writeFileSync("dist/engine.js", code + licences);
  buildTypes();
}

/**
 * The script is one named function, so that it can write its own source into a self-contained
 * page or a worker even where it could not fetch itself (from file://, or from another origin).
 */
async function buildScript(): Promise<void> {
  const alias = { "#embedded/worker": "./web/workers/own-source.ts" };
  const { code, licences } = await bundle("web/embed.ts", { alias });
  writeFileSync("dist/mcmc-lab.js", `(function mcmcLabScript(){${squeeze(code)}${licences}})();\n`);
  writeFileSync("dist/embed.html", labPage('<script src="mcmc-lab.js"></script>'));
}

/** `quarto add` copies an extension's folder and nothing else, so the script goes in it. */
function buildExtension(): void {
  const folder = "dist/quarto/_extensions/mcmc-lab";
  cpSync("quarto", folder, { recursive: true });
  cpSync("dist/mcmc-lab.js", `${folder}/mcmc-lab.js`);
}

async function buildWorkbookReader(): Promise<void> {
  const { code, licences } = await bundle("web/lab/data/xlsx-script.ts");
  writeFileSync("dist/mcmc-lab-xlsx.js", code + licences);
}

async function buildCommand(): Promise<void> {
  const options = { format: "esm", platform: "node", target: "node20" } as const;
  // The YAML library is CommonJS, and asks for Node's own modules.
  const js =
    'import { createRequire as requireFrom } from "node:module"; const require = requireFrom(import.meta.url);';
  const { code, licences } = await bundle("scripts/cli.ts", { ...options, banner: { js } });
  writeFileSync("dist/cli.js", `#!/usr/bin/env node\n${code}${licences}`, { mode: 0o755 });
}

mkdirSync("dist", { recursive: true });
await buildWasm();
const course = readCourse();
embedLessons(course.lessons);
await buildWorker();
await buildEngine();
await buildScript();
buildExtension();
await buildWorkbookReader();
await buildSiteAssets();
// This runs the engine, which has only now been built.
const { withOpenings } = await import("./course/openings.ts");
buildSite(await withOpenings(course));
await buildCommand();
