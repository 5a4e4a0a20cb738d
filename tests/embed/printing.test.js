/** Real PDFs, from a wide window to A4, read back with Poppler. */
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { describe, test } from "node:test";
import { useBrowser } from "../support/browser.js";
import { findLab, labMarkup } from "../support/lab.js";
import { deck, scratchFolder } from "./support.js";

const session = useBrowser();
const path = join(scratchFolder(), "page.pdf");
const WIDE = { width: 1800, height: 700 };
const DARK = { ...WIDE, media: { "prefers-color-scheme": "dark" } };
const GAP = '<p style="height: 1500px">Text</p>';
const labWith = (attributes) =>
  labMarkup({
    model: "calls ~ dpois(rate)\nrate ~ dgamma(2, 1)",
    csv: "calls\n4\n7\n3",
    ...attributes,
  });

const poppler = (tool, ...options) => execFileSync(tool, options, { maxBuffer: 1e8 });

/** The text, how many traces reach their end, and the share of the paper that is dark. */
async function print(page, options = { format: "A4" }) {
  await page.pdf({ path, printBackground: true, ...options });
  const grey = poppler("pdftoppm", "-gray", "-r", "30", path);
  const text = String(poppler("pdftotext", "-layout", path, "-"));
  return {
    text,
    // Chromium prints a canvas as drawn, with its labels as text. This one is a trace's last tick.
    traces: text.match(/ 3,?000\b/g)?.length,
    darkness: grey.filter((level) => level < 90).length / grey.length,
  };
}

/** Runs in the page: notes, as the paper is laid out, how far any plot is from filling its box. */
function watchPaper() {
  const look = ({ matches }) => {
    if (!matches) return;
    const canvases = [...document.querySelectorAll("mcmc-lab")].flatMap(({ shadowRoot }) => [
      ...shadowRoot.querySelectorAll(".plot canvas"),
    ]);
    window.misfit = Math.max(
      ...canvases.map((each) => Math.abs(each.width / 3 - each.parentElement.clientWidth)),
    );
  };
  window.paper = matchMedia("print");
  window.paper.addEventListener("change", look);
}

/** Runs in the page first: `engine` resolves once the page's own thread has started one. */
function watchEngine() {
  const { instantiate } = WebAssembly;
  window.engine = new Promise((resolve) => {
    WebAssembly.instantiate = (...given) => instantiate(...given).finally(resolve);
  });
}

for (const [theme, view, attributes] of [
  ["light", WIDE, {}],
  ["the reader's dark", DARK, {}],
  ["the author's dark", WIDE, { theme: "dark" }],
]) {
  test(`labs in and out of view print whole and light, from ${theme} theme`, async () => {
    const html = labWith(attributes) + GAP + labWith({ ...attributes, style: "height: 300px" });
    const page = await session.show(html, view);
    const lab = await findLab(page);
    await lab.plotted("posterior");
    const canvas = await lab.inside(".plot canvas");
    const picture = () => canvas.evaluate((node) => node.toDataURL());
    const before = await picture();
    await page.evaluate(watchPaper);

    const { text, traces, darkness } = await print(page);
    assert.equal(text.match(/rate +4\.0\d .* 1\.00\d/g).length, 2);
    assert.doesNotMatch(text, /New seed|out of date|being computed/);
    assert.equal(traces, 2);
    assert.ok(darkness < 0.01, String(darkness));
    assert.ok((await page.evaluate(() => window.misfit)) <= 1);
    await page.waitForFunction((node, was) => node.toDataURL() === was, {}, canvas, before);
    assert.deepEqual(page.errors, []);
  });
}

test("a lab that is out of view prints its present state, or its mistake", async () => {
  const html = GAP + labWith() + labWith({ model: "calls ~ dpoisson(rate)" });
  const page = await session.show(html, WIDE);
  const lab = await findLab(page);
  await lab.plotted("summary");
  await page.evaluate(() => scrollTo(0, 0));
  await lab.patch({ data: { calls: [40, 70, 48] } });
  const { text } = await print(page);
  assert.match(text, /rate +(40\.0|39\.9)/);
  assert.match(text, /dpoisson/);
  assert.doesNotMatch(text, /out of date|being computed/);
});

test("for a page's own print button, labs out of view are made ready in spare time", async () => {
  const page = await session.show(GAP + labWith({ theme: "dark" }), WIDE);
  const lab = await findLab(page);
  await lab.inside(".panel");
  // As within print(), no microtask can run between the events.
  const printed = (node) => {
    dispatchEvent(new Event("beforeprint"));
    const canvas = node.shadowRoot.querySelector(".plot canvas");
    const pixels = canvas?.getContext("2d").getImageData(0, 0, canvas.width, canvas.height).data;
    dispatchEvent(new Event("afterprint"));
    // The exact posterior's ink, on a light page.
    return pixels?.some(
      (red, i) => red === 0x1a && pixels[i + 1] === 0x22 && pixels[i + 2] === 0x33,
    );
  };
  await page.waitForFunction(printed, { polling: 200 }, lab.element);
});

test("a run that is too long to wait for says so on paper", async () => {
  const settings = { sampler: "metropolis", draws: 1e9, thin: 1e6 };
  const page = await session.show(
    labWith({ panels: "summary" }) + GAP + labWith({ settings }),
    WIDE,
  );
  await (await findLab(page)).settled();
  assert.match((await print(page)).text, /still being computed/);
});

test("a lesson prints every lab", async () => {
  const page = await session.visit("/bodyfat.html", { ...DARK, prepare: watchEngine });
  // The first plot comes a moment before the engine.
  await page.evaluate(() => window.engine.then(() => {}));
  const { text, darkness } = await print(page);
  assert.equal(text.match(/ESS [\d,]*\d +R-hat \d/g).length, (await page.$$("mcmc-lab")).length);
  assert.doesNotMatch(text, /out of date|being computed/);
  assert.ok(darkness < 0.01, String(darkness));
});

for (const query of ["", "?print-pdf"]) {
  test(`a deck${query} prints the labs of slides that were never shown`, async () => {
    const lab = labWith({ style: "height: 600px" });
    const page = await session.visit(deck(session.server, [lab, ..."2345", lab]) + query, WIDE);
    if (query) await page.waitForSelector(".pdf-page");
    await (await findLab(page)).settled();
    const { text, traces } = await print(page, { format: "A4", preferCSSPageSize: true });
    assert.equal(text.match(/rate +4\.0\d .* 1\.00\d/g).length, 2);
    assert.equal(traces, 2);
  });
}

describe("in Firefox", () => {
  const firefox = useBrowser("firefox");

  test("plots are drawn for the paper's width, and not the window's", async () => {
    const page = await firefox.show(labWith({ theme: "dark" }), WIDE);
    await (await findLab(page)).settled();
    assert.ok((await print(page)).darkness < 0.01);
    const plots = String(poppler("pdfimages", "-list", path))
      .split("\n")
      .map((line) => line.trim().split(/\s+/))
      .filter(([, , type, width]) => type === "image" && Number(width) > 200);
    assert.equal(plots.length, 2);
    // Its labels are at their own size at 288 dots an inch.
    for (const row of plots) assert.ok(Math.abs(row[12] - 288) < 40, row.join(" "));
  });
});
