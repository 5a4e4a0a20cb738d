/** The lesson pages in Chromium: first plot, dragging, long runs, memory and download size. */
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout } from "node:timers/promises";
import { gzipSync } from "node:zlib";
import { launch, openPage, pageWith } from "../support/browser.js";
import { findLab, labMarkup } from "../support/lab.js";
import { DIST, startServer } from "../support/server.js";
import { SIX } from "./everyday-models.js";
import { median, report } from "./measure.js";

const DRAG_SECONDS = 4;
const MOVES = 10_000;

/** Runs in the page before anything else. */
function watch() {
  // The time is taken after the frame that shows it.
  const onPlot = () =>
    requestAnimationFrame(() => {
      const { port1, port2 } = new MessageChannel();
      port1.onmessage = () => {
        window.firstPlot ??= performance.now();
      };
      port2.postMessage(null);
    });
  addEventListener("result", onPlot, { once: true });
  // A canvas is cleared for each picture, rough or final. Those of the first panel are counted.
  window.pictures = [];
  const { clearRect } = CanvasRenderingContext2D.prototype;
  CanvasRenderingContext2D.prototype.clearRect = function (...box) {
    const panel = this.canvas.closest(".panel:first-child");
    const series = panel?.plotted[0]?.series;
    if (series && series !== window.lastSeries) {
      window.lastSeries = series;
      // By then the drawing is done.
      queueMicrotask(() => {
        window.pictures.push(performance.now());
        if (panel.matches(".rough") && !window.firstPlot) onPlot();
      });
    }
    clearRect.apply(this, box);
  };
  window.longTasks = [];
  new PerformanceObserver((list) => {
    window.longTasks.push(...list.getEntries().map(({ duration }) => duration));
  }).observe({ type: "longtask" });

  // A worker's script is made from a Blob, so a line put before it can expose the Wasm memory.
  const expose = `{
    const { instantiate } = WebAssembly;
    WebAssembly.instantiate = async (...given) => {
      const instance = await instantiate(...given);
      globalThis.engineMemory = instance.exports.memory;
      return instance;
    };
  }`;
  window.Blob = class extends Blob {
    constructor(parts, options) {
      super(options?.type === "text/javascript" ? [expose, ...parts] : parts, options);
    }
  };
}

/** Runs in the page: moves the first slider on every frame, and counts what is drawn. */
async function drag(lab, seconds) {
  const slider = lab.shadowRoot.querySelector(".shown input[type=range]");
  const [min, max] = [Number(slider.min), Number(slider.max)];
  let results = 0;
  lab.addEventListener("result", () => results++);
  window.longTasks.length = window.pictures.length = 0;
  const end = performance.now() + 1000 * seconds;
  for (let frame = 0; performance.now() < end; frame++) {
    slider.value = min + (max - min) * (0.3 + 0.4 * Math.abs((frame % 40) / 20 - 1));
    slider.dispatchEvent(new Event("input"));
    await new Promise(requestAnimationFrame);
  }
  slider.dispatchEvent(new Event("change"));
  const { control } = slider.parentNode.dataset;
  const detail = `${control}, with ${lab.state.view.panels?.join(" and ")}`;
  const longest = Math.max(0, ...window.longTasks);
  return { rate: results / seconds, pictures: window.pictures.length / seconds, longest, detail };
}

/** Runs in the page: the times from each of five moves of the first slider to its pictures. */
async function nudge(lab) {
  const slider = lab.shadowRoot.querySelector(".shown input[type=range]");
  const moves = [];
  while (moves.length < 5) {
    await new Promise((resolve) => window.setTimeout(resolve, 300));
    window.pictures.length = 0;
    const start = performance.now();
    slider.stepUp(2);
    slider.dispatchEvent(new Event("input"));
    await lab.settled();
    moves.push(window.pictures.map((at) => at - start));
    slider.dispatchEvent(new Event("change"));
  }
  return moves;
}

/** Runs in the page: the median time from a new seed to its drawn result. */
async function redraw(lab) {
  const times = [];
  for (let seed = 101; seed <= 105; seed++) {
    const start = performance.now();
    lab.patch({ settings: { seed } });
    await lab.settled();
    times.push(performance.now() - start);
  }
  return times.sort((a, b) => a - b)[2];
}

/** Runs in the page: every move is run and drawn. */
async function move(lab, count) {
  const slider = lab.shadowRoot.querySelector(".shown input[type=range]");
  for (let i = 0; i < count; i++) {
    slider[i % 80 < 40 ? "stepUp" : "stepDown"]();
    slider.dispatchEvent(new Event("input"));
    slider.dispatchEvent(new Event("change"));
    await lab.settled();
  }
}

