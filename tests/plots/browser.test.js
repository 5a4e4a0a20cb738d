/** The model panels in Chromium: what they plot, and what clicks, drags and keys do. */
import assert from "node:assert/strict";
import { test } from "node:test";
import { useBrowser } from "../support/browser.js";
import { accessibilityViolations, findLab } from "../support/lab.js";
import { assertNear, logNormal, referenceState, stateOf, sum } from "./support.js";

const browser = useBrowser();
const TRUTH = { a: 5, b: 0, sigma: 10 };
const regression = referenceState("regression", { truth: TRUTH });
const { x, y } = regression.data;

async function open(state, panels, view = {}) {
  const json = JSON.stringify({ ...state, view: { panels, ...view } });
  const markup = `<mcmc-lab><script type="application/json" data-state>${json}</script></mcmc-lab>`;
  const page = await browser.show(markup, { media: { "prefers-reduced-motion": "reduce" } });
  const lab = await findLab(page);
  await lab.settled();
  return { page, lab };
}

const seriesOf = (figure, label) => figure.series.findLast((series) => series.label === label);

async function tableOf(lab, panel) {
  await lab.plotted(panel);
  const table = await lab.inside(`[data-panel="${panel}"] table`);
  const rows = await table.evaluate((node) =>
    [...node.rows].map((row) => [...row.cells].map((cell) => cell.textContent)),
  );
  return Object.fromEntries(rows.map(([head, ...cells]) => [head, cells]));
}

/** The least-squares slope and intercept. */
function lineThrough(data) {
  const [meanX, meanY] = [data.x, data.y].map((values) => sum(values) / values.length);
  const slope =
    sum(data.x.map((each, i) => (each - meanX) * data.y[i])) /
    sum(data.x.map((each) => (each - meanX) ** 2));
  return [slope, meanY - slope * meanX];
}

test("exact: the conjugate curve, with the draws' histogram close under it", async () => {
  const { lab } = await open(referenceState("normal-mean"), ["exact"]);
  const [figure] = await lab.plotted("exact");
  const density = (at) => Math.exp(logNormal(at, 2.16947, 0.221163));
  const [exact, bars] = [seriesOf(figure, "exact"), seriesOf(figure, "sampled")];
  for (const [i, at] of exact.x.entries()) assertNear(exact.y[i], density(at), 1e-4);
  for (const [i, height] of bars.y.entries())
    assertNear(height, density((bars.x[i] + bars.x[i + 1]) / 2), 0.3);
  assert.match(figure.description, /dnorm\(2\.169, 0\.2212\).*Distance: 0\.0[01]/);

  await lab.patch(regression);
  await lab.plotted("exact");
  assert.match(await lab.text('[data-panel="exact"]'), /no exact posterior.*3 parameters/);
});

test("walk: a normal's contours, and a restart by click and by keyboard", async () => {
  const settings = { sampler: "metropolis", proposalSd: 0.5, chains: 1, draws: 2000 };
  const { page, lab } = await open(stateOf("u ~ dnorm(1, 2)\nv ~ dnorm(-3, 0.5)", { settings }), [
    "walk",
  ]);
  const [figure] = await lab.plotted("walk");
  const contour = seriesOf(figure, "95% contour");
  for (const [i, u] of contour.x.entries()) {
    assertNear(
      Math.hypot((u - 1) / 2, (contour.y[i] + 3) / 0.5),
      Math.sqrt(-2 * Math.log(0.05)),
      0.03,
    );
  }

  const at = await lab.locate("walk", 4, -2);
  await page.mouse.click(at.x, at.y);
  const { start } = (await lab.settled()).reports[0];
  assertNear(start[0], 4, 0.05);
  assertNear(start[1], -2, 0.03);

  await (await lab.inside('[data-control="start.x"] input')).click({ count: 3 });
  await page.keyboard.type("-2.5\n");
  await lab.settled();
  const {
    x: [u],
    y: [v],
  } = seriesOf((await lab.plotted("walk"))[0], "start");
  assert.deepEqual([u, v], [-2.5, start[1]]);

  await lab.element.evaluate(
    (node) =>
      new Promise((resolve) => {
        node.addEventListener("step", resolve, { once: true });
        node.seek(7);
      }),
  );
  assert.equal(seriesOf((await lab.plotted("walk"))[0], "draws (burn-in)").x.length, 7);
  assert.deepEqual(page.errors, []);
});

