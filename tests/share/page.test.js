/** Sharing and saving, as a student does it in the browser. */
import assert from "node:assert/strict";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { pathToFileURL } from "node:url";
import {
  announced,
  assertMean,
  choose,
  dropFile,
  pressLabelled,
  scratchFolder,
  snippets,
} from "../embed/support.js";
import { openPage, useBrowser } from "../support/browser.js";
import { accessibilityViolations, findLab, labMarkup } from "../support/lab.js";
import { fixture, POSTERIOR_MEAN, STATE } from "./support.js";

const session = useBrowser();
const folder = scratchFolder();
const LINK = readFileSync(fixture("link.txt"), "utf8").trim();
const MODEL = "y ~ dnorm(mu, 1)\nmu ~ dnorm(0, 1)";
const LAB = labMarkup({ model: MODEL, csv: "y\n1\n2\n5", panels: "summary" });
const modelWith = (mean) => MODEL.replace("0", mean);

async function open(body = LAB, options = undefined) {
  const page = await session.show(body, options);
  return { page, lab: await findLab(page) };
}

async function modelAfterReload(page) {
  await page.bringToFront();
  await page.reload();
  return (await (await findLab(page)).settled()).state.model;
}

/** The text of the file that an action offers for download. */
async function saved(page, lab, action) {
  await page.evaluate(() => {
    window.offered = new Promise((resolve) => {
      HTMLAnchorElement.prototype.click = function () {
        resolve(fetch(this.href).then((response) => response.text()));
      };
    });
  });
  await choose(lab, action);
  return page.evaluate(() => window.offered);
}

test("a link brings the same run to the same lab of the page, and only to that", async () => {
  const page = await session.show(LAB + LAB);
  const second = "mcmc-lab + mcmc-lab";
  const lab = await findLab(page, second);
  const { summary } = await lab.set("mu.mean", 4);
  const [link] = await snippets(lab, "Copy link");
  assert.deepEqual(await accessibilityViolations(page), []);

  const other = await session.visit(link);
  assert.deepEqual((await (await findLab(other, second)).settled()).summary, summary);
  assert.equal((await (await findLab(other)).settled()).state.model, MODEL);
  assert.deepEqual([...page.errors, ...other.errors], []);
});

test("both kinds of embed code give the same run on another page", async () => {
  const { lab } = await open();
  const { summary } = await lab.set("mu.mean", 4);
  const [element, iframe] = await snippets(lab, "Copy embed code");

  const host = await session.show(element, { head: "" });
  assert.deepEqual((await (await findLab(host)).settled()).summary, summary);

  const framing = await session.show(iframe, { head: "" });
  const framed = await findLab(await (await framing.$("iframe")).contentFrame());
  await framed.set("mu.mean", 1);
  assert.deepEqual((await framed.press("reset")).summary, summary);
  assert.deepEqual(host.errors, []);
});

test("a self-contained page works offline, and can save another; a lab file opens", async () => {
  const { page, lab } = await open();
  await lab.patch({ ...STATE, view: { panels: ["summary"] } });
  const { summary } = await lab.settled();
  const [html, json] = [join(folder, "lab.html"), join(folder, "lab.json")];
  writeFileSync(json, await saved(page, lab, "Save lab file"));
  writeFileSync(html, await saved(page, lab, "Save self-contained page"));

  const offline = await session.visit("about:blank");
  await offline.setOfflineMode(true);
  await offline.goto(pathToFileURL(html).href);
  const copy = await findLab(offline);
  assert.deepEqual((await copy.settled()).summary, summary);
  assert.equal(await saved(offline, copy, "Save self-contained page"), readFileSync(html, "utf8"));
  assert.deepEqual(offline.errors, []);

  const fresh = await open();
  const [chooser] = await Promise.all([
    fresh.page.waitForFileChooser(),
    choose(fresh.lab, "Open lab file"),
  ]);
  await chooser.accept([json]);
  await announced(fresh.lab, "Opened lab.json");
  assert.deepEqual((await fresh.lab.settled()).summary, summary);
  await pressLabelled(fresh.lab, "Undo", ".notice");
  assert.equal((await fresh.lab.state()).model, MODEL);
});

