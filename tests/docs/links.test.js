/** The manual's links lead somewhere, and so do the paths in it and the code's mentions of it. */
import assert from "node:assert/strict";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { test } from "node:test";
import { marked } from "marked";

const read = (file) => readFileSync(file, "utf8");
const filesIn = (folder, pattern) =>
  readdirSync(folder, { recursive: true })
    .filter((name) => pattern.test(name))
    .map((name) => join(folder, name));

const PAGES = ["README.md", ...filesIn("docs", /\.md$/)];

function tokensIn(page, ...types) {
  const found = [];
  marked.walkTokens(marked.lexer(read(page)), (token) => found.push(token));
  return found.filter(({ type }) => types.includes(type));
}

/** A heading's anchor, as GitHub makes it. */
const anchorOf = ({ text }) =>
  text
    .toLowerCase()
    .replace(/[^\w -]/g, "")
    .replaceAll(" ", "-");

function exists(address) {
  const [file, anchor] = address.split("#");
  return existsSync(file) && (!anchor || tokensIn(file, "heading").map(anchorOf).includes(anchor));
}

/** `cited` gives the addresses in a file, from the root of the repository. */
function assertAllExist(files, cited) {
  const all = files.flatMap((file) => cited(file).map((address) => ({ file, address })));
  const broken = all.filter(({ address }) => !exists(address));
  assert.ok(all.length > 0);
  assert.deepEqual(broken, []);
}

test("links in the README and the manual lead to a file and a heading", () => {
  assertAllExist(PAGES, (page) =>
    tokensIn(page, "link", "image")
      .filter(({ href }) => !/^\w+:/.test(href))
      .map(({ href }) => (href.startsWith("#") ? page + href : join(dirname(page), href))),
  );
});

test("the source paths that they cite exist", () => {
  const path = /(?<![\w/])(wasm|web|scripts|tests)\/[\w./-]*/g;
  assertAllExist(PAGES, (page) =>
    tokensIn(page, "codespan", "code").flatMap(({ text }) => text.match(path) ?? []),
  );
});

test("the pages that the code and the site's text cite exist", () => {
  const folders = ["wasm", "web", "scripts", "tests", "models", "examples"];
  const files = folders.flatMap((folder) => filesIn(folder, /\.(c|h|ts|js|md|html|yaml|sh|R)$/));
  assertAllExist(files, (file) => read(file).match(/\bdocs\/[\w-]+\.md(#[\w-]+)?/g) ?? []);
});
