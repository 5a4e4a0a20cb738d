/** What the chain panels plot in Chromium, on targets whose answers are known. */
import assert from "node:assert/strict";
import { test } from "node:test";
import { useBrowser } from "../support/browser.js";
import { accessibilityViolations, findLab, labMarkup } from "../support/lab.js";

const browser = useBrowser();

/** `a` and `b` are standard normal with correlation 0.8; `s` is exponential, and independent. */
const HEALTHY = {
  model: "a ~ dnorm(0, 1)\nb ~ dnorm(0.8 * a, 0.6)\ns ~ dexp(1)",
  settings: { sampler: "metropolis", proposalSd: 1, chains: 3, warmup: 500, draws: 30_000 },
};

/** Each chain stays in the mode that it starts in. */
const TWO_MODES = {
  model: "a ~ dflat()\nb ~ dnorm(0, 1)\ntarget += log_sum_exp(-(a - 9)^2 / 2, -(a + 9)^2 / 2)",
  settings: { sampler: "metropolis", proposalSd: 1.5, draws: 10_000, init: [{ a: -9 }, { a: 9 }] },
};

const PANELS =
  "marginals pairs autocorrelation ranks gelman-rubin running-quantiles adaptation coda";

async function open(run, panels) {
  const page = await browser.show(labMarkup({ ...run, panels }));
  const lab = await findLab(page);
  return { page, lab, result: await lab.settled() };
}

function assertNear(actual, expected, tolerance) {
  assert.ok(Math.abs(actual - expected) <= tolerance, `${actual}, expected ${expected}`);
}

const named = (figure, label) => figure.series.filter((series) => series.label === label);
const heightAt = ({ x, y }, at) => y[x.findIndex((value) => value >= at)];
const lastNumber = (text) => Number(text.split(" ").at(-1).replace("−", "-").replaceAll(",", ""));

async function tableOf(lab) {
  await lab.plotted("coda");
  const table = await lab.inside('[data-panel="coda"] table');
  const [head, ...rows] = await table.evaluate((node) =>
    [...node.rows].map((row) => [...row.cells].map((cell) => cell.textContent)),
  );
  return rows.map((row) => Object.fromEntries(row.map((cell, i) => [head[i], cell])));
}

test("marginals follow the true densities, bound and all, and mark the truth", async () => {
  const { lab } = await open(HEALTHY, "marginals");
  await lab.patch({ truth: { a: 7 } });
  const [a, b, s] = await lab.plotted("marginals");
  assertNear(heightAt(named(a, "All draws")[0], 0), 0.399, 0.03);
  assertNear(heightAt(named(b, "Chain 3")[0], 1), 0.242, 0.04);
  const [bounded] = named(s, "All draws");
  assert.equal(bounded.x[0], 0);
  assertNear(bounded.y[0], 1, 0.12);
  assert.deepEqual([a.rules.map(({ at }) => at), b.rules], [[7], []]);
  assert.ok(a.x.range[1] > 7);

  await lab.set("show", "s");
  assert.deepEqual(
    (await lab.plotted("marginals")).map(({ x }) => x.label),
    ["s"],
  );
});

test("pairs enlarge the most correlated pair, and then the one that is clicked", async () => {
  const { page, lab } = await open(HEALTHY, "pairs");
  const [matrix, scatter] = await lab.plotted("pairs");
  assert.deepEqual(matrix.x.categories, ["a", "b", "s"]);
  assert.deepEqual([scatter.x.label, scatter.y.label], ["a", "b"]);
  assertNear(lastNumber(scatter.title), (6 / Math.PI) * Math.asin(0.8 / 2), 0.03);
  const [{ x, y }] = scatter.series;
  assertNear(x.reduce((sum, value, i) => sum + value * y[i], 0) / x.length, 0.8, 0.15);

  const cell = await lab.locate("pairs", 1, 0);
  await page.mouse.click(cell.x, cell.y);
  await lab.settled();
  const [, chosen] = await lab.plotted("pairs");
  assert.deepEqual([chosen.x.label, chosen.y.label], ["b", "s"]);
  assertNear(lastNumber(chosen.title), 0, 0.06);
});

test("fifteen parameters share one matrix, which an enlarged pair replaces", async () => {
  const { lab } = await open({ model: "b[1:14] ~ dnorm(0, 1)\nc ~ dnorm(-3 * b[9], 1)" }, "pairs");
  const [matrix, ...others] = await lab.plotted("pairs");
  assert.deepEqual([matrix.series.length, others], [15, []]);
  assert.match(matrix.description, /correlations: b\[9\] and c, −0\.9\d/);
  await lab.press("pair");
  assert.deepEqual(
    (await lab.plotted("pairs")).map(({ y }) => y.label),
    ["c"],
  );
});

