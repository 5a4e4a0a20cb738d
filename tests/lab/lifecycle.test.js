/** The element among other things on a page, and when its workers fail. */
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { compile } from "../../dist/engine.js";
import { useBrowser } from "../support/browser.js";
import { findLab } from "../support/lab.js";
import { METROPOLIS, markup, reference } from "./cases.js";

const browser = useBrowser();
const { model, columns, csv } = reference("normal-mean");
const compiled = await compile(model, columns);
const expected = (await compiled.sample(METROPOLIS)).summary;

/** Runs in the page: keeps every worker that it starts. */
function watchWorkers() {
  window.workers = [];
  window.Worker = class extends Worker {
    constructor(address) {
      super(address);
      window.workers.push(this);
    }
  };
}

test("the manual's example runs", async () => {
  const manual = readFileSync(new URL("../../docs/lab.md", import.meta.url), "utf8");
  const page = await browser.show(manual.match(/```html\n(.*?)```/s)[1], { head: "" });
  const { summary } = await (await findLab(page)).settled();
  assert.ok(Math.abs(summary.mu.mean - 5.9 / 3.25) < 4 * summary.mu.mcse);
  const script = manual.match(/```js\n(.*?)```/s)[1];
  assert.ok((await page.evaluate(`(async () => {${script}; return acceptance[0]})()`)) < 0.05);
});

test("twenty labs share a few workers, and each waits until it is in view", async () => {
  const labs = markup({ panels: "posterior" }).repeat(19);
  const html = `${labs}<div hidden>${markup({ id: "tabbed" })}</div>`;
  const page = await browser.show(html, { prepare: watchWorkers });
  await (await findLab(page)).plotted("posterior");
  const started = () => page.$$eval("mcmc-lab", (all) => all.filter((lab) => lab.result).length);
  assert.ok((await started()) <= 3);

  const results = await page.$$eval("main > mcmc-lab", (all) =>
    Promise.all(all.map(async (lab) => (await lab.settled()).summary)),
  );
  assert.deepEqual(results, Array(19).fill(expected));
  assert.equal(await started(), 19);
  assert.ok(await page.evaluate(() => workers.length <= navigator.hardwareConcurrency + 1));

  await page.$eval("div[hidden]", (tab) => tab.removeAttribute("hidden"));
  const tabbed = await findLab(page, "#tabbed");
  await tabbed.plotted("posterior");
  assert.ok((await (await tabbed.inside(".plot canvas")).boundingBox()).width > 300);
  assert.deepEqual(page.errors, []);
});

test("hostile CSS and a second copy of the script change nothing", async () => {
  const script = '<script src="/mcmc-lab.js"></script>';
  const css = "* { font: italic 40px/3 serif !important; color: red !important; direction: rtl }";
  const looks = [];
  for (const head of [script, `${script}<style>${css}</style>${script}`]) {
    const page = await browser.show(markup({ panels: "posterior" }), { head });
    const lab = await findLab(page);
    await lab.plotted("posterior");
    const look = await (await lab.inside(".lab")).evaluate((box) => {
      const { font, color, direction } = getComputedStyle(box.querySelector("label"));
      return [font, color, direction, box.offsetHeight];
    });
    looks.push(look);
    assert.deepEqual(page.errors, []);
  }
  assert.deepEqual(looks[1], looks[0]);
});

test("a lab that is moved keeps its edits, and one that is removed can be collected", async () => {
  const page = await browser.show(markup());
  const seed = await page.evaluate(async () => {
    const lab = document.querySelector("mcmc-lab");
    lab.patch({ settings: { seed: 9 } });
    await lab.settled();
    lab.remove();
    document.body.append(lab);
    const { state } = await lab.settled();
    window.removed = [lab, lab.shadowRoot.querySelector(".plot canvas")].map((o) => new WeakRef(o));
    lab.remove();
    return state.settings.seed;
  });
  assert.equal(seed, 9);
  const session = await page.createCDPSession();
  const isCollected = async () => {
    await page.evaluate(() => new Promise(requestAnimationFrame));
    await session.send("HeapProfiler.collectGarbage");
    return page.evaluate(() => window.removed.every((reference) => !reference.deref()));
  };
  let tries = 0;
  while (!(await isCollected())) assert.ok(++tries < 30, "something still holds the lab");
});

test("linked files are read, and markup that is wrong says why", async () => {
  browser.server.add("/model.txt", model);
  browser.server.add("/data.csv", csv);
  browser.server.add("/settings.json", JSON.stringify(METROPOLIS));
  const html = '<mcmc-lab model="model.txt" data="data.csv" settings="settings.json"></mcmc-lab>';
  const lab = await findLab(await browser.show(html));
  assert.deepEqual((await lab.settled()).summary, expected);
  const change = (name, value) =>
    lab.element.evaluate((node, ...pair) => node.setAttribute(...pair), name, value);

  await change("panels", "posterior trcae");
  assert.match(await lab.text('[data-panel="trcae"]'), /There is no panel trcae/);
  await change("settings", "{seed: 2}");
  await assert.rejects(lab.settled(), /settings must be a JSON object/);
  await change("data", "missing.csv");
  assert.match(await lab.text(".error"), /missing.csv.*404/);
});

for (const [fate, kill] of Object.entries({
  fails: () => workers.map((worker) => worker.dispatchEvent(new ErrorEvent("error"))),
  "vanishes without a word": () => workers.map((worker) => worker.terminate()),
})) {
  test(`a worker that ${fate} in the middle of a run is replaced`, async () => {
    const page = await browser.show(markup(), { prepare: watchWorkers });
    const lab = await findLab(page);
    await lab.settled();
    const settings = { ...METROPOLIS, draws: 2_000_000, thin: 1000 };
    const dying = `new Promise((resolve) => {
      const lab = document.querySelector("mcmc-lab");
      const die = () => ((${kill})(), resolve(workers.length));
      workers[0].addEventListener("message", die, { once: true });
      lab.patch({ settings: ${JSON.stringify(settings)} });
    })`;
    const before = await page.evaluate(dying);
    assert.deepEqual((await lab.settled()).summary, (await compiled.sample(settings)).summary);
    assert.ok((await page.evaluate(() => workers.length)) > before);
    assert.deepEqual(page.errors, []);
  });
}

test("where workers are forbidden the page runs the chains itself, and can still stop them", async () => {
  const policy = "default-src 'none'; script-src 'self' 'wasm-unsafe-eval'";
  const page = await browser.show(markup(), { headers: { "content-security-policy": policy } });
  const lab = await findLab(page);
  assert.deepEqual((await lab.settled()).summary, expected);
  await lab.element.evaluate((node) => node.patch({ settings: { draws: 1e9, thin: 1e5 } }));
  await lab.inside(".running:not([hidden])");
  await assert.rejects(lab.press("stop"), /Stopped/);
});

test("where WebAssembly is forbidden the lab says so", async () => {
  const headers = { "content-security-policy": "script-src 'self'" };
  const lab = await findLab(await browser.show(markup(), { headers }));
  assert.match(await lab.text(".error"), /wasm-unsafe-eval/);
});
