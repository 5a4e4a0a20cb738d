/** The lab as a student uses it, in Chromium. */
import assert from "node:assert/strict";
import { test } from "node:test";
import { useBrowser } from "../support/browser.js";
import { accessibilityViolations, findLab } from "../support/lab.js";
import { conjugate, METROPOLIS, markup, reference } from "./cases.js";

const browser = useBrowser();

async function open(html = markup(), options = {}) {
  const page = await browser.show(html, options);
  const lab = await findLab(page);
  return { page, lab, first: await lab.settled() };
}

const seriesOf = ([figure], label) => figure.series.find((series) => series.label === label);

function assertConjugate({ summary: { mu } }, { mean, sd }) {
  assert.ok(Math.abs(mu.mean - mean) < 4 * mu.mcse, `mean ${mu.mean}, not ${mean}`);
  assert.ok(Math.abs(mu.sd / sd - 1) < 4 / Math.sqrt(mu.essBulk), `sd ${mu.sd}, not ${sd}`);
}

function meanOfBars({ x, y }) {
  return y.reduce((sum, height, i) => sum + (height * (x[i + 1] ** 2 - x[i] ** 2)) / 2, 0);
}

async function type(lab, text) {
  await (await lab.inside("textarea")).evaluate((field, value) => {
    field.value = value;
    field.dispatchEvent(new Event("input"));
  }, text);
}

test("the sampled posterior follows the prior and the rows to the conjugate answer", async () => {
  const { page, lab, first } = await open(markup({ controls: "mu rows proposalSd" }));
  assertConjugate(first, conjugate(1, 1.5));
  await lab.set("mu.sd", 0.3);
  const moved = await lab.set("mu.mean", -2);
  assert.match(moved.state.model, /mu ~ dnorm\(-2, 0\.3\)/);
  assertConjugate(moved, conjugate(-2, 0.3));
  const bars = seriesOf(await lab.plotted("posterior"), "Sampled posterior");
  assert.ok(Math.abs(meanOfBars(bars) - conjugate(-2, 0.3).mean) < 0.03);
  assertConjugate(await lab.set("rows", 5), conjugate(-2, 0.3, 5));

  assert.deepEqual((await lab.press("reset")).summary, first.summary);
  assert.equal((await lab.press("undo")).state.rows, 5);
  assert.deepEqual(page.errors, []);
});

test("a huge proposal sd collapses the acceptance rate, and the page says what to do", async () => {
  const { lab, first } = await open();
  assert.ok(Math.abs(first.acceptance[0] - 0.46) < 0.04);
  assert.ok((await lab.set("proposalSd.mu", 200)).acceptance[0] < 0.01);
  assert.match(await lab.text('[data-reading="acceptance"]'), /^0\.\d%$/);
  assert.match(await lab.text(".remarks"), /smaller proposal sd/);
  await assert.rejects(lab.set("proposalSd.mu", 0), /never moves/);
});

test("a drag ends on its last position, holds the axis still, and is undone as one", async () => {
  const { page, lab } = await open();
  const [{ x: before }] = await lab.plotted("posterior");
  await lab.element.evaluate((node) => {
    const panel = node.shadowRoot.querySelector('[data-panel="posterior"]');
    window.ranges = [];
    node.addEventListener("result", () => window.ranges.push(panel.plotted[0].x.range));
  });
  const { state, summary } = await lab.drag("mu.mean", 0.5, 0.6, 30);
  const slider = await lab.inside('[data-control="mu.mean"] input[type=range]');
  const value = await slider.evaluate((input) => input.value);
  assert.ok(state.model.includes(`dnorm(${value}, 1.5)`) && Number(value) > 1.5);
  assertConjugate({ summary }, conjugate(Number(value), 1.5));
  const prior = seriesOf(await lab.plotted("posterior"), "Prior");
  assert.ok(Math.abs(prior.x[prior.y.indexOf(Math.max(...prior.y))] - value) < 0.05);
  for (const range of await page.evaluate(() => window.ranges))
    assert.deepEqual(range, before.range);
  assert.equal((await lab.press("undo")).state.model, reference("normal-mean").model);
});

test("the text moves the sliders, and a mistake keeps the last plot and points at itself", async () => {
  const { lab } = await open(markup({ controls: "model priors" }));
  await type(lab, "z ~ dnorm(theta, 1)\ntheta ~ dnorm(3, 0.25)");
  assertConjugate({ summary: { mu: (await lab.settled()).summary.theta } }, conjugate(3, 0.25));
  const field = await lab.inside('[data-control="theta.sd"] input[type=number]');
  assert.equal(await field.evaluate((input) => input.value), "0.25");
  assert.equal(await lab.text("#model-reading"), "Line 1: likelihood. Line 2: prior.");

  const good = await lab.plotted("posterior");
  await type(lab, "z ~ dnorm(thta, 1)\ntheta ~ dnorm(3, 0.25)");
  await assert.rejects(lab.settled(), /thta/);
  assert.match(await lab.text(".error"), /Line 1, column 11.*out of date/s);
  assert.equal(await lab.text(".editor mark"), "thta");
  assert.deepEqual(await lab.plotted("posterior"), good);
  await lab.press("undo");
  assert.equal(await lab.text('[role="alert"]'), "");
});