test("compare: one target, the same axes and cost, and the timid side's warning", async () => {
  const settings = {
    sampler: "metropolis",
    proposalSd: 0.005,
    chains: 2,
    warmup: 200,
    draws: 2000,
  };
  const state = stateOf("u ~ dnorm(0, 1)\nv ~ dnorm(0, 1)", {
    settings,
    compare: { settings: { sampler: "nuts" } },
  });
  const { lab } = await open(state, ["compare"], {
    options: { compare: { labels: ["Timid", "Bold"] } },
  });
  const { compare } = await lab.set("equalCost", true);
  const [left, right] = await lab.plotted("compare");
  assert.deepEqual([left.x.range, left.y.range], [right.x.range, right.y.range]);
  assert.deepEqual(seriesOf(left, "50% contour"), seriesOf(right, "50% contour"));

  const table = await tableOf(lab, "compare");
  const numbers = (column) =>
    [table.Timid, table.Bold].map((cells) =>
      Number(cells[table.run.indexOf(column)].replaceAll(",", "")),
    );
  const cost = sum(compare.reports.map(({ evaluations }) => evaluations));
  for (const evaluations of numbers("evaluations")) assertNear(evaluations / cost, 1, 0.02);
  const efficiency = (1000 * Math.min(compare.summary.u.essBulk, compare.summary.v.essBulk)) / cost;
  assertNear(numbers("ESS per 1,000 evaluations")[1] / efficiency, 1, 0.01);
  const warnings = await lab.text('[data-panel="compare"] .panel-body');
  assert.match(warnings, /Timid\. Not converged/);
  assert.match(warnings, /Bold\. No warnings/);
  assert.match(warnings, /Bold wins: the other run has warnings/);
});

test("trajectory: the doublings appear in turn, and the U-turn only at the end", async () => {
  const settings = { sampler: "nuts", stepSize: 0.2, chains: 1, warmup: 0, draws: 100 };
  const state = stateOf("u ~ dnorm(0, 2)\nv ~ dnorm(0, 1)", { settings });
  const { page, lab } = await open(state, ["trajectory"]);
  const drawn = async () => {
    const [{ series }] = await lab.plotted("trajectory");
    return series
      .filter(({ kind }) => kind === "line")
      .map(({ label, x }) => [label, x.length - 1]);
  };
  const whole = await drawn();
  assert.deepEqual(whole.slice(0, 4).flat(), [
    "U-turn",
    1,
    "doubling 1",
    1,
    "doubling 2",
    2,
    "doubling 3",
    4,
  ]);
  await lab.set("leap", 2);
  assert.deepEqual((await drawn()).flat(), ["doubling 1", 1, "doubling 2", 1]);
  assert.deepEqual(await accessibilityViolations(page), []);
  assert.deepEqual(page.errors, []);
});

test("likelihood, maximum likelihood and underflow on the regression", async () => {
  const options = { likelihood: { others: "truth", ranges: { a: [3, 7] } } };
  const { lab } = await open(regression, ["likelihood", "maximum-likelihood", "underflow"], {
    options,
  });
  const rowsAt = (a) => x.map((each, i) => logNormal(y[i], a * each, 10));
  const [
    {
      series: [curve],
      x: axis,
    },
  ] = await lab.plotted("likelihood");
  assert.deepEqual(axis.range, [3, 7]);
  for (const [i, a] of curve.x.entries()) assertNear(curve.y[i], sum(rowsAt(a)), 1e-8);

  const table = await tableOf(lab, "maximum-likelihood");
  assert.deepEqual(table.a.slice(1, 3), ["4.8057 ± 0.1881", "4.8057 ± 0.1944"]);
  assert.equal(table.b[2], "−0.318 ± 1.739");
  assert.deepEqual(table["residual sd of y"].slice(1, 3), ["9.365", "9.683"]);

  const rows = rowsAt(5);
  let [n, product] = [0, 1];
  while (product > 0) product *= Math.exp(rows[n++ % 31]);
  const sums = seriesOf((await lab.plotted("underflow"))[0], "sum of the logs");
  assertNear(sums.y[sums.x.indexOf(62)], 2 * sum(rows), 1e-8);
  assert.deepEqual((await tableOf(lab, "underflow"))[n].slice(0, 2), ["0", "−∞"]);
});

