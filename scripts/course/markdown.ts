/** Markdown to HTML, with TeX as MathML, `{{kind name}}` blocks, and links of our own kinds. */
import { Marked, type TokenizerAndRendererExtension } from "marked";
import temml from "temml";
import { toError } from "../../web/engine/errors.ts";
import { lookUp } from "../../web/engine/suggest.ts";
import { escapeHtml } from "../../web/formats/markup.ts";
import { LineError, lineAt, Mistake } from "./mistake.ts";

export interface Vocabulary {
  /** For a paragraph `{{kind name}}`, by kind. */
  blocks: Record<string, (name: string) => string>;
  /** For a link `[text](kind:name)`, by kind. `html` is its text, rendered. */
  links: Record<string, (name: string, html: string, text: string) => string>;
  /** What to write for the address of a picture or an ordinary link. By default, the same. */
  address?: (href: string) => string;
}

/** Runs `render`, and gives any error the line of `raw`. */
type Placed = (raw: string, render: () => string) => string;

/** A block or a link of ours that Markdown has taken for plain text. */
const STRAY = /\{\{ *[a-z]+|\]\((?:set|add|figure|term|lesson):/;

/** JSON that can't end the script element it stands in. */
export function jsonScript(value: unknown, attributes = ""): string {
  const json = JSON.stringify(value).replaceAll("<", "\\u003c");
  return `<script type="application/json"${attributes && ` ${attributes}`}>${json}</script>`;
}

export const codeBlock = (text: string): string =>
  `<pre tabindex="0"><code>${escapeHtml(text)}</code></pre>\n`;

export function slug(text: string): string {
  return text
    .toLowerCase()
    .replace(/[^\p{L}\p{N}]+/gu, "-")
    .replace(/^-|-$/g, "");
}

function extension(
  name: string,
  level: "block" | "inline",
  pattern: RegExp,
  placed: Placed,
  render: (...groups: string[]) => string,
): TokenizerAndRendererExtension {
  return {
    name,
    level,
    start: (source) => (level === "inline" ? source.match(/\$/)?.index : undefined),
    tokenizer(source) {
      const [raw, ...groups] = pattern.exec(source) ?? [];
      return raw ? { type: name, raw, groups } : undefined;
    },
    renderer: ({ raw, groups }) => placed(raw, () => render(...groups)),
  };
}

function mathMl(tex: string, displayMode: boolean): string {
  return temml.renderToString(tex, { displayMode, throwOnError: true });
}

/** A browser would let a line begin with the punctuation that follows a formula. */
function inlineMath(tex: string, punctuation: string): string {
  const math = mathMl(tex, false);
  return punctuation ? `<span class="unbroken">${math}${punctuation}</span>` : math;
}

/** Each part of a display, split at \qquad, may move to a line of its own on a narrow screen. */
function displayMath(tex: string): string {
  const parts = tex.split("\\qquad").map((part) => mathMl(part, true));
  return `<div class="formula" tabindex="0">${parts.join("")}</div>\n`;
}

export function renderMarkdown(markdown: string, vocabulary: Vocabulary): string {
  return renderBlocks(markdown, vocabulary).join("");
}

/** The HTML of each heading, paragraph or other block. A mistake is thrown as a LineError. */
export function renderBlocks(markdown: string, vocabulary: Vocabulary): string[] {
  const { blocks, links, address = (href) => href } = vocabulary;
  let blockStart = 0;
  const placed: Placed = (raw, render) => {
    try {
      return render();
    } catch (cause) {
      if (cause instanceof Mistake) throw cause;
      // Within a list or a quotation, a token's later lines have lost their margin.
      const found = markdown.indexOf(raw.split("\n")[0], blockStart);
      const line = lineAt(markdown, Math.max(found, blockStart));
      throw new LineError(line, toError(cause).message.trim(), cause);
    }
  };
  const marked = new Marked({
    extensions: [
      extension("displayMath", "block", /^\$\$([^$]+)\$\$\s*/, placed, displayMath),
      extension("inlineMath", "inline", /^\$([^$]+)\$([,.;:?]?)/, placed, inlineMath),
      extension("directive", "block", /^\{\{([\w-]+) *([^}]*)\}\}\s*/, placed, (kind, name) =>
        lookUp("block", kind, blocks)(name.trim()),
      ),
    ],
    renderer: {
      heading({ tokens, depth, text }) {
        const html = this.parser.parseInline(tokens);
        return `<h${depth} id="about-${slug(text)}">${html}</h${depth}>\n`;
      },
      code: ({ text }) => `<pre tabindex="0"><code>${escapeHtml(text)}</code></pre>\n`,
      text(token) {
        const [stray] =
          ("tokens" in token && token.tokens ? undefined : STRAY.exec(token.raw)) ?? [];
        if (!stray) return false;
        return placed(stray, () => {
          const form = stray.startsWith("{")
            ? "a paragraph of its own, such as {{lab name}}"
            : "a link with no space in its round brackets, such as [text](set:lab/setup)";
          throw new SyntaxError(`\`${stray}\` must be part of ${form}.`);
        });
      },
      image(token) {
        token.href = placed(token.raw, () => address(token.href));
        return false;
      },
      link(token) {
        const { href, raw, tokens, text } = token;
        const [, kind, name] = /^([a-z]+):(.*)$/.exec(href) ?? [];
        if (!kind) token.href = placed(raw, () => address(href));
        if (!kind || ["http", "https", "mailto"].includes(kind)) return false;
        const html = this.parser.parseInline(tokens);
        return placed(raw, () => lookUp("kind of link", kind, links)(name, html, text));
      },
    },
  });
  let blockEnd = 0;
  return marked
    .lexer(markdown)
    .map((token) => {
      const found = markdown.indexOf(token.raw, blockEnd);
      blockStart = Math.max(found, blockEnd);
      blockEnd = found < 0 ? blockEnd : found + token.raw.length;
      return marked.parser([token]);
    })
    .filter(Boolean);
}
