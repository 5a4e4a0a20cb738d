/** What the tests of the model panels share: data, states and a little independent arithmetic. */
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { runLab } from "../support/run-lab.js";

const read = (path) => readFileSync(new URL(`../reference/${path}`, import.meta.url), "utf8");

/** The state of a lab on one of the reference models. */
export function referenceState(name, more = {}) {
  const { model, data } = JSON.parse(read("posteriors.json")).find((each) => each.name === name);
  const [head, ...rows] = read(`data/${data}`)
    .trim()
    .split(/\r?\n/)
    .map((line) => line.split(","));
  const cell = (text) => (Number.isNaN(Number(text)) ? text : Number(text));
  const columns = head.map((column, i) => [column, rows.map((row) => cell(row[i]))]);
  return stateOf(model, { data: Object.fromEntries(columns), ...more });
}

export function stateOf(model, more = {}) {
  return { model, data: {}, settings: {}, view: {}, ...more };
}

/** What a panel computes. Rejects with its message if it has nothing to show. */
export async function computed(name, state, options = {}, playhead = undefined) {
  const view = { ...state.view, options: { [name]: options } };
  const { panels } = await runLab({ ...state, view }, { panels: [name], playhead });
  if ("error" in panels[name]) throw new Error(panels[name].error);
  return panels[name].data;
}

export function assertNear(actual, expected, tolerance, what = "value") {
  const message = `${what} is ${actual}, not ${expected} ± ${tolerance}`;
  assert.ok(typeof actual === "number" && Math.abs(actual - expected) <= tolerance, message);
}

export const sum = (values) => values.reduce((total, value) => total + value, 0);

export const logNormal = (x, mean, sd) =>
  -0.5 * ((x - mean) / sd) ** 2 - Math.log(sd * Math.sqrt(2 * Math.PI));