test("extra thinning stretches the lags, and adds no effective draws", async () => {
  const { lab, result } = await open(HEALTHY, "autocorrelation");
  const [before] = await lab.plotted("autocorrelation");
  assert.equal(before.series[0].y[0], 1);
  assert.ok(before.series[0].y[1] > 0.85);
  assertNear(lastNumber(before.title), result.summary.a.essBulk, 0.5);

  await lab.set("autocorrelation.thin", 20);
  const [after] = await lab.plotted("autocorrelation");
  assert.match(after.x.label, /20 iterations/);
  assertNear(after.series[0].y[1], before.series[0].y[20], 0.08);
  assert.ok(lastNumber(after.title) < 1.1 * lastNumber(before.title));
  assert.match(await lab.text('[data-panel="autocorrelation"]'), /leaves 4,500 of 90,000/);
});

test("ranks and Gelman-Rubin tell separated chains from mixed ones", async () => {
  const { lab } = await open(TWO_MODES, "ranks gelman-rubin coda");
  const [apart, mixed] = await lab.plotted("ranks");
  for (const [i, share] of apart.series[0].y.entries()) assertNear(share, i < 20 ? 10 : 0, 0.2);
  for (const share of mixed.series[0].y) assertNear(share, 5, 1.5);

  const figures = await lab.plotted("gelman-rubin");
  const [a, b, together] = figures.map((figure) => named(figure, "Shrink factor")[0]);
  assert.ok(a.y.every((factor) => factor > 10) && together.y.at(-1) > 10);
  assertNear(b.y.at(-1), 1, 0.01);
  assert.equal(a.x.at(-1), 11_000);
  const upper = figures[0].series[0].upper.at(-1);
  const [row] = await tableOf(lab);
  assertNear(Number(row["Gelman-Rubin"]), a.y.at(-1), 0.5);
  assertNear(Number(row["upper limit"]), upper, 0.5);

  await lab
    .patch({ settings: { init: { a: 9 } } })
    .then(() => lab.patch({ settings: { chains: 1 } }));
  assert.deepEqual(await lab.plotted("gelman-rubin"), []);
  assert.match(await lab.text('[data-panel="gelman-rubin"]'), /at least two/);
  const [{ series }] = await lab.plotted("ranks");
  assert.deepEqual(
    series.map(({ label }) => label),
    ["First half", "Second half"],
  );
});

test("running quantiles and the table end at an exponential's own figures", async () => {
  const { lab, result } = await open(HEALTHY, "running-quantiles coda");
  const [, , figure] = await lab.plotted("running-quantiles");
  const [low, middle, high] = named(figure, "Chain 2");
  assert.equal(middle.x.at(-1), 30_500);
  assertNear(low.y.at(-1), -Math.log(0.975), 0.012);
  assertNear(middle.y.at(-1), Math.LN2, 0.1);
  assertNear(high.y.at(-1), -Math.log(0.025), 0.7);

  const [, , row] = await tableOf(lab);
  assertNear(Number(row["naive SE"]), 1 / 300, 0.0003);
  assertNear(Number(row["time-series SE"]) / result.summary.s.mcse, 1, 0.2);
  const [from, to] = row["95% HPD"].split(" to ").map((end) => Number(end.replace("−", "-")));
  assert.ok(from > 0 && from < 0.001, `the interval starts at ${from}`);
  assertNear(to, -Math.log(0.05), 0.3);
});

test("the scale is tuned towards the target during warm-up, and then holds", async () => {
  const tuning = { proposalCov: [[1]], proposalScale: 400, adapt: "robbins-monro" };
  const settings = { sampler: "metropolis", ...tuning, targetAcceptance: 0.5, warmup: 2000 };
  const { lab } = await open({ model: "x ~ dnorm(0, 1)", settings }, "adaptation");
  const [scales, rates] = await lab.plotted("adaptation");
  const [scale] = scales.series;
  // On a standard normal, a proposal sd of 2 is accepted half of the time.
  assertNear(Math.sqrt(scale.y.at(-1)), 2, 0.5);
  assert.ok(scale.y[0] > 20);
  assert.equal(heightAt(scale, 2001), scale.y.at(-1));
  assert.deepEqual(
    rates.rules.map(({ at, to }) => to ?? at),
    [2000, 0.5],
  );
  assertNear(rates.series[0].y.at(-1), 0.5, 0.08);
});

test("stuck and very short runs, with damaged options, break no panel", async () => {
  const { page, lab } = await open(HEALTHY, PANELS);
  const damaged = { parameters: 7, show: {}, x: [], lags: "many", thin: -1, probability: 9 };
  const options = Object.fromEntries(PANELS.split(" ").map((name) => [name, damaged]));
  for (const draws of [1, 500]) {
    await lab.patch({ settings: { proposalSd: 1e9, draws }, view: { options } });
    for (const name of PANELS.split(" ")) {
      for (const { title, description } of await lab.plotted(name)) {
        assert.doesNotMatch(`${title ?? ""} ${description}`, /NaN|undefined|Infinity/);
      }
    }
  }
  const [row] = await tableOf(lab);
  assert.equal(row["time-series SE"], "n/a");
  assert.match((await lab.plotted("autocorrelation"))[0].title, /never moves/);
  assert.deepEqual(page.errors, []);
  assert.deepEqual(await accessibilityViolations(page), []);
});