test("fit: the band is the t interval, over the chosen range, with the true line", async () => {
  const model =
    "y ~ dnorm(a * x + b, sigma)\na ~ dflat()\nb ~ dflat()\nsigma ~ dflat(0)\ntarget += -log(sigma)";
  const { lab } = await open({ ...regression, model }, ["fit"], {
    options: { fit: { curves: 5, ranges: { x: [-20, 30] } } },
  });
  const [figure] = await lab.plotted("fit");
  const [band, truth] = [seriesOf(figure, "95% band"), seriesOf(figure, "truth")];
  assert.deepEqual([band.x[0], band.x.at(-1)], [-20, 30]);
  for (const [i, at] of band.x.entries()) {
    // 2.045 is the 97.5% point of t on 29 degrees of freedom.
    const [centre, error] = [4.8057 * at - 0.3183, Math.hypot(0.1944 * at, 1.7391)];
    assertNear(band.y[i], centre - 2.045 * error, 0.35 * error);
    assertNear(band.upper[i], centre + 2.045 * error, 0.35 * error);
    assertNear(truth.y[i], 5 * at, 1e-9);
  }
  assert.equal(seriesOf(figure, "sampled").y.filter((value) => value === null).length + 1, 5);
});

test("fit: the posterior follows points that are dragged, added and removed", async () => {
  const { page, lab } = await open(regression, ["fit"]);
  const expectFollowed = async () => {
    const { summary, state } = await lab.settled();
    assertNear(summary.a.mean, lineThrough(state.data)[0], 0.1 * summary.a.sd);
    assert.deepEqual(seriesOf((await lab.plotted("fit"))[0], "data").y, state.data.y);
    return state.data;
  };

  const [from, to] = [await lab.locate("fit", x[30], y[30]), await lab.locate("fit", 14, -60)];
  await page.mouse.move(from.x, from.y);
  await page.mouse.down();
  await page.mouse.move(to.x, to.y, { steps: 4 });
  await page.mouse.up();
  const dragged = await expectFollowed();
  assertNear(dragged.y[30], -60, 1);
  assert.deepEqual(dragged.y.slice(0, 30), y.slice(0, 30));

  const gap = await lab.locate("fit", -12, 50);
  await page.mouse.click(gap.x, gap.y);
  const added = await expectFollowed();
  assert.equal(added.x.length, 32);
  assertNear(added.x[31], -12, 0.1);

  await lab.set("point", 3);
  await lab.set("point.y", 25);
  assert.equal((await expectFollowed()).y[2], 25);
  await (await lab.inside('button[data-control="remove"]')).focus();
  await page.keyboard.press("Enter");
  assert.deepEqual(
    (await expectFollowed()).x,
    added.x.filter((_, row) => row !== 2),
  );

  const [touched, lifted] = [await lab.locate("fit", x[0], y[0]), await lab.locate("fit", -15, 0)];
  await page.touchscreen.touchStart(touched.x, touched.y);
  await page.touchscreen.touchMove(lifted.x, lifted.y);
  await page.touchscreen.touchEnd();
  assertNear((await expectFollowed()).y[0], 0, 1);
  assert.deepEqual(page.errors, []);
});

test("simulate: new data follow the chosen truth and n, and the truth is drawn", async () => {
  const { lab } = await open({ ...regression, truth: undefined }, ["simulate", "fit"]);
  const set = async (name, value) => {
    const changed = lab.element.evaluate(
      (node) =>
        new Promise((done) => node.addEventListener("statechange", () => done(), { once: true })),
    );
    await lab.set(name, value);
    await changed;
    return lab.settled();
  };
  await set("truth.a", -2);
  await set("truth.sigma", 3);
  await set("n", 4);
  const { state, summary } = await set("n", 2000);
  assert.deepEqual([state.data.y.length, new Set(state.data.x).size], [2000, 31]);
  assertNear(lineThrough(state.data)[0], -2, 0.03);
  assertNear(summary.sigma.mean, 3, 0.2);
  const truth = seriesOf((await lab.plotted("fit"))[0], "truth");
  assertNear(truth.y[0], -2 * truth.x[0] + state.truth.b, 1e-9);
});

test("predictive: the mean of new data has the spread that theory gives", async () => {
  const options = { predictive: { statistic: "mean" } };
  const { lab } = await open(referenceState("normal-mean"), ["predictive"], { options });
  const expectMoments = async (mean, sd) => {
    const { x: edges, y: heights } = (await lab.plotted("predictive"))[1].series[0];
    const average = (of) =>
      sum(
        heights.map(
          (height, i) => height * (edges[i + 1] - edges[i]) * of((edges[i] + edges[i + 1]) / 2),
        ),
      );
    assertNear(
      average((at) => at),
      mean,
      0.2 * sd,
    );
    assertNear(Math.sqrt(average((at) => (at - mean) ** 2)), sd, 0.15 * sd);
  };
  await expectMoments(2.16947, Math.sqrt(0.221163 ** 2 + 1 / 20));
  await lab.set("source", "prior");
  await expectMoments(1, Math.sqrt(1.5 ** 2 + 1 / 20));
});

