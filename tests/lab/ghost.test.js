/** A ghost is the run that was pinned, whatever the lab goes on to do. */
import assert from "node:assert/strict";
import { test } from "node:test";
import { parseFragment, toFragment, unpack } from "../../web/formats/link.ts";
import { LabRunner } from "../../web/lab/running/run-lab.ts";
import { checkState } from "../../web/state/check-state.ts";
import { applyPatch, patchBetween, pinned } from "../../web/state/state.ts";
import { assertNear, computed, logNormal, referenceState, stateOf } from "../plots/support.js";
import { runLab } from "../support/run-lab.js";

const first = stateOf("y ~ dnorm(mu, 1)\nmu ~ dflat()", {
  data: { y: [1, 2, 3, 6] },
  settings: { draws: 5000 },
});
const withPin = (state) => applyPatch(state, { ghost: pinned(state) });
const moved = applyPatch(withPin(first), { data: { y: [21, 22] } });

test("a pin keeps its model, data, rows and settings through changes to each", async () => {
  const runner = new LabRunner();
  const run = async (state) => (await runner.run(state, { panels: [] })).result;
  const { summary } = await run(first);
  let state = withPin(first);
  for (const patch of [
    { rows: 2 },
    { settings: { seed: 7, thin: 2 } },
    { model: "y ~ dnorm(m, 3)\nm ~ dflat()" },
    { data: { y: [8, 9] } },
  ]) {
    state = applyPatch(state, patch);
    const result = await run(state);
    assert.deepEqual(result.ghost.summary, summary);
    assert.notDeepEqual(result.summary, summary);
  }
  const again = await run(withPin(state));
  assert.deepEqual(again.ghost.summary, again.summary);
  assert.equal((await run(applyPatch(state, { ghost: null }))).ghost, undefined);
  await runner.release();
});

test("what a ghost leaves out follows the lab", async () => {
  const runner = new LabRunner();
  const ghost = { label: "Slice", settings: { sampler: "slice", draws: 5000 } };
  for (const [patch, mean] of [
    [{}, 3],
    [{ rows: 2 }, 1.5],
    [{ data: { y: [9, 9, 9, 9] } }, 9],
  ]) {
    const { result } = await runner.run(applyPatch(first, { ...patch, ghost }), { panels: [] });
    assert.equal(result.ghost.sampler, "slice");
    assertNear(result.ghost.summary.mu.mean, mean, 4 * result.ghost.summary.mu.mcse);
  }
  await runner.release();
});

test("a ghost survives a link, is replaced whole, and has its shape checked", async () => {
  assert.deepEqual(await unpack(parseFragment(await toFragment(moved))), moved);
  const other = applyPatch(moved, { ghost: { label: "Pinned", rows: 1 } });
  assert.deepEqual(other.ghost, { label: "Pinned", rows: 1 });
  assert.deepEqual(applyPatch(moved, patchBetween(moved, other)), other);
  assert.throws(() => checkState({ ...first, ghost: {} }), /`ghost.label` must be text/);
  assert.throws(() => checkState({ ...first, ghost: { label: "", data: 3 } }), /`ghost.data`/);
});

test("a ghost that can't be run is reported, and the lab's own run stands", async () => {
  for (const fault of [
    { model: "y ~ dnorm(" },
    { settings: { draws: -1 } },
    { data: {}, rows: 3, model: "z ~ dnorm(q, 1)" },
  ]) {
    const { result } = await runLab({ ...first, ghost: { label: "Old", ...fault } });
    assert.match(result.ghost.error, /\w/);
    assertNear(result.summary.mu.mean, 3, 0.05);
  }
});

test("densities show the pinned posterior, on an axis that holds both", async () => {
  const { marginals } = await computed("marginals", moved);
  for (const { ghost, range } of [await computed("posterior", moved), marginals[0]]) {
    assert.ok(range[0] < 2 && range[1] > 23, `${range}`);
    for (const [i, x] of ghost.x.entries()) {
      assertNear(ghost.y[i], Math.exp(logNormal(x, 3, 0.5)), 0.06);
    }
  }
  const renamed = applyPatch(moved, { model: "y ~ dnorm(m, 1)\nm ~ dflat()" });
  assert.equal((await computed("posterior", renamed)).ghost, undefined);
});

test("the fit keeps the pinned line, and its axis, while rows are taken away", async () => {
  const whole = referenceState("regression");
  const before = await computed("fit", whole);
  const { fits, range, grid } = await computed("fit", applyPatch(withPin(whole), { rows: 4 }));
  assert.deepEqual(range, before.range);
  assert.deepEqual(fits[0].ghost.median, before.fits[0].median);
  // Least squares gives 4.8057 x − 0.3183.
  assertNear(fits[0].ghost.median[0], 4.8057 * grid[0] - 0.3183, 0.6);
});
