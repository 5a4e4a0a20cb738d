/** Bundles one entry file with esbuild, together with the licences of the libraries in it. */
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { type BuildOptions, build, type Metafile, type Plugin } from "esbuild";
import { minifySync } from "oxc-minify";

/** Safari 16.4 is not supported, but must get far enough to say so. */
const BROWSERS = ["es2022", "safari16.4"];

/** A `.css` import is its minified text, ready for a constructed style sheet. */
const cssAsText: Plugin = {
  name: "css-as-text",
  setup(bundler) {
    bundler.onLoad({ filter: /\.css$/ }, async ({ path }) => {
      const { outputFiles } = await build({
        entryPoints: [path],
        bundle: true,
        minify: true,
        target: BROWSERS,
        write: false,
      });
      return { contents: outputFiles[0].text, loader: "text" };
    });
  },
};

/**
 * Mends prism-code-editor. A strict policy refuses the style attributes in its templates, so our
 * sheet stands in for them. It numbers a list's rows from 0 for screen readers, and it reads
 * `window` as it loads, which a worker lacks.
 */
const mendedEditor: Plugin = {
  name: "mended-editor",
  setup(bundler) {
    bundler.onLoad({ filter: /prism-code-editor.*\.js$/ }, ({ path }) => ({
      contents: readFileSync(path, "utf8")
        .replace(/(<div[^<>]*) style=(\\"[^"]*"|[^ >]*)/g, "$1")
        .replace('"aria-posinset", ', "$&1 + ")
        .replace("window.ResizeObserver", "globalThis.ResizeObserver"),
    }));
  },
};

/** Two static fields of Chart.js read a property, which would keep three unused scales in the bundle. */
const prunedCharts: Plugin = {
  name: "pruned-charts",
  setup(bundler) {
    bundler.onLoad({ filter: /chart\.js.dist.chart\.js$/ }, ({ path }) => ({
      contents: readFileSync(path, "utf8").replace(
        /Ticks\.formatters\.\w+(?=[,\n])|TimeScale\.defaults/g,
        "/* @__PURE__ */ (() => $&)()",
      ),
    }));
  },
};

/** A second minifier, whose choice of names gzips better. */
export function squeeze(code: string): string {
  const options = { compress: { target: BROWSERS }, codegen: { asciiOnly: true } };
  const result = minifySync("script.js", code, options);
  if (result.errors.length > 0) throw new Error(result.errors[0].message);
  return result.code;
}

function libraryFolders({ outputs }: Metafile): string[] {
  const folders = Object.values(outputs)
    .flatMap(({ inputs }) => Object.entries(inputs))
    .filter(([, { bytesInOutput }]) => bytesInOutput > 0)
    .flatMap(([path]) => path.match(/^.*node_modules\/(?:@[^/]+\/)?[^/]+/) ?? []);
  return [...new Set(folders)].sort();
}

function licenceOf(folder: string): string {
  const { name, version } = JSON.parse(readFileSync(join(folder, "package.json"), "utf8"));
  const file = readdirSync(folder).find((entry) => /^licen[cs]e/i.test(entry));
  if (!file) throw new Error(`${name} is bundled, but has no licence file to ship with it.`);
  const text = readFileSync(join(folder, file), "utf8").replaceAll("\r", "").trim();
  return `${name} ${version}\n\n${text}`;
}

export interface Bundle {
  code: string;
  /** A comment to put in the file, since people copy a bundle without the package around it. */
  licences: string;
}

/** By default, a minified classic script. */
export async function bundle(entry: string, options: BuildOptions = {}): Promise<Bundle> {
  const { outputFiles = [], metafile } = await build({
    entryPoints: [entry],
    bundle: true,
    format: "iife",
    minify: true,
    target: BROWSERS,
    legalComments: "none",
    plugins: [cssAsText, mendedEditor, prunedCharts],
    // A library that found the page's AMD loader would register there, and not with the bundle.
    // Nor may one take a page's own `process` for Node's.
    define: { define: "undefined", ...(options.platform !== "node" && { process: "undefined" }) },
    ...options,
    metafile: true,
    write: false,
  });
  const texts = [".", ...libraryFolders(metafile)].map(licenceOf);
  return { code: outputFiles[0].text, licences: `/*! ${texts.join("\n\n\n")}\n*/\n` };
}
