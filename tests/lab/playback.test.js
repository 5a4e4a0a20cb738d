/** Playback in a browser: its cues, its end, and a lab that plays by itself. */
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { pageWith, useBrowser } from "../support/browser.js";
import { findLab } from "../support/lab.js";
import { DIST } from "../support/server.js";

const session = useBrowser();
const PLAY = '[data-control="play"]';

/** Resolves to the next iteration that is drawn, of those from `least` to `most`. */
const drawn = ({ element }, least = 1, most = 1e9) =>
  element.evaluate(
    (node, ...[from, to]) =>
      new Promise((resolve) => {
        node.addEventListener("step", ({ detail: { iteration } }) => {
          if (iteration >= from && iteration <= to) resolve(iteration);
        });
      }),
    least,
    most,
  );

/** The position, twice, with enough frames between for a lab that plays to have moved. */
async function watch(page, lab) {
  const frames = () =>
    page.evaluate(async () => {
      for (let frame = 0; frame < 20; frame++) await new Promise(requestAnimationFrame);
    });
  await frames();
  const before = await lab.text(".position");
  await frames();
  return [before, await lab.text(".position")];
}

test("Run to the end leaves the step panel on its last step, and Reset before its first", async () => {
  const lab = await findLab(
    await session.show('<mcmc-lab lesson="normal-mean" lab="step"></mcmc-lab>'),
  );
  const caption = () => lab.text('[data-panel="step"] > .hint');
  await lab.settled();
  assert.match(await caption(), /Press Step/);
  await lab.press("run");
  assert.match(await caption(), /Iteration 5,000, the last/);
  await lab.press("step");
  assert.match(await caption(), /Iteration 1,/);
  await lab.press("reset");
  assert.match(await caption(), /Press Step/);
});

test("a phrase cues the same step each time, and a slider leaves playback where it is", async () => {
  const page = await session.visit("/normal-mean.html");
  const lab = await findLab(page);
  for (let round = 0; round < 2; round++) {
    await page.$$eval('.phrase[href="#lab-metropolis"]', (phrases) => phrases[2].click());
    await lab.settled();
    assert.match(await lab.text(".acts"), /Downhill.*u > r: stay/);
    const [, , { series }] = await lab.plotted("metropolis");
    assert.deepEqual(series.find(({ label }) => label === "Stayed").x, [3]);
    await lab.press("step");
    await lab.set("proposalSd.mu", 1);
    assert.match(await lab.text(".position"), /^4 of/);
  }
  assert.deepEqual(page.errors, []);
});

test("the front page plays on through a change, waits unseen, starts over, and pauses", async () => {
  const page = await session.visit("/index.html", { height: 500 });
  const lab = await findLab(page);
  await drawn(lab);
  await lab.set("speed", "30");
  const reached = await drawn(lab, 20);
  const { summary } = await lab.set("mu.mean", 3);
  assert.ok(summary.mu.mean > 2.3);
  assert.ok((await drawn(lab)) > reached);

  const hide = (hidden) =>
    page.evaluate((value) => {
      Object.defineProperty(document, "hidden", { value, configurable: true });
    }, hidden);
  const scroll = (top) => page.evaluate((to) => scrollTo({ top: to, behavior: "instant" }), top);
  for (const away of [hide, (isAway) => scroll(isAway ? 1e5 : 0)]) {
    await away(true);
    assert.equal(new Set(await watch(page, lab)).size, 1);
    await away(false);
    await drawn(lab);
  }

  await lab.set("speed", "10000");
  await drawn(lab, 1, 1);
  await lab.press("play");
  assert.equal(await lab.text(PLAY), "Play");
  assert.equal(new Set(await watch(page, lab)).size, 1);
  assert.deepEqual(page.errors, []);
});

test("under reduced motion the front page is a still of the finished run", async () => {
  const page = await session.visit("/index.html", {
    media: { "prefers-reduced-motion": "reduce" },
  });
  const lab = await findLab(page);
  const [{ description, series }] = await lab.plotted("metropolis");
  assert.match(description, /25,000 visits/);
  assert.ok(["Prior", "Likelihood"].every((name) => series.some(({ label }) => label === name)));
  assert.equal(await lab.text(PLAY), "Play");
});

test("edits to a lab that has been replaced are offered back, once", async () => {
  const OLD = { "normal-mean": 'id="lab-step" lab="step"', index: 'id="lab"' };
  for (const [name, attributes] of Object.entries(OLD)) {
    const path = `/earlier/${name}.html`;
    session.server.add(path, pageWith(`<mcmc-lab lesson="normal-mean" ${attributes}></mcmc-lab>`));
    const page = await session.visit(path);
    const { state } = await (await findLab(page)).patch({ settings: { proposalSd: 1.25 } });
    const present = readFileSync(join(DIST, `${name}.html`), "utf8");
    session.server.add(path, present.replace("<head>", '<head><base href="/">'));
    await page.reload();
    const lab = await findLab(page);
    assert.deepEqual((await lab.settled()).state.view.panels, ["metropolis"]);
    await (await lab.inside(".notice .primary")).click();
    assert.deepEqual((await lab.settled()).state, state);

    await lab.press("reset");
    await page.reload();
    await (await findLab(page)).settled();
    assert.equal(await page.$("mcmc-lab >>> .notice"), null);
  }
});
