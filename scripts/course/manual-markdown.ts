/** One page of docs/ as HTML: GitHub's anchors, tables that can stack, and examples as labs. */
import { readFileSync } from "node:fs";
import { Marked, type Token, type Tokens } from "marked";
import { parse } from "yaml";
import { escapeHtml } from "../../web/formats/markup.ts";
import { checkState } from "../../web/state/check-state.ts";
import { applyPatch, EMPTY_STATE, type LabState, toLabData } from "../../web/state/state.ts";
import { readTable } from "../../web/table/index.ts";
import { codeBlock, jsonScript } from "./markdown.ts";
import { packaged } from "./package.ts";

export interface Heading {
  id: string;
  depth: number;
  html: string;
}

export interface Rendered {
  html: string;
  headings: Heading[];
}

/** A comment `<!-- lab { … } -->`, which other readers of Markdown don't show. */
const LAB_COMMENT = /^<!-- lab (\{.*\}) -->\s*$/s;
const LONGEST_UNBROKEN = 28;
const ELEMENT = /<(mcmc-lab|mcmc-exercise)\b.*?<\/\1>/gs;
const LINKS_A_FILE = /<mcmc-lab[^>]* (?:model|data|settings)="[^{]/;

function anchorOf(heading: string): string {
  return heading
    .toLowerCase()
    .replace(/[^\p{L}\p{N}_ -]/gu, "")
    .replaceAll(" ", "-");
}

/** The code under a lab's comment is its model, or its step if the comment gives the model. */
function exampleState(yaml: string, code?: string): LabState {
  const { data, ...patch } = parse(yaml);
  const table = data && readTable(readFileSync(packaged(`docs/data/${data}`)));
  const isStep = code !== undefined && "model" in patch;
  const patches = [
    isStep ? { settings: { sampler: "custom", step: code } } : { model: code },
    table ? { data: toLabData(table.columns), dataName: "simulated" } : {},
    { view: { controls: [isStep ? "step" : "model"] } },
    patch,
  ];
  return checkState(patches.reduce<LabState>(applyPatch, EMPTY_STATE));
}

/** Until the element is defined, its code shows in its place. */
function exampleLab(yaml: string, code?: string): string {
  const state = jsonScript(exampleState(yaml, code), "data-state");
  if (code === undefined) return `<mcmc-lab>${state}</mcmc-lab>\n`;
  return `<mcmc-lab layout="lesson">${state}${codeBlock(code)}</mcmc-lab>\n`;
}

/** An example in HTML is followed by what it makes, unless that needs files of the reader's own. */
function example({ text, lang }: Tokens.Code): string {
  const isLive = lang === "html" && !LINKS_A_FILE.test(text);
  return codeBlock(text) + ((isLive && text.match(ELEMENT)?.join("\n")) || "");
}

/** The roles keep it a table for screen readers when a narrow screen makes blocks of its rows. */
function table({ header, rows }: Tokens.Table, inline: (tokens: Token[]) => string): string {
  const row = (cells: string[]): string => `<tr role="row">${cells.join("")}</tr>\n`;
  const heads = header.map(({ text, tokens }) =>
    text ? `<th role="columnheader">${inline(tokens)}</th>` : '<td role="cell"></td>',
  );
  const labels = header.map(({ text }, i) =>
    i > 0 && text && header.length > 2
      ? ` data-label="${escapeHtml(text.replace(/`|\[|\]\(.*?\)/g, ""))}"`
      : "",
  );
  const body = rows.map((cells) =>
    row(cells.map(({ tokens }, i) => `<td role="cell"${labels[i]}>${inline(tokens)}</td>`)),
  );
  return `<table role="table"><thead role="rowgroup">${row(heads)}</thead>
<tbody role="rowgroup">${body.join("")}</tbody></table>\n`;
}

/** `address` gives a link's place on the site, or nothing if it has none there. */
export function renderManualPage(
  markdown: string,
  address: (href: string) => string | undefined,
): Rendered {
  const headings: Heading[] = [];
  const seen: string[] = [];
  const marked = new Marked({
    renderer: {
      heading({ tokens, depth, text }) {
        const anchor = anchorOf(text);
        const earlier = seen.filter((other) => other === anchor).length;
        const id = earlier > 0 ? `${anchor}-${earlier}` : anchor;
        const html = this.parser.parseInline(tokens);
        seen.push(anchor);
        headings.push({ id, depth, html });
        return `<h${depth} id="${id}">${depth > 1 ? `<a href="#${id}">${html}</a>` : html}</h${depth}>\n`;
      },
      code: example,
      codespan: ({ text }) =>
        `<code${text.length > LONGEST_UNBROKEN ? "" : ' class="unbroken"'}>${escapeHtml(text)}</code>`,
      table(token) {
        return table(token, (tokens) => this.parser.parseInline(tokens));
      },
      link({ href, tokens }) {
        const [to, html] = [address(href), this.parser.parseInline(tokens)];
        return to ? `<a href="${escapeHtml(to)}">${html}</a>` : html;
      },
    },
  });
  const tokens = marked.lexer(markdown.replaceAll("\r\n", "\n"));
  const blocks: string[] = [];
  for (let i = 0; i < tokens.length; i++) {
    const yaml = LAB_COMMENT.exec(tokens[i].raw)?.[1];
    if (yaml === undefined) blocks.push(marked.parser([tokens[i]]));
    else if (tokens[i + 1]?.type !== "code") blocks.push(exampleLab(yaml));
    else blocks.push(exampleLab(yaml, (tokens[++i] as Tokens.Code).text));
  }
  return { html: blocks.join(""), headings };
}
