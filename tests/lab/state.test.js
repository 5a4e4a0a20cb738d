import assert from "node:assert/strict";
import { test } from "node:test";
import { ModelText } from "../../web/lab/controls/model-text.ts";
import { checkState } from "../../web/state/check-state.ts";
import { applyPatch, EMPTY_STATE, toLabData } from "../../web/state/state.ts";
import { Store } from "../../web/state/store.ts";

const START = {
  ...EMPTY_STATE,
  data: { x: [1], y: [2] },
  settings: { proposalSd: { a: 1, b: 2 }, logScale: ["a"], seed: 3 },
};

test("a patch merges objects, replaces lists and data, and removes with null", () => {
  const before = structuredClone(START);
  const settings = { proposalSd: { a: 5 }, logScale: ["b"], seed: null };
  const next = applyPatch(START, { settings, data: { z: [null] } });
  assert.deepEqual(next.settings, { proposalSd: { a: 5, b: 2 }, logScale: ["b"] });
  assert.deepEqual(next.data, { z: [null] });
  assert.deepEqual(START, before);
  assert.equal(applyPatch(START, { model: "x" }).data, START.data);
});

test("a patch can't reach a prototype", () => {
  const next = applyPatch(START, JSON.parse('{"truth": {"__proto__": {"polluted": 1}}}'));
  assert.equal(next.truth.polluted, undefined);
  assert.equal({}.polluted, undefined);
});

test("a table becomes plain JSON, with null for what is missing", () => {
  const columns = { x: Float64Array.of(1, Number.NaN), group: ["a", ""], n: 2 };
  assert.deepEqual(toLabData(columns), { x: [1, null], group: ["a", null], n: 2 });
});

test("a gesture is undone as one, and so is a reset", () => {
  const store = new Store(START);
  for (const rows of [1, 2, 3]) store.patch({ rows }, "drag");
  store.endGesture();
  store.patch({ rows: 4 }, "drag");
  store.reset();
  const history = [];
  while (store.canUndo) {
    store.undo();
    history.push(store.state.rows);
  }
  assert.deepEqual(history, [4, 3, undefined]);
});

test("a state of the wrong shape is refused by its field's name", () => {
  assert.equal(checkState(START), START);
  assert.throws(() => checkState({ ...START, rows: 1.5 }), /`rows` must be a whole number/);
  assert.throws(() => checkState({ ...START, data: { x: [{}] } }), /`data` must be/);
  assert.throws(() => checkState({ ...START, view: { panel: [] } }), /no `view.panel`/);
});

test("edits of the model text keep their places as its numbers change length", () => {
  const model = new ModelText("a ~ dnorm(1, 2); b <- x<3");
  model.replace({ start: 10, end: 11 }, "-10.25");
  model.replace({ start: 13, end: 14 }, "0.5");
  model.replace({ start: 24, end: 25 }, "-1");
  assert.equal(model.text, "a ~ dnorm(-10.25, 0.5); b <- x< -1");
  model.replace({ start: 4, end: 15 }, "dflat()");
  assert.equal(model.text, "a ~ dflat(); b <- x< -1");
});
