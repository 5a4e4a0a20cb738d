/** Every exercise: unsolved at the start, solved by its model answer, and not by a wrong one. */
import assert from "node:assert/strict";
import { after, describe, test } from "node:test";
import { withModel } from "../../web/engine/local-model.ts";
import { markGoal } from "../../web/exercises/mark-goal.ts";
import { markCalculation, markPrediction, startOf } from "../../web/exercises/marking.ts";
import {
  edited,
  failures,
  forgetRuns,
  lessons,
  measure,
  OTHER_SEEDS,
  seeded,
  stateOf,
} from "./runs.js";

/** Marking a goal runs it under five seeds: the lab's, and four of its own. */
async function checkGoal(goal, initial, phrases, { right, wrong }) {
  const start = startOf(goal, initial);
  const mark = (state) => markGoal(goal, initial, state);
  assert.equal((await mark(initial)).solved, false, "It is solved when the page opens.");
  if (goal.setup) assert.equal((await mark(start)).solved, false, "It is solved once set up.");
  for (const state of phrases) {
    assert.equal((await mark(state)).solved, false, "A phrase of the prose solves it.");
  }

  for (const seed of OTHER_SEEDS) {
    const { solved, feedback } = await mark(seeded(edited(start, right), seed));
    assert.ok(solved, `With seed ${seed}: ${feedback}`);
  }
  assert.ok(wrong.length > 0);
  for (const { told = "", ...patch } of wrong) {
    const { solved, feedback } = await mark(edited(start, patch));
    assert.equal(solved, false, `It is solved by ${JSON.stringify(patch)}.`);
    assert.ok(feedback.includes(told), `${JSON.stringify(patch)} is told: ${feedback}`);
  }
}

/** The value of an expression of the model language, read off as the mean of a unit normal. */
function evaluate(formula) {
  const model = `x ~ dnorm(${formula}, 1)`;
  return withModel({ model, data: {} }, (compiled) => compiled.gradient([0])[0]);
}

async function checkCalculation(exercise, initial, { formula, evidence, patch }) {
  const { answer, tolerance, mistakes } = exercise;
  const state = edited(startOf(exercise, initial), patch);
  const value = await (formula ? evaluate(formula) : measure(state, evidence));
  assert.ok(Math.abs(value - answer) <= tolerance / 4, `The engine gives ${value}.`);
  assert.equal(markCalculation(exercise, String(value)).solved, true);
  assert.equal(markCalculation(exercise, "").solved, false);
  assert.ok(mistakes.length > 0);
  for (const { answer: wrong, feedback } of mistakes) {
    assert.deepEqual(markCalculation(exercise, String(wrong)), { solved: false, feedback });
  }
}

async function checkPrediction(exercise, initial, { evidence }) {
  assert.ok(evidence.length > 0);
  assert.deepEqual(await failures(startOf(exercise, initial), evidence), []);
  assert.equal(markPrediction(exercise, "").solved, false);
  for (const { text, correct = false, feedback } of exercise.choices) {
    assert.equal(markPrediction(exercise, text).solved, correct);
    assert.ok(correct || feedback, `"${text}" has no feedback.`);
  }
}

for (const lesson of lessons) {
  describe(lesson.id, () => {
    after(forgetRuns);
    for (const [name, { lab, exercise, test: known }] of Object.entries(lesson.exercises)) {
      test(name, () => {
        assert.ok(known, "It needs a `test`, with its model answer or evidence.");
        const initial = stateOf(lesson, lab);
        const setups = Object.keys(lesson.setups).filter((each) => each.startsWith(`${lab}/`));
        const phrases = setups.map((each) => stateOf(lesson, each));
        if (exercise.goal) return checkGoal(exercise, initial, phrases, known);
        if (exercise.choices) return checkPrediction(exercise, initial, known);
        return checkCalculation(exercise, initial, known);
      });
    }
  });
}
