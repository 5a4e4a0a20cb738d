/** What the tests of embedding, sharing and installing have in common. */
import assert from "node:assert/strict";
import { randomUUID } from "node:crypto";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { after } from "node:test";
import { fileURLToPath } from "node:url";

export const ROOT = fileURLToPath(new URL("../../", import.meta.url));

/** A folder with a space in its name, which is removed when the test file ends. */
export function scratchFolder() {
  const folder = mkdtempSync(join(tmpdir(), "mcmc lab "));
  after(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

/** The fenced examples in one language on a page of the manual. */
export function examplesIn(page, language) {
  const text = readFileSync(join(ROOT, "docs", page), "utf8");
  const fence = new RegExp(`^\`\`\`${language}\\n(.*?)^\`\`\`$`, "gms");
  const examples = Array.from(text.matchAll(fence), ([, code]) => code);
  assert.ok(examples.length > 0, `${page} has no ${language} examples`);
  return examples;
}

/** Holds a summary's mean to the exact one, within Monte Carlo error. */
export function assertMean({ mean, mcse, sd }, exact) {
  assert.ok(mcse < sd / 5, `a standard error of ${mcse} is too large to show anything`);
  assert.ok(Math.abs(mean - exact) < 4 * mcse, `${mean} ± ${mcse} is not ${exact}`);
}

/** The results of every lab on a page. */
export function allSettled(page) {
  return page.$$eval("mcmc-lab", (labs) => Promise.all(labs.map((lab) => lab.settled())));
}

/** Waits for a part of a lab that has these words in it. */
function partSaying({ element }, selector, words) {
  const find = (node, part, text) =>
    [...node.shadowRoot.querySelectorAll(part)].find((one) => one.textContent.includes(text));
  return element.frame.waitForFunction(find, { polling: 20 }, element, selector, words);
}

/** Waits for the message that a lab announces, and returns all of it. */
export async function announced(lab, words) {
  return (await partSaying(lab, ".notice", words)).evaluate((node) => node.textContent);
}

/** Presses the button or fold that has this label. */
export async function pressLabelled(lab, label, within = "") {
  await (await partSaying(lab, `${within} :is(button, summary)`, label)).click();
}

/** Drops a file on a lab, as from the desktop. */
export async function dropFile(lab, name, content) {
  const box = await lab.inside(".lab");
  const drop = (node, fileName, bytes) => {
    const dataTransfer = new DataTransfer();
    dataTransfer.items.add(new File([new Uint8Array(bytes)], fileName));
    node.dispatchEvent(new DragEvent("drop", { dataTransfer, cancelable: true }));
  };
  await box.evaluate(drop, name, [...Buffer.from(content)]);
}

/** A file of an installed package, as text. */
export function packageFile(path) {
  return readFileSync(join(ROOT, "node_modules", path), "utf8");
}

/** Chooses an item of the Share menu. */
export async function choose(lab, action) {
  await (await lab.inside(".menu summary")).click();
  await pressLabelled(lab, action, ".menu");
}

/** The texts that an item of the Share menu offers to copy. */
export async function snippets(lab, action) {
  await choose(lab, action);
  const dialog = await lab.inside("dialog[open]");
  return dialog.$$eval("textarea", (fields) => fields.map(({ value }) => value));
}

/** A page that is a reveal.js deck of these sections, with our script before or after its own. */
export function deck(server, slides, { options = { hash: true }, late = false } = {}) {
  for (const name of ["reveal.js", "reveal.css"]) {
    server.add(`/${name}`, packageFile(`reveal.js/dist/${name}`));
  }
  const ours = '<script src="/mcmc-lab.js"></script>';
  const addOurs = `document.head.append(Object.assign(document.createElement("script"), { src: "/mcmc-lab.js" }))`;
  const html = `<!doctype html><meta charset="utf-8"><meta name="viewport" content="width=device-width">
<link rel="stylesheet" href="/reveal.css">${late ? "" : ours}
<div class="reveal"><div class="slides">${slides.map((each) => `<section>${each}</section>`).join("")}</div></div>
<script src="/reveal.js"></script>
<script>Reveal.initialize(${JSON.stringify(options)}).then(() => { ${late ? addOurs : ""} })</script>`;
  return server.add(`/deck-${randomUUID()}.html`, html);
}
