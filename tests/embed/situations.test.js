/** The element in the places where teachers put it. */
import assert from "node:assert/strict";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { after, before, test } from "node:test";
import { pathToFileURL } from "node:url";
import { pageWith, useBrowser } from "../support/browser.js";
import { findLab, labMarkup } from "../support/lab.js";
import { DIST, startServer } from "../support/server.js";
import { allSettled, announced, assertMean, dropFile, ROOT, scratchFolder } from "./support.js";

const session = useBrowser();
const folder = scratchFolder();
const WORKBOOK = readFileSync(join(ROOT, "tests/fixtures/table/trial.xlsx"));
const STRICT = "default-src 'none'; img-src 'self'; script-src 'self'";

/** With a prior mean of m, the posterior mean is (m + 8) / 4. */
const labWith = (m = 0, attributes = {}) =>
  labMarkup({
    model: `y ~ dnorm(mu, 1)\nmu ~ dnorm(${m}, 1)`,
    csv: "y\n1\n2\n5",
    panels: "posterior",
    ...attributes,
  });

let elsewhere;
before(async () => {
  elsewhere = await startServer();
});
after(() => elsewhere.close());
const scriptFrom = (base) => `<script src="${base}/mcmc-lab.js"></script>`;

/** The lab samples, follows a control and draws. */
async function assertLive(frame) {
  const lab = await findLab(frame);
  assertMean((await lab.settled()).summary.mu, 2);
  assertMean((await lab.set("mu.mean", 4)).summary.mu, 3);
  assert.ok((await lab.plotted("posterior")).length > 0);
  return lab;
}

async function assertReadsWorkbook(lab) {
  await dropFile(lab, "trial.xlsx", WORKBOOK);
  await announced(lab, "Loaded trial.xlsx");
  assert.deepEqual((await lab.state()).data.yield, [-2.5, 1234.75, 0.5]);
}

/** Runs in the page. */
function countWorkers() {
  window.workers = 0;
  window.Worker = class extends Worker {
    constructor(...values) {
      super(...values);
      window.workers++;
    }
  };
}

test("with the script on another origin, which is asked for the workbook reader only on need", async () => {
  const page = await session.show(labWith(), { head: scriptFrom(elsewhere.origin) });
  const fetched = () =>
    page.evaluate(() => performance.getEntriesByType("resource").map(({ name }) => name));
  const fromElsewhere = async () =>
    (await fetched()).filter((name) => name.startsWith(elsewhere.origin));
  const lab = await assertLive(page);
  assert.ok(page.workers().length > 0);
  assert.deepEqual(await fromElsewhere(), [`${elsewhere.origin}/mcmc-lab.js`]);
  await assertReadsWorkbook(lab);
  assert.deepEqual((await fromElsewhere()).slice(1), [`${elsewhere.origin}/mcmc-lab-xlsx.js`]);
  assert.deepEqual(page.errors, []);
});

test("from file://", async () => {
  const file = join(folder, "page.html");
  writeFileSync(file, pageWith(labWith(), scriptFrom(pathToFileURL(DIST).href)));
  const page = await session.visit(pathToFileURL(file).href);
  await assertReadsWorkbook(await assertLive(page));
  assert.deepEqual(page.errors, []);
});

test("in an iframe that is allowed nothing but scripts", async () => {
  const inner = elsewhere.add("/framed.html", pageWith(labWith()));
  const page = await session.show(
    `<iframe sandbox="allow-scripts" src="${inner}" width="1000" height="600"></iframe>`,
    { head: "" },
  );
  const lab = await assertLive(await page.waitForFrame(inner));
  await announced(lab, "a reload will lose your edits");
  assert.deepEqual(page.errors, []);
});

test("under a strict Content-Security-Policy", async () => {
  const policy = `${STRICT} 'wasm-unsafe-eval'; worker-src blob:`;
  const page = await session.show(labWith(), { headers: { "content-security-policy": policy } });
  await assertReadsWorkbook(await assertLive(page));
  assert.ok(page.workers().length > 0);
  assert.deepEqual(page.errors, []);
});

test("where workers are forbidden: the same draws, and a long run can be stopped", async () => {
  const headers = { "content-security-policy": `${STRICT} 'wasm-unsafe-eval'` };
  const usual = await (await findLab(await session.show(labWith()))).settled();
  const page = await session.show(labWith(), { headers });
  const lab = await findLab(page);
  assert.deepEqual((await lab.settled()).summary, usual.summary);
  await assertLive(page);
  assert.equal(page.workers().length, 0);

  // The page can show progress and take a click only if the run leaves it turns.
  const endless = { settings: { sampler: "metropolis", draws: 1e9, thin: 1e6 } };
  await lab.element.evaluate((node, patch) => node.patch(patch), endless);
  await (await lab.inside('.running:not([hidden]) [data-control="stop"]')).click();
  await assert.rejects(lab.settled(), /Stopped/);
});

