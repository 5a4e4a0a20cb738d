/** The manual's pages, from docs/: their order and navigation, and the files that they link to. */
import { readdirSync, readFileSync, statSync } from "node:fs";
import { posix } from "node:path";
import { escapeHtml } from "../../web/formats/markup.ts";
import { type Rendered, renderManualPage } from "./manual-markdown.ts";
import { codeBlock, slug } from "./markdown.ts";
import { packaged } from "./package.ts";
import type { Page } from "./pages.ts";

/** A page of docs/ that is not listed joins the last part. */
const PARTS: Record<string, string[]> = {
  Models: ["start", "language", "data", "samplers", "your-own-sampler", "diagnostics", "export"],
  "In class": ["teaching", "marking", "embedding", "platforms", "publishing", "examples"],
  Reference: ["lab", "panels", "api", "performance", "architecture"],
};

/** The site's address for a page of docs/, such as `language.md#errors`. */
export function manualAddress(link: string): string {
  return link.replace(/^([\w-]+)\.md/, (_, name) =>
    name === "start" ? "manual.html" : `manual-${name}.html`,
  );
}

/** The files of examples/ that the manual links to, each to read and to save. */
function examplesPage(paths: string[]): Rendered {
  const files = paths.map((path) => {
    const [name, text] = [escapeHtml(posix.basename(path)), readFileSync(packaged(path), "utf8")];
    const data = `data:application/octet-stream,${encodeURIComponent(text)}`;
    const link = `<p><a href="${data}" download="${name}">Save ${name}</a></p>`;
    return { id: slug(path), depth: 2, html: name, body: link + codeBlock(text.trimEnd()) };
  });
  const sections = files.map(({ id, html, body }) => `<h2 id="${id}">${html}</h2>\n${body}`);
  return {
    headings: [{ id: "", depth: 1, html: "Example files" }, ...files],
    html: `<h1>Example files</h1>\n<p>From the package's <code>examples</code> folder.</p>\n${sections.join("")}`,
  };
}

function renderAll(): Map<string, Rendered> {
  const examples = new Set<string>();
  // The site links only to itself, so a link to the source code or another host is left as text.
  const address = (href: string): string | undefined => {
    if (href.startsWith("#")) return href;
    if (/^[\w-]+\.md(#|$)/.test(href)) return manualAddress(href);
    const path = posix.join("docs", href);
    if (!path.startsWith("examples/") || !statSync(packaged(path)).isFile()) return undefined;
    examples.add(path);
    return manualAddress(`examples.md#${slug(path)}`);
  };
  const files = readdirSync(packaged("docs")).filter((file) => file.endsWith(".md"));
  const pages = files.sort().map((file): [string, Rendered] => {
    const text = readFileSync(packaged(`docs/${file}`), "utf8");
    try {
      return [posix.basename(file, ".md"), renderManualPage(text, address)];
    } catch (cause) {
      throw new Error(`docs/${file}: ${(cause as Error).message}`, { cause });
    }
  });
  return new Map([...pages, ["examples", examplesPage([...examples].sort())]]);
}

/** The manual is the same for every build of every course. */
let kept: Map<string, Rendered> | undefined;

export function manualPages(): Page[] {
  kept ??= renderAll();
  const rendered = kept;
  const listed = Object.values(PARTS).flat();
  const parts = Object.entries(PARTS).map(([part, names]) => ({
    part,
    names: names.filter((name) => rendered.has(name)),
  }));
  parts.at(-1)?.names.push(...[...rendered.keys()].filter((name) => !listed.includes(name)));
  const order = parts.flatMap(({ names }) => names);
  const pageOf = (name: string) => rendered.get(name) as Rendered;
  const link = (name: string, attributes = "", label = ""): string =>
    `<a href="${manualAddress(`${name}.md`)}"${attributes}>${label}${pageOf(name).headings[0].html}</a>`;

  const contents = (current: string): string => {
    const sections = pageOf(current)
      .headings.filter(({ depth }) => depth === 2)
      .map(({ id, html }) => `<li><a href="#${id}">${html}</a></li>`);
    const item = (name: string): string =>
      name === current
        ? `<li>${link(name, ' aria-current="page"')}<ul>${sections.join("")}</ul></li>`
        : `<li>${link(name)}</li>`;
    return parts
      .map(({ part, names }) => `<p>${part}</p><ul>${names.map(item).join("")}</ul>\n`)
      .join("");
  };
  const neighbour = (name: string | undefined, relation: string, label: string): string =>
    name ? link(name, ` rel="${relation}"`, `<small>${label}</small>`) : "";

  return order.map((name, i) => {
    const { html, headings } = pageOf(name);
    const title = headings[0].html.replace(/<.*?>/g, "").replaceAll("&#39;", "'");
    const body = `<div class="manual">
<nav class="contents" aria-label="Manual">${contents(name)}</nav>
<details class="contents"><summary>Contents of the manual</summary>${contents(name)}</details>
<article>
${html}<nav class="pager" aria-label="Pages">
${neighbour(order[i - 1], "prev", "Previous")}${neighbour(order[i + 1], "next", "Next")}
</nav>
</article>
</div>
`;
    const description = `The manual of mcmc-lab: ${title}.`;
    return { file: manualAddress(`${name}.md`), title, description, body };
  });
}