test("every figure has labelled axes, a text alternative and a PNG button", async () => {
  const drawn = ["exact", "walk", "compare", "likelihood", "fit", "predictive", "underflow"];
  const state = {
    ...regression,
    settings: { draws: 1000 },
    compare: { settings: { sampler: "slice" } },
  };
  const { page, lab } = await open(state, [...drawn, "maximum-likelihood", "simulate"]);
  for (const name of drawn) {
    const figures = await lab.plotted(name);
    assert.ok(figures.length > 0, name);
    for (const figure of figures) {
      assert.ok(figure.x.label && figure.y.label && figure.description.length > 40, name);
      assert.doesNotMatch(figure.description, /undefined|NaN|n\/a/);
    }
    await lab.inside(`[data-panel="${name}"] button.png:not([hidden])`);
  }
  assert.deepEqual(await accessibilityViolations(page), []);
  assert.deepEqual(page.errors, []);
});

test("the outlier lab keeps its true line, its ghost and its axes while a point is held", async () => {
  const page = await browser.visit("/traps.html");
  const lab = await findLab(page, "#lab-outlier");
  await lab.settled();
  const [before] = await lab.plotted("fit");
  const [from, to] = [await lab.locate("fit", x[30], y[30]), await lab.locate("fit", 15, -90)];
  await page.mouse.move(from.x, from.y);
  await page.mouse.down();
  await page.mouse.move(to.x, to.y, { steps: 4 });
  assert.ok((await lab.settled()).summary.a.mean < 4.2);
  const [held] = await lab.plotted("fit");
  await page.mouse.up();
  for (const label of ["truth", "Before"]) {
    assert.ok(seriesOf(held, label).y.length > 10);
    assert.deepEqual(seriesOf(held, label).y, seriesOf(before, label).y);
  }
  assert.deepEqual([held.x.range, held.y.range], [before.x.range, before.y.range]);
});

test("Pin keeps a result in every panel that draws one, and Unpin takes it away", async () => {
  const panels = [
    "posterior",
    "marginals",
    "exact",
    "fit",
    "intervals",
    "trace",
    "pairs",
    "adaptation",
  ];
  const { page, lab } = await open(regression, panels);
  const drawing = async () => {
    const found = [];
    for (const name of panels) {
      if ((await lab.plotted(name)).some((figure) => seriesOf(figure, "Pinned"))) found.push(name);
    }
    return found;
  };
  const { summary } = await lab.press("pin");
  assert.deepEqual((await lab.patch({ rows: 9 })).ghost.summary, summary);
  assert.deepEqual(await drawing(), panels);
  assert.match(await lab.text(".remarks"), /In grey, “Pinned”: Accepted 100%, ESS \d/);
  assert.equal(await lab.text("[data-control=pin]"), "Unpin");
  assert.deepEqual(await accessibilityViolations(page), []);
  await lab.press("pin");
  assert.deepEqual(await drawing(), []);
  const pin = await page.$("mcmc-lab >>> [data-control=pin]");
  assert.ok(await pin.isVisible());
  await lab.patch({ view: { panels: ["summary"] } });
  assert.ok(await pin.isHidden(), "Pin is offered where nothing would be drawn");
  assert.deepEqual(page.errors, []);
});

test("traffic: a bin follows a drag, and the lab's own short chain raises no warning", async () => {
  const settings = { sampler: "metropolis", chains: 1, proposalSd: 2, warmup: 0, draws: 10 };
  const options = { traffic: { range: [-4, 4], bins: [0, 1.5] } };
  const state = stateOf("x ~ dnorm(0, 1)", { settings });
  const { page, lab } = await open(state, ["traffic"], { options });
  const [from, to] = [await lab.locate("traffic", 1.5, 0), await lab.locate("traffic", -2, 0)];
  await page.mouse.move(from.x, from.y - 2);
  await page.mouse.down();
  await page.mouse.move(to.x, to.y - 2, { steps: 5 });
  await page.mouse.up();
  const { warnings } = await lab.settled();
  assertNear(seriesOf((await lab.plotted("traffic"))[0], "B").x[0], -2, 0.05);
  assert.ok(warnings.length > 0);
  assert.equal(await lab.text("ul.warnings"), "");
  await lab.patch({ settings: { accept: "all" } });
  assert.match(await lab.text("ul.warnings"), /mistake/);
  assert.deepEqual(await accessibilityViolations(page), []);
});
