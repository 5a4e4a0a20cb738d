/** How a lab presents itself: labels, symbols, what waits behind More, and full screen. */
import assert from "node:assert/strict";
import { test } from "node:test";
import { pageWith, useBrowser } from "../support/browser.js";
import { accessibilityViolations, findLab, labMarkup } from "../support/lab.js";

const session = useBrowser();
const LAB = {
  model: "y ~ dnorm(mu, 1)\nmu ~ dnorm(0, 1)",
  csv: "y\n1.9\n2.6\n1.4",
  settings: { sampler: "metropolis", chains: 1, proposalSd: 1, draws: 20_000 },
  panels: "posterior",
  controls: "mu.mean",
};

async function open(changes) {
  const page = await session.show(labMarkup({ ...LAB, ...changes }));
  const lab = await findLab(page);
  await lab.settled();
  const seen = (selector) =>
    lab.element.evaluate(
      (node, part) =>
        [...node.shadowRoot.querySelectorAll(part)]
          .filter((each) => each.checkVisibility())
          .map((each) => each.textContent),
      selector,
    );
  return { page, lab, seen };
}

test("each curve is named at a point of its own, and a small change moves no name", async () => {
  const { lab, seen } = await open();
  const [{ series, labels }] = await lab.plotted("posterior");
  assert.deepEqual(
    labels.map(({ text }) => text.replace("\n", " ")).sort(),
    series.map(({ label }) => label).sort(),
  );
  assert.deepEqual(await seen(".legend li"), []);

  const distances = await (await lab.inside("[data-panel]")).evaluate((panel) => {
    const [{ series, labels, locate }] = panel.plotted;
    const { left, top } = panel.querySelector("canvas").getBoundingClientRect();
    return labels.map(({ name, anchor }) => {
      const { x, y } = series.find(({ label }) => label === name);
      // A histogram's heights run from one edge to the next.
      const along = (i) =>
        (x.length > y.length ? [0, 0.25, 0.5, 0.75, 1] : [0]).map(
          (share) => x[i] + share * (x[1] - x[0]),
        );
      const spots = Array.from(y, (height, i) => along(i).map((at) => locate(at, height))).flat();
      return Math.min(
        ...spots.map((at) => Math.hypot(at.x - left - anchor[0], at.y - top - anchor[1])),
      );
    });
  });
  assert.ok(Math.max(...distances) < 12, String(distances));

  const places = (all) => all.map(({ left, top }) => [left, top].map(Math.round));
  await lab.set("mu.mean", 0.03);
  assert.deepEqual(places((await lab.plotted("posterior"))[0].labels), places(labels));
});

test("markers are named in the legend", async () => {
  const { seen } = await open({
    model: "y ~ dnorm(mu, s)\nmu ~ dnorm(0, 1)\ns ~ dexp(1)",
    panels: "pairs",
  });
  assert.ok((await seen(".legend li")).includes("Draws"));
});

test("symbols reach controls, tables and text alternatives, and not the model", async () => {
  const { lab, seen } = await open({ panels: "trace summary", controls: "mu.mean model" });
  await lab.patch({ view: { symbols: { mu: "μ" } } });
  await lab.plotted("summary");
  assert.deepEqual(await seen(".shown label"), ["μ: prior mean"]);
  assert.deepEqual(await seen("tbody th"), ["μ"]);
  await lab.inside('canvas[aria-label*="trace of μ"]');
  assert.match(await lab.text(".pce-line"), /dnorm\(mu, 1\)/);
});

test("a lesson's lab warns without untaught terms, and More brings out the rest", async () => {
  const settings = { ...LAB.settings, proposalSd: 0.01, draws: 300, warmup: 0, init: { mu: 5 } };
  const { page, lab, seen } = await open({ layout: "lesson", settings });
  await lab.patch({ view: { readings: [] } });
  const warnings = async () => (await lab.inside(".remarks")).evaluate((node) => node.textContent);
  assert.deepEqual(await seen("[data-reading], .fold"), []);
  assert.match(await warnings(), /Don't trust this run yet: .* disagree.*too little about mu, so/s);
  assert.doesNotMatch(await warnings(), /R-hat|ESS/);

  await lab.press("more");
  assert.equal((await seen("[data-reading]")).length, 3);
  assert.ok((await seen(".fold > summary")).includes("Model"));
  assert.match(await warnings(), /R-hat.*ESS/s);
  assert.deepEqual(await accessibilityViolations(page), []);
});

test("any other lab keeps its drawers in sight, and has no More", async () => {
  const { seen } = await open();
  assert.ok((await seen(".fold > summary")).includes("Model"));
  assert.deepEqual(await seen("[data-control=more]"), []);
});

test("full screen, by keyboard, enlarges the plot and the text, and is undone", async () => {
  const { page, lab } = await open();
  await page.setViewport({ width: 1920, height: 1080 });
  const sizes = () =>
    lab.element.evaluate(({ shadowRoot }) =>
      [".plot-box canvas", ".shown label", ".lab"].map((part) =>
        Math.round(shadowRoot.querySelector(part).getBoundingClientRect().height),
      ),
    );
  const before = await sizes();
  await (await lab.inside("[data-control=full-screen]")).focus();
  await page.keyboard.press("Enter");
  await lab.inside(".stage [aria-pressed=true]");
  await page.waitForFunction(
    (node) => node.shadowRoot.querySelector("canvas").height > 600,
    {},
    lab.element,
  );
  const [plot, text, whole] = await sizes();
  assert.ok(plot > 2 * before[0] && text > 1.6 * before[1], `${plot}, ${text}`);
  assert.equal(whole, await page.evaluate(() => innerHeight));
  assert.deepEqual(await accessibilityViolations(page), []);

  await page.keyboard.press("Enter");
  await lab.inside(".lab:not(.stage) [aria-pressed=false]");
  assert.deepEqual((await sizes()).slice(1), before.slice(1));
});

test("edits outlive a page's new patch on a lesson's lab, until Reset", async () => {
  const serve = (attributes, children = "") =>
    session.server.add(
      "/lesson.html",
      pageWith(`<mcmc-lab lesson="coin" ${attributes}>${children}</mcmc-lab>`),
    );
  const page = await session.visit(serve(""));
  await (await findLab(page)).patch({ rows: 33 });
  serve(
    'layout="lesson"',
    '<script type="application/json" data-state>{"view":{"readings":[]}}</script>',
  );
  await page.reload();
  const lab = await findLab(page);
  assert.equal((await lab.settled()).state.rows, 33);
  await lab.press("reset");
  await page.reload();
  assert.notEqual((await (await findLab(page)).settled()).state.rows, 33);
});