/** The JavaScript heaps of the page and its workers, and the workers' Wasm memory. */
async function megabytes(page) {
  let bytes = 0;
  for (const session of [await page.createCDPSession(), ...page.workers().map((w) => w.client)]) {
    await session.send("HeapProfiler.collectGarbage");
    const { usedSize, backingStorageSize = 0 } = await session.send("Runtime.getHeapUsage");
    const expression = "globalThis.engineMemory?.buffer.byteLength ?? 0";
    const { result } = await session.send("Runtime.evaluate", { expression });
    bytes += usedSize + backingStorageSize + result.value;
  }
  return bytes / 1e6;
}

/** The median of five visits with an empty cache, each in a window that is `ageMs` old. */
async function firstPlot(browser, address, ageMs) {
  const times = [];
  while (times.length < 5) {
    const context = await browser.createBrowserContext();
    const page = await openPage(context, "about:blank", { prepare: watch });
    await setTimeout(ageMs);
    await page.goto(address);
    const first = await page.waitForFunction(() => window.firstPlot, { polling: 200 });
    times.push(await first.jsonValue());
    await context.close();
  }
  return median(times);
}

export default async function run() {
  const size = gzipSync(readFileSync(join(DIST, "mcmc-lab.js")), { level: 9 }).length;
  report("mcmc-lab.js, gzipped", size / 1000, "kB", { atMost: 475 });

  const server = await startServer();
  const browser = await launch();
  async function visit(address, measure) {
    const context = await browser.createBrowserContext();
    const page = await openPage(context, address, { prepare: watch });
    const lab = await findLab(page);
    await lab.settled();
    await measure(page, lab.element);
    await context.close();
  }
  const lesson = (id, measure) =>
    visit(
      server.add(`/bench-${id}.html`, pageWith(`<mcmc-lab lesson="${id}"></mcmc-lab>`)),
      measure,
    );

  try {
    // The browser's own start is no part of opening a lesson.
    await lesson("coin", async () => {});
    const lessons = readdirSync(join(DIST, "../models")).filter((id) =>
      existsSync(join(DIST, `${id}.html`)),
    );
    for (const id of ["index", ...lessons]) {
      const time = await firstPlot(browser, `${server.origin}/${id}.html`, 1000);
      report(`First plot of ${id}.html`, time, "ms", { atMost: 500 });
    }
    // As after a link or an edit, when the result that came with the page is of no use.
    for (const id of ["normal-mean", "gradient", "hard-targets"]) {
      const html = readFileSync(join(DIST, `${id}.html`), "utf8").replace("data-opening", "data-x");
      const time = await firstPlot(browser, server.add(`/run-${id}.html`, html), 1000);
      report(`  ${id}.html, without its opening`, time, "ms");
    }
    const rushed = await firstPlot(browser, `${server.origin}/normal-mean.html`, 0);
    report("  normal-mean.html, in a window still opening", rushed, "ms");
    for (const [id, atLeast] of Object.entries({
      "normal-mean": 30,
      regression: 10,
      bivariate: 10,
    })) {
      await lesson(id, async (_, lab) => {
        const { rate, longest, detail } = await lab.evaluate(drag, DRAG_SECONDS);
        report(`Dragging on ${id}`, rate, "results/s", { atLeast }, detail);
        report(`Longest task on ${id}`, longest, "ms", { atMost: 50 }, "0 is none over 50 ms");
      });
    }
    for (const [name, { text: model, data }] of Object.entries(SIX)) {
      const rows = data.y.map((_, row) => Object.values(data).map((column) => column[row]));
      const csv = [Object.keys(data), ...rows].join("\n");
      const html = pageWith(labMarkup({ model, csv, controls: "priors" }));
      await visit(server.add(`/bench-${name}.html`, html), async (_, lab) => {
        const moves = await lab.evaluate(nudge);
        const [first, last] = [0, -1].map((i) => median(moves.map((times) => times.at(i))));
        const detail = `the last of ${median(moves.map(({ length }) => length))} after ${Math.round(last)} ms`;
        report(`First picture after a move, ${name}`, first, "ms", { atMost: 150 }, detail);
        if (name !== "logistic") return;
        const { pictures } = await lab.evaluate(drag, DRAG_SECONDS);
        report("Dragging on logistic", pictures, "pictures/s", { atLeast: 10 });
      });
    }
    for (const id of ["gradient", "bodyfat"]) {
      await lesson(id, async (_, lab) => {
        report(`100,000 iterations of ${id}, drawn`, await lab.evaluate(redraw), "ms", {
          atMost: 250,
        });
      });
    }
    await lesson("normal-mean", async (page, lab) => {
      await lab.evaluate(move, 500);
      const before = await megabytes(page);
      for (let done = 0; done < MOVES; done += 500) await lab.evaluate(move, 500);
      const growth = (await megabytes(page)) - before;
      const detail = `from ${before.toFixed(1)} MB`;
      report("Memory gained over 10,000 slider moves", growth, "MB", { atMost: 2 }, detail);
    });
  } finally {
    await browser.close();
    server.close();
  }
}