test("version 1 of the link and the embed code still run, and their text stays text", async () => {
  const pages = [
    await session.visit(`/embed.html${LINK}`),
    await session.show(readFileSync(fixture("element.html"), "utf8"), { head: "" }),
  ];
  for (const page of pages) {
    await page.bringToFront();
    const lab = await findLab(page);
    assertMean((await lab.settled()).summary.μ, POSTERIOR_MEAN);
    assert.deepEqual(await lab.state(), STATE);
    await lab.unfold();
    assert.match(await lab.text(".preview"), /<b>/);
    assert.equal(await page.$(">>> img, .preview b"), null);
    assert.deepEqual(page.errors, []);
  }
});

test("edits survive a reload, until Reset", async () => {
  const { page, lab } = await open();
  await lab.set("mu.mean", 4);
  await dropFile(lab, "new.csv", "y\n7\n9");
  await announced(lab, "Loaded new.csv");
  assert.equal(await modelAfterReload(page), modelWith(4));
  const again = await findLab(page);
  assert.deepEqual((await again.state()).data, { y: [7, 9] });
  await announced(again, "earlier edits");
  await again.press("reset");
  assert.equal(await modelAfterReload(page), MODEL);
});

test("a link overwrites no edits, whether it is sound, damaged or too new", async () => {
  const { page, lab } = await open();
  const address = page.url();
  await lab.set("mu.mean", 4);
  const follow = (fragment) => page.evaluate((hash) => location.assign(hash), fragment);

  await follow(LINK.slice(0, -30));
  await announced(lab, "link is damaged");
  await follow(LINK.replace("=1.", "=2."));
  await announced(lab, "newer version");
  await dropFile(lab, "lab.json", '{"format": "mcmc-lab", "version": 1, "state": {');
  await announced(lab, "file is damaged");
  assert.equal(await modelAfterReload(page), modelWith(4));
  const linked = await findLab(page);
  await announced(linked, "newer version");

  await follow(LINK);
  await announced(linked, "opened from a link");
  await linked.set("μ.sd", 3);
  assert.match(await modelAfterReload(page), /μ ~ dnorm\(0, 3\)/);
  await page.goto(address);
  assert.equal(await modelAfterReload(page), modelWith(4));
  assert.deepEqual(page.errors, []);
});

test("two tabs each keep their own edits, and are told of each other", async () => {
  const { page, lab } = await open();
  const otherPage = await openPage(page.browserContext(), page.url());
  const other = await findLab(otherPage);
  await other.set("mu.mean", 8);
  await page.bringToFront();
  await lab.set("mu.mean", 4);
  await otherPage.bringToFront();
  await announced(other, "another tab");
  assert.equal(await modelAfterReload(otherPage), modelWith(8));
  assert.equal(await modelAfterReload(page), modelWith(4));
});

test("full storage is reported, and the lab goes on", async () => {
  const { page, lab } = await open();
  await page.evaluate(() => {
    for (let size = 2 ** 22, key = 0; size >= 1; key++) {
      try {
        localStorage.setItem(key, "x".repeat(size));
      } catch {
        size /= 2;
      }
    }
  });
  await dropFile(lab, "new.csv", "y\n4\n5");
  await announced(lab, "storage is too full");
  await announced(lab, "Loaded new.csv");
  assertMean((await lab.settled()).summary.mu, 3);
  assert.deepEqual(page.errors, []);
});

test("a damaged record of edits is reported, and the page's own lab opens", async () => {
  const { page, lab } = await open();
  await lab.set("mu.mean", 4);
  await page.waitForFunction(() => sessionStorage.length > 0);
  await page.evaluate(() => sessionStorage.setItem(sessionStorage.key(0), '{"model": 7}'));
  assert.equal(await modelAfterReload(page), MODEL);
  await announced(await findLab(page), "record of your edits is damaged");
});
