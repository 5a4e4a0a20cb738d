/** The site's pages in a real browser: their links, their menu and their phrases. */
import assert from "node:assert/strict";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { pathToFileURL } from "node:url";
import { useBrowser } from "../support/browser.js";
import { findLab } from "../support/lab.js";
import { DIST, startServer } from "../support/server.js";
import { lessons } from "./lessons.js";

const session = useBrowser();

test("a page that is narrowed and darkened follows, and needs no sideways scroll", async () => {
  const page = await session.visit("/bivariate.html");
  const lab = await findLab(page);
  await lab.settled();
  await page.setViewport({ width: 360, height: 640 });
  await page.emulateMediaFeatures([{ name: "prefers-color-scheme", value: "dark" }]);
  await lab.inside(".lab.dark");
  await page.waitForFunction(
    (node) => node.shadowRoot.querySelector("canvas").clientWidth < 360,
    {},
    lab.element,
  );
  assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), 360);
  assert.deepEqual(page.errors, []);
});

test("every link and resource is a relative address that exists", () => {
  const read = (file) => readFileSync(join(DIST, file), "utf8");
  for (const file of readdirSync(DIST).filter((name) => name.endsWith(".html"))) {
    for (const [, address] of read(file).matchAll(/<\w+ [^>]*?(?:href|src)="(?!data:)([^"]*)"/g)) {
      const [path, anchor] = address.split("#");
      assert.ok(!/^(\/|\w+:)/.test(path) && existsSync(join(DIST, path)), `${file}: ${address}`);
      assert.ok(!anchor || read(path || file).includes(`id="${anchor}"`), `${file}: ${address}`);
    }
  }
});

test("the site works from a sub-path and from disk, and asks nothing of anyone else", async (t) => {
  const server = await startServer(join(DIST, ".."));
  t.after(() => server.close());
  for (const base of [`${server.origin}/dist/`, pathToFileURL(DIST).href]) {
    const page = await session.visit("about:blank");
    const requests = [];
    page.on("request", (request) => requests.push(request.url()));
    await page.goto(`${base}index.html`);
    await (await findLab(page)).settled();
    await Promise.all([page.waitForNavigation(), page.click(".lessons a")]);
    assert.equal(page.url(), `${base}${lessons[0].id}.html`);
    await (await findLab(page)).settled();
    const foreign = requests.filter((url) => !url.startsWith(base) && !/^(blob|data):/.test(url));
    assert.deepEqual([...foreign, ...page.errors], []);
  }
});

test("the front page opens on the normal mean, and loads each other model", async () => {
  const page = await session.visit("/index.html");
  const { summary, state: first } = await (await findLab(page)).settled();
  const total = first.data.z.slice(0, 10).reduce((a, b) => a + b);
  const precision = 1 / 0.6 ** 2;
  assert.ok(Math.abs(summary.mu.mean - (precision + total) / (precision + 10)) < 0.02);
  for (const { id, state, labs, menu } of lessons) {
    for (const lab of Object.values(menu)) {
      await page.select("#model-menu", lab ? `${id}/${lab}` : id);
      const result = await (await findLab(page)).settled();
      assert.equal(result.state.model, labs[lab]?.model ?? state.model);
    }
  }
  const own = { model: "y ~ dpois(rate)\nrate ~ dexp(1)", data: { y: [3, 5] } };
  await page.select("#model-menu", "sandbox");
  await (await findLab(page)).patch(own);
  await page.reload();
  assert.equal((await (await findLab(page)).settled()).state.model, own.model);
  assert.deepEqual(page.errors, []);
});

test("a lab waits to be seen, a phrase sets it up, and Reset brings the lesson back", async () => {
  const media = { "prefers-reduced-motion": "reduce" };
  const page = await session.visit("/regression.html", { media });
  await (await findLab(page)).settled();
  const lab = await findLab(page, "#lab-tuning");
  assert.equal(await lab.element.evaluate((node) => node.result), undefined);

  const initial = await lab.state();
  await lab.element.evaluate((node) => node.patch({ settings: { draws: 50 } }));
  await page.focus('.phrase[href="#lab-tuning"]');
  await page.keyboard.press("Space");
  await page.waitForFunction((node) => node.result?.state === node.state, {}, lab.element);
  const proposalSd = { ...initial.settings.proposalSd, a: 0.001 };
  assert.deepEqual((await lab.state()).settings, { ...initial.settings, proposalSd });
  assert.ok(await page.$(".phrase.current"));

  assert.deepEqual((await lab.press("reset")).state, initial);
  assert.equal(await page.$(".phrase.current"), null);
});
