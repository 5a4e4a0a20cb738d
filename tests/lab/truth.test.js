/** True values stay for as long as they describe the likelihood. */
import assert from "node:assert/strict";
import { test } from "node:test";
import { applyPatch } from "../../web/state/state.ts";
import { useBrowser } from "../support/browser.js";
import { findLab } from "../support/lab.js";

const START = {
  model: `y ~ dnorm(mu, sigma)
mu <- a[g] + b * (x - centre)
centre <- 0
spread <- 10
a[g] ~ dnorm(0, spread)
b ~ dnorm(0, 5)
sigma ~ dexp(1)
twice <- 2 * b`,
  data: { y: [1, 2, 4], x: [1, 2, 3], g: [1, 1, 2] },
  truth: { "a[1]": 0, "a[2]": 1, b: 1, sigma: 2, twice: 2 },
  settings: {},
  view: {},
};
const edit = (from, to) => ({ model: START.model.replace(from, to) });
const cells = (columns) => ({ data: { ...START.data, ...columns } });

const HARMLESS = {
  "a prior's number": edit("dnorm(0, 5)", "dnorm(-3, 0.1)"),
  "a prior's family": edit("dexp(1)", "dcauchy(0, 1) T(0, )"),
  "a constant of a prior": edit("<- 10", "<- 1"),
  "a hyperprior": edit("spread <- 10", "spread ~ dexp(1)"),
  "a prior added to the target": edit("twice", "target += -b^2\ntwice"),
  "a prior on another scale": edit("sigma ~ dexp(1)", "sigma <- exp(s); s ~ dnorm(0, 1)"),
  "spacing and comments": edit("mu <- a[g] + b", "# y ~ dexp(b)\nmu=a[ g ]+ # slope\n  b"),
  "a number's spelling": edit("centre <- 0", "centre <- 0.0"),
  "the order, in an alist": { model: `alist(\n${START.model.split("\n").reverse().join(",\n")})` },
  "rows and settings": { rows: 2, settings: { seed: 4 } },
  "a cell, as by dragging a point": cells({ y: [1, 2, 40] }),
};
const FATAL = {
  "the likelihood's family": edit("dnorm(mu", "dcauchy(mu"),
  "the response": edit("y ~", "log(y) ~"),
  "a definition": edit("b * (x - centre)", "b * log(x)"),
  "a constant of the likelihood": edit("centre <- 0", "centre <- 2"),
  "a second likelihood": edit("twice", "target += -(x - b)^2\ntwice"),
};

for (const [name, patch] of Object.entries(HARMLESS)) {
  test(`they outlast a change of ${name}`, () => {
    assert.deepEqual(applyPatch(START, patch).truth, START.truth);
  });
}

for (const [name, patch] of Object.entries(FATAL)) {
  test(`they go with a change of ${name}, and return when it is taken back`, () => {
    const changed = applyPatch(applyPatch(START, patch), { settings: { seed: 2 } });
    assert.equal(changed.truth, undefined);
    const { model, data } = structuredClone(START);
    assert.deepEqual(applyPatch(changed, { model, data }).truth, START.truth);
  });
}

test("a redefined quantity loses its own, and a patch may give new ones", () => {
  const { twice: _, ...rest } = START.truth;
  assert.deepEqual(applyPatch(START, edit("2 * b", "3 * b")).truth, rest);
  assert.equal(applyPatch(START, { ...cells({ y: [5, 6, 7] }), truth: { b: 9 } }).truth.b, 9);
});

test("a response that matches its column in all but letter case is still the likelihood", () => {
  const start = { ...START, data: { Y: [1, 2, 4], x: [1, 2, 3], g: [1, 1, 2] } };
  assert.equal(applyPatch(start, edit("dnorm(mu", "dcauchy(mu")).truth, undefined);
});

const session = useBrowser();

test("on a page, the dashed line follows suit", async () => {
  const lab = await findLab(await session.show('<mcmc-lab lesson="regression"></mcmc-lab>'));
  const dashed = async () => (await lab.plotted("posterior"))[0].rules.map(({ at }) => at);
  await lab.set("a.sd", 3);
  assert.deepEqual(await dashed(), [5]);
  const model = (await lab.state()).model.replace("a * x + b", "a + b * x");
  await lab.patch({ model });
  assert.deepEqual(await dashed(), []);
  await lab.press("undo");
  assert.deepEqual(await dashed(), [5]);
  await lab.element.evaluate((node, text) => {
    node.state = { ...node.state, model: text };
  }, model);
  assert.deepEqual(await dashed(), []);
});