test("families can be changed, for a prior and for a likelihood", async () => {
  const { lab } = await open(markup({ controls: "mu z" }));
  const uniform = await lab.set("mu.family", "dunif");
  assert.match(uniform.state.model, /mu ~ dunif\(-1\.6, 3\.6\)/);
  assertConjugate(uniform, conjugate(0, Infinity));
  assert.ok((await lab.set("mu.max", 2)).summary.mu.q975 < 2);
  assert.match((await lab.set("z.family", "dstudent")).state.model, /z ~ dstudent\(3, mu, 1\)/);
});

test("steps show their arithmetic, and playback builds up the same run", async () => {
  const { lab, first } = await open(markup({ panels: "step trace" }));
  const cells = async () =>
    (await lab.inside(".ledger")).$$eval("dt + dd", (all) => all.map((cell) => cell.textContent));
  const { mean, sd } = conjugate(1, 1.5);
  const verdicts = new Set();
  for (let iteration = 1; iteration <= 8; iteration++) {
    await lab.press("step");
    const [, , ratio, u, verdict] = (await cells()).map((text) => text.replaceAll("−", "-"));
    const figures = await lab.plotted("step");
    const [from, to] = ["Current", verdict].map((label) => seriesOf(figures, label).x[0]);
    const expected = Math.exp(((from - mean) ** 2 - (to - mean) ** 2) / (2 * sd ** 2));
    assert.ok(Math.abs(ratio / expected - 1) < 0.01, `${ratio}, not ${expected}`);
    assert.equal(verdict, Number(u) < Number(ratio) ? "Accepted" : "Rejected");
    const { x, y } = seriesOf(await lab.plotted("trace"), "Chain 1");
    assert.deepEqual([x.at(-1), y.at(-1)], [iteration, verdict === "Accepted" ? to : from]);
    verdicts.add(verdict);
  }
  assert.equal(verdicts.size, 2);

  await lab.set("speed", "100");
  await lab.element.evaluate(async (node) => {
    const play = node.shadowRoot.querySelector('[data-control="play"]');
    play.click();
    await new Promise((resolve) => {
      node.addEventListener("step", ({ detail }) => detail.iteration > 20 && resolve());
    });
    play.click();
  });
  const reached = seriesOf(await lab.plotted("trace"), "Chain 1").x.at(-1);
  assert.equal(await lab.text(".position"), `${reached} of 5,000 iterations`);
  assert.deepEqual((await lab.press("run")).summary, first.summary);
  const [{ rules, x }] = await lab.plotted("trace");
  assert.deepEqual([rules[0].to, x.range[1]], [500, 5000]);
  assert.notDeepEqual((await lab.press("seed")).summary, first.summary);
});

test("a long run shows progress, can be stopped, and gives way to a newer one", async () => {
  const { lab, first } = await open();
  const begin = () =>
    lab.element.evaluate((node) => node.patch({ settings: { draws: 1e9, thin: 1e5, chains: 4 } }));
  await begin();
  await lab.inside(".running:not([hidden]) progress[value]");
  await assert.rejects(lab.press("stop"), /Stopped/);
  await lab.inside(".lab.outdated");
  await begin();
  await lab.inside(".running:not([hidden])");
  assert.deepEqual((await lab.press("reset")).summary, first.summary);
  await assert.rejects(lab.patch({ settings: { draws: 3e7 } }), /25 million/);
});

test("each sampler brings its own controls, and the page says what it did", async () => {
  const { page, lab } = await open(markup({ settings: { draws: 500 } }, "gradient"));
  assert.match(await lab.text(".sampling"), /auto/i);
  await lab.unfold();
  await lab.set("sampler", "gibbs");
  assert.match(await lab.text(".sampling"), /sigma2: inverse-gamma/);
  await lab.set("sampler", "componentwise");
  assert.match(await lab.text(".notes"), /Accepted, by parameter: A \d+%/);
  await lab.set("sampler", "hmc");
  assert.equal((await lab.set("leapfrogSteps", 3)).state.settings.leapfrogSteps, 3);
  await lab.set("sampler", "metropolis");
  await lab.set("logScale.Q", true);
  assert.match(await lab.text('[data-control="hastings"]'), /mistake/);
  assert.match((await lab.set("hastings", true)).warnings.join(), /Hastings/);
  assert.deepEqual(page.errors, []);
});

