/** The lesson pages in Chromium: first plot, dragging, long runs, memory and download size. */
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout } from "node:timers/promises";
import { gzipSync } from "node:zlib";
import { launch, openPage, pageWith } from "../support/browser.js";
import { findLab } from "../support/lab.js";
import { DIST, startServer } from "../support/server.js";
import { median, report } from "./measure.js";

const DRAG_SECONDS = 4;
const MOVES = 10_000;

/** Runs in the page before anything else. */
function watch() {
  addEventListener("result", () => {
    window.firstResult ??= performance.now();
  });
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

/** Runs in the page: moves the first slider on every frame, and counts the results drawn. */
async function drag(lab, seconds) {
  const slider = lab.shadowRoot.querySelector(".shown input[type=range]");
  const [min, max] = [Number(slider.min), Number(slider.max)];
  let results = 0;
  lab.addEventListener("result", () => results++);
  window.longTasks.length = 0;
  const end = performance.now() + 1000 * seconds;
  for (let frame = 0; performance.now() < end; frame++) {
    slider.value = min + (max - min) * (0.3 + 0.4 * Math.abs((frame % 40) / 20 - 1));
    slider.dispatchEvent(new Event("input"));
    await new Promise(requestAnimationFrame);
  }
  slider.dispatchEvent(new Event("change"));
  const { control } = slider.parentNode.dataset;
  const detail = `${control}, with ${lab.state.view.panels.join(" and ")}`;
  return { rate: results / seconds, longest: Math.max(0, ...window.longTasks), detail };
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
    const first = await page.waitForFunction(() => window.firstResult, { polling: 200 });
    times.push(await first.jsonValue());
    await context.close();
  }
  return median(times);
}

export default async function run() {
  const size = gzipSync(readFileSync(join(DIST, "mcmc-lab.js")), { level: 9 }).length;
  report("mcmc-lab.js, gzipped", size / 1000, "kB", { atMost: 250 });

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
    for (const id of ["index", "normal-mean", "regression", "bodyfat"]) {
      const time = await firstPlot(browser, `${server.origin}/${id}.html`, 1000);
      report(`First plot of ${id}.html`, time, "ms", { atMost: 500 });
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