test("where WebAssembly is forbidden, it says so", async () => {
  const headers = { "content-security-policy": `${STRICT}; worker-src blob:` };
  const lab = await findLab(await session.show(labWith(), { headers }));
  assert.match(await lab.text(".error"), /needs WebAssembly.*wasm-unsafe-eval/);
});

test("twenty to a page, each with its own answer, on a few workers", async () => {
  const labs = Array.from({ length: 20 }, (_, m) => labWith(m));
  const page = await session.show(labs.join(""), { prepare: countWorkers });
  for (const [m, { summary }] of (await allSettled(page)).entries()) {
    assertMean(summary.mu, (m + 8) / 4);
  }
  const workers = await page.evaluate(() => window.workers);
  assert.ok(workers >= 1 && workers <= 9, `${workers} workers`);
  assert.deepEqual(page.errors, []);
});

/** Waits until a lab's plot has a useful size and some ink. */
async function assertDrawn(page, lab) {
  const canvas = await lab.inside(".plot-box canvas");
  const hasInk = (node) => {
    const { width, height } = node.getBoundingClientRect();
    if (width < 300 || height < 100) return false;
    const { data } = node.getContext("2d").getImageData(0, 0, node.width, node.height);
    return new Set(data).size > 20;
  };
  await page.waitForFunction(hasInk, {}, canvas);
}

test("inside a hidden tab or a scaled slide, it draws when shown", async () => {
  const page = await session.show(
    `<section hidden>${labWith(0, { id: "tab" })}</section>
     <section hidden style="transform: scale(0.7); width: 1200px">${labWith(4, { id: "slide" })}</section>`,
  );
  const [tab, slide] = [await findLab(page, "#tab"), await findLab(page, "#slide")];
  // One is run while it has no size, and the other is left to start by itself.
  await tab.settled();
  for (const lab of [tab, slide]) {
    await page.$$eval("section", (all) => {
      for (const section of all) section.hidden = true;
    });
    await lab.element.evaluate((node) => node.parentElement.removeAttribute("hidden"));
    await assertDrawn(page, lab);
  }
  assertMean((await slide.settled()).summary.mu, 3);
  assert.deepEqual(page.errors, []);
});

test("hostile styles of the page change nothing inside", async () => {
  const measure = async (styles) => {
    const head = `<style>main { width: 900px } ${styles}</style>${scriptFrom("")}`;
    const lab = await findLab(await session.show(labWith(), { head }));
    await lab.settled();
    await lab.plotted("posterior");
    return lab.element.evaluate((node) =>
      Array.from(node.shadowRoot.querySelectorAll("button, label, input, .plot-box"), (part) => {
        const style = getComputedStyle(part);
        const names = [
          "color",
          "fontSize",
          "fontFamily",
          "letterSpacing",
          "textTransform",
          "direction",
        ];
        const { width, height } = part.getBoundingClientRect();
        return [...names.map((name) => style[name]), width, height].join();
      }),
    );
  };
  const hostile = `
    * { color: red !important; font: 40px/4 cursive !important; letter-spacing: 9px;
        text-transform: uppercase; direction: rtl; box-sizing: content-box;
        --text: lime; --accent: lime; --sans: fantasy }
    button, input, canvas, label, div { display: none !important }`;
  assert.deepEqual(await measure(hostile), await measure(""));
});

test("with the script included twice", async () => {
  const page = await session.show(labWith() + scriptFrom(elsewhere.origin));
  await assertLive(page);
  assert.deepEqual(page.errors, []);
});

test("removed and put back, it keeps its edits; thrown away, it leaves nothing behind", async () => {
  const page = await session.show(labWith(), { prepare: countWorkers });
  const lab = await assertLive(page);
  await lab.element.evaluate((node) => document.body.append(node));
  assertMean((await lab.settled()).summary.mu, 3);

  const cycle = async (markup) => {
    window.gone ??= [];
    for (let i = 0; i < 8; i++) {
      const box = document.createElement("div");
      document.body.prepend(box);
      box.innerHTML = markup;
      const element = box.firstElementChild;
      for (let round = 0; round < 2; round++) {
        box.append(element);
        await element.settled();
      }
      window.gone.push(new WeakRef(element));
      box.remove();
    }
  };
  const tools = await page.createCDPSession();
  const afterCycles = async () => {
    await page.evaluate(cycle, labWith(1));
    // On a busy machine the last lab may outlive one collection. A leak outlives them all.
    for (let i = 0; i < 3; i++) {
      await page.evaluate(
        () => new Promise((done) => requestAnimationFrame(() => setTimeout(done))),
      );
      await tools.send("HeapProfiler.collectGarbage");
    }
    return (await page.metrics()).JSEventListeners;
  };
  const [first, second] = [await afterCycles(), await afterCycles()];
  const kept = await page.evaluate(() => window.gone.filter((lab) => lab.deref()).length);
  assert.ok(kept <= 1, `${kept} of 16 removed labs are still in memory`);
  assert.ok(second - first < 8, `listeners grew from ${first} to ${second}`);
  assert.ok((await page.evaluate(() => window.workers)) <= 9);
  assert.deepEqual(page.errors, []);
});
