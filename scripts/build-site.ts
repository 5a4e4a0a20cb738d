/** Builds the course from models/: the presets inside the embed script, and the site around it. */
import { copyFileSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { transformSync } from "esbuild";
import type { Lesson } from "./build-site-lessons.ts";
import { coursePages, framed, lessonPage } from "./build-site-pages.ts";
import { bundle } from "./bundle.ts";

/** Writes `#embedded/lessons`. It holds no prose, and a table that lessons share only once. */
export function embedLessons(lessons: Lesson[]): void {
  const tables: string[] = [];
  const presets = lessons.map(({ id, title, state, labs }) => [id, { title, state, labs }]);
  const json = JSON.stringify(Object.fromEntries(presets), (key, value) => {
    if (key !== "data") return value;
    const table = JSON.stringify(value);
    if (!tables.includes(table)) tables.push(table);
    return tables.indexOf(table);
  });
  const lines = [
    'import type { Presets } from "../../web/state/presets.ts";',
    ...tables.map((table, i) => `const table${i} = ${table};`),
    `export default ${json.replace(/(?<=[{,]"data":)\d+/g, "table$&")} as Presets;\n`,
  ];
  mkdirSync("build/embedded", { recursive: true });
  writeFileSync("build/embedded/lessons.ts", lines.join("\n"));
}

/** The labs' colour tokens, moved from a shadow root to the document, and then the site's rules. */
function siteStyles(): string {
  const tokens = readFileSync("web/ui/tokens.css", "utf8")
    .replace(":host > *", ":root")
    .replace(/\.dark (\{[^}]*\})/, "@media (prefers-color-scheme: dark) { :root $1 }");
  const styles = tokens + readFileSync("web/site/site.css", "utf8");
  return transformSync(styles, { loader: "css", minify: true, target: "safari16.4" }).code;
}

export async function buildSite(lessons: Lesson[]): Promise<void> {
  const pages = [...coursePages(lessons), ...lessons.map((each) => lessonPage(each, lessons))];
  for (const [i, page] of pages.entries()) {
    if (pages.findIndex(({ file }) => file === page.file) < i) {
      throw new Error(`The site has its own ${page.file}: give the lesson's folder another name.`);
    }
    writeFileSync(`dist/${page.file}`, framed(page, lessons));
  }
  for (const name of ["site", "answers"]) {
    const { code, licences } = await bundle(`web/site/${name}.ts`);
    writeFileSync(`dist/${name}.js`, code + licences);
  }
  writeFileSync("dist/site.css", siteStyles());
  copyFileSync("web/site/icon.svg", "dist/icon.svg");
}