test("only panels on view are computed, and a panel downloads as a PNG", async () => {
  const settings = { ...METROPOLIS, chains: 3 };
  const html = markup({ settings, panels: "posterior step summary trace" });
  const { page, lab } = await open(html, { width: 360, height: 400 });
  const trace = await lab.inside('[data-panel="trace"]');
  assert.equal(await trace.evaluate((node) => node.plotted.length), 0);
  assert.equal((await lab.plotted("trace"))[0].series.length, 3);
  const signature = await trace.evaluate(async (node) => {
    const blob = await new Promise((resolve) => {
      URL.createObjectURL = (content) => resolve(content) ?? "#";
      HTMLAnchorElement.prototype.click = () => {};
      node.querySelector(".png").click();
    });
    return [blob.type, (await createImageBitmap(blob)).width > node.clientWidth];
  });
  assert.deepEqual(signature, ["image/png", true]);
  assert.ok(await page.evaluate(() => document.documentElement.scrollWidth <= innerWidth));
});

test("axe finds nothing wrong, light and wide or dark and narrow, with a warning or an error", async () => {
  const { page, lab } = await open(markup({ panels: "posterior step trace summary" }));
  await lab.unfold();
  await lab.set("proposalSd.mu", 50);
  await lab.press("step");
  assert.deepEqual(await accessibilityViolations(page), []);
  await page.setViewport({ width: 360, height: 720 });
  await page.emulateMediaFeatures([{ name: "prefers-color-scheme", value: "dark" }]);
  await lab.inside(".dark");
  await assert.rejects(lab.patch({ model: "z ~ dnorm(" }));
  assert.deepEqual(await accessibilityViolations(page), []);
  assert.ok(await page.evaluate(() => document.documentElement.scrollWidth <= innerWidth));
});

test("any panel can be switched on and off from the page", async () => {
  const lab = await findLab(await browser.show('<mcmc-lab lesson="mean-and-sd"></mcmc-lab>'));
  const { panels } = (await lab.settled()).state.view;
  await lab.unfold();
  await lab.set("panels.ranks", true);
  assert.ok((await lab.plotted("ranks")).length > 0);
  const { state } = await lab.set(`panels.${panels[0]}`, false);
  assert.deepEqual(state.view.panels, [...panels.slice(1), "ranks"]);
});

test("a number field takes a decimal comma or thousands, and shows the whole number", async () => {
  const page = await browser.show('<mcmc-lab lesson="normal-mean"></mcmc-lab>');
  const lab = await findLab(page);
  const field = await lab.inside('[data-control="proposalSd.mu"] input[type=number]');
  const cases = { "0,35": 0.35, "2,5": 2.5, "0,125": 0.125, 1.125: 1.125, "25,000,000": 2.5e7 };
  for (const [typed, value] of Object.entries({ ...cases, 1234567.891: 1234567.891 })) {
    await field.click({ count: 3 });
    await page.keyboard.type(`${typed}\n`);
    assert.equal((await lab.settled()).state.settings.proposalSd, value, typed);
    assert.ok(await field.evaluate((input) => input.scrollWidth <= input.clientWidth), typed);
  }
});

test("a message's Undo, pressed after later edits, loses none of them", async () => {
  const page = await browser.show('<mcmc-lab lesson="coin" controls="data"></mcmc-lab>');
  const lab = await findLab(page);
  const { state: first } = await lab.settled();
  await lab.press("remove-data").catch(() => {});
  const { state: edited, warnings } = await lab.patch({ model: "a ~ dnorm(0, 1)" });
  assert.deepEqual([edited.data, warnings], [{}, []]);
  for (const expected of [first, edited]) {
    await (await lab.inside(".notice button")).click();
    assert.deepEqual(await lab.state(), expected);
  }
});

test("a plot whose table has gone takes no edits", async () => {
  const page = await browser.show('<mcmc-lab lesson="regression" panels="fit"></mcmc-lab>');
  const lab = await findLab(page);
  const { x, y } = await lab.locate("fit", -10, 50);
  await assert.rejects(lab.patch({ data: {} }));
  await page.mouse.click(x, y + 100);
  assert.deepEqual([(await lab.state()).data, page.errors], [{}, []]);
});

test("taking over a tuned control at the value it shows leaves the run much as it was", async () => {
  const lab = await findLab(await browser.show('<mcmc-lab lesson="mean-and-sd"></mcmc-lab>'));
  await lab.settled();
  await lab.unfold();
  for (const [sampler, name] of [
    ["hmc", "stepSize"],
    ["independence", "proposalSd.sigma"],
  ]) {
    await lab.set("sampler", "auto");
    await lab.patch({
      model: "z * 100 ~ dnorm(mu, sigma); mu ~ dflat(); sigma ~ dexp(0.01)",
      settings: { init: null },
    });
    const tuned = await lab.set("sampler", sampler);
    const field = await lab.inside(`[data-control="${name}"] input[type=number]`);
    const taken = await lab.set(name, await field.evaluate((input) => input.value));
    assert.ok(name.split(".")[0] in taken.state.settings);
    assert.ok(Math.abs(taken.acceptance[0] - tuned.acceptance[0]) < 0.15, sampler);
    assert.deepEqual(taken.warnings, []);
  }
});
