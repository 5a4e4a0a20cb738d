/** How answers are marked, and how an author's mistakes are reported. */
import assert from "node:assert/strict";
import { describe, test } from "node:test";
import { withTry } from "../../web/exercises/answer.ts";
import { checkExercise } from "../../web/exercises/exercise.ts";
import { markGoal } from "../../web/exercises/mark-goal.ts";
import { markCalculation, readingsOf } from "../../web/exercises/marking.ts";
import { boundsOf } from "../../web/exercises/measures.ts";
import { applyPatch } from "../../web/state/state.ts";
import { runLab } from "../support/run-lab.js";

const LAB = {
  model: "y ~ dnorm(mu, 1)\nmu ~ dnorm(0, 10)",
  data: { y: [1.5, 2, 2.5, 2] },
  settings: { sampler: "metropolis", chains: 2, proposalSd: 1.2, warmup: 200, draws: 4000 },
  view: {},
};

const PULL = { title: "Pull", change: ["mu.sd"], goal: [{ measure: "mean", of: "mu", max: 1.5 }] };
const mark = (goal, patch) => markGoal(goal, LAB, applyPatch(LAB, patch));

describe("a goal that asks for a step", () => {
  const OWN = {
    title: "Own",
    change: ["step", "sampler"],
    ownStep: "any",
    allowWarnings: true,
    goal: [{ measure: "rows", min: 1 }],
  };
  const rule = (proposal, correction = "0") => `proposal <- ${proposal}
    log_r <- log_posterior(proposal) - log_posterior(current) + ${correction}
    if (log(runif(1)) < log_r) proposal else current`;
  const STEPS = {
    proposal: rule("current + rnorm(1)"),
    multiplicative: rule("current * exp(rnorm(1, 0, 0.5))", "log(proposal / current)"),
    draw: "rnorm(1, sum(y) / 4.01, 1 / sqrt(4.01))",
  };
  const own = { ...LAB, settings: { sampler: "custom", chains: 1, init: { mu: 2 }, draws: 3000 } };
  const markStep = (ownStep, settings) =>
    markGoal({ ...OWN, ownStep }, own, applyPatch(own, { settings }));

  test("tells the kinds of step apart by what they do", async () => {
    for (const [name, step] of Object.entries(STEPS)) {
      assert.equal((await markStep(name, { step })).solved, true, name);
    }
    const misfits = [
      ["multiplicative", STEPS.proposal, /must propose by multiplying/],
      ["draw", STEPS.proposal, /must draw from each conditional/],
      ["proposal", STEPS.draw, /must propose a point/],
      ["trajectory", STEPS.draw, /must follow the `gradient`/],
    ];
    for (const [kind, step, told] of misfits) {
      assert.match((await markStep(kind, { step })).feedback, told);
    }
  });

  test("quotes the check, even where warnings are allowed", async () => {
    const step = "rnorm(1, 2, 0.25)";
    const { solved, feedback } = await markStep("any", { step });
    assert.equal(solved, false);
    assert.match(feedback, /too narrow/);
  });

  test("refuses a built-in sampler, and a right step that hardly moves", async () => {
    assert.match((await markStep("any", { sampler: "slice" })).feedback, /your own step/);
    const step = rule("current + rnorm(1, 0, 1e-4)");
    assert.match((await markStep("any", { step })).feedback, /hardly moves/);
  });

  test("refuses a change of model or data, even with a right step", async () => {
    const settings = { step: STEPS.proposal };
    for (const patch of [{ rows: 2 }, { model: "y ~ dnorm(mu, 1)\nmu ~ dnorm(0, 1)" }]) {
      const { feedback } = await markGoal(OWN, own, applyPatch(own, { ...patch, settings }));
      assert.match(feedback, /must stay as set/);
    }
  });

  test("must name a kind of step, and free the step", () => {
    assert.throws(() => checkExercise({ ...OWN, ownStep: "drew" }), /draw/);
    assert.throws(() => checkExercise({ ...OWN, change: ["tuning"] }), /needs `step` in `change`/);
  });
});

describe("a goal", () => {
  test("is met by the change that it allows, however the text is laid out", async () => {
    const model = "mu~dnorm(0.0, 0.5)  # narrower\n\ny ~ dnorm(mu, 1)";
    const { solved } = await mark(PULL, { model, rows: 4, settings: { seed: 7, thin: 1 } });
    assert.equal(solved, true);
  });

  test("says how far off a miss is, and adds the author's advice", async () => {
    const goal = { ...PULL, goal: [{ ...PULL.goal[0], high: "Narrow it." }] };
    const { feedback } = await mark(goal, {});
    assert.match(feedback, /^Posterior mean of `mu`: [12]\.\d+, .* at most 1\.5\. Narrow it\.$/);
  });

  const sideDoors = {
    "the data": { data: { y: [0, 0, 0, 0] } },
    "the number of rows": { rows: 1 },
    "the line for `y`": { model: "y ~ dnorm(mu + 1, 1)\nmu ~ dnorm(0, 10)" },
    "the line for `mu`": { model: "y ~ dnorm(mu, 1)\nmu ~ dnorm(-500, 10)" },
    "the sampler": { settings: { sampler: "slice" } },
  };
  for (const [name, patch] of Object.entries(sideDoors)) {
    test(`is not met by changing ${name}`, async () => {
      const { solved, feedback } = await mark(PULL, patch);
      assert.equal(solved, false);
      assert.ok(feedback.includes(name), feedback);
    });
  }

  test("is not met by a chain that never leaves its start", async () => {
    const goal = { ...PULL, change: ["init", "tuning"] };
    const patch = { settings: { init: { mu: 0 }, proposalSd: 1e-6 } };
    assert.match((await mark(goal, patch)).feedback, /can't be trusted/);
    assert.equal((await mark({ ...goal, allowWarnings: true }, patch)).solved, true);
  });

  test("is not met by a lucky seed", async () => {
    const means = [];
    for (let seed = 1; seed <= 20; seed++) {
      const { result } = await runLab(applyPatch(LAB, { settings: { seed } }));
      means.push(result.summary.mu.mean);
    }
    const max = Math.min(...means);
    const goal = { ...PULL, goal: [{ measure: "mean", of: "mu", max }] };
    const { solved, feedback } = await mark(goal, { settings: { seed: means.indexOf(max) + 1 } });
    assert.equal(solved, false);
    assert.match(feedback, /lucky/);
  });

  test("is not met by a figure that the run lacks", async () => {
    const goal = { ...PULL, goal: [{ measure: "mean", of: "sigma", max: 1 }] };
    assert.match((await mark(goal, {})).feedback, /`sigma`: not available/);
  });

  test("states its bounds without idle digits", () => {
    assert.equal(boundsOf({ measure: "acceptance", min: 0.2, max: 0.5 }), "20% to 50%");
    assert.equal(boundsOf({ measure: "essBulk", min: 1000 }), "at least 1,000");
    assert.equal(boundsOf({ measure: "sd", of: "a", max: 100 }), "at most 100");
    assert.equal(boundsOf({ measure: "rhat", max: 1.01 }), "at most 1.01");
    assert.equal(boundsOf({ measure: "divergences", max: 0 }), "none");
  });
});

describe("a number", () => {
  test("is read as students write it", () => {
    for (const typed of ["0.25", " .25 ", "0,25", "0,250", "1/4", "25%", "25 %", "2.5e-1"]) {
      assert.deepEqual(readingsOf(typed), [0.25], typed);
    }
    assert.deepEqual(readingsOf("−3"), [-3]);
    assert.deepEqual(readingsOf("1,250"), [1250, 1.25]);
    for (const typed of ["", "abc", "1/0", "0x10", "1.2.3", "Infinity"]) {
      assert.deepEqual(readingsOf(typed), [], typed);
    }
  });

  test("passes up to its tolerance, and otherwise says which way it is off", () => {
    const exercise = { title: "Sd", answer: 0.3, tolerance: 0.01 };
    assert.equal(markCalculation(exercise, "0.31").solved, true);
    assert.match(markCalculation(exercise, "0.32").feedback, /Close/);
    assert.match(markCalculation(exercise, "3").feedback, /too large/);
    assert.match(markCalculation(exercise, "0").feedback, /too small/);
  });
});

test("a record keeps the first answer, and a solution outlasts a later slip", () => {
  const first = withTry(undefined, { title: "T", solved: false, given: "1" });
  const second = withTry(first, { title: "T", solved: true, given: "2" });
  assert.deepEqual([second.tries, second.first, second.given], [2, "1", "2"]);
  assert.equal(withTry(second, { title: "T", solved: false, given: "3" }), second);
});

test("an author's mistake is named", () => {
  const mistakes = [
    [{ title: "T" }, /`goal`, an `answer` or `choices`/],
    [{ ...PULL, Hint: "x" }, /did you mean `hint`/],
    [{ ...PULL, change: undefined }, /`change`/],
    [{ ...PULL, goal: [] }, /at least one condition/],
    [{ ...PULL, goal: [{ measure: "ess", min: 1 }] }, /no measure `ess`.*essBulk/],
    [{ ...PULL, goal: [{ measure: "mean", min: 1 }] }, /needs `of`/],
    [{ ...PULL, goal: [{ measure: "acceptance" }] }, /needs a `min`/],
    [{ title: "T", answer: "1", tolerance: 0 }, /`answer`.*number/],
    [{ title: "T", choices: [{ text: "a" }, { text: "b" }] }, /one that is `correct`/],
  ];
  for (const [exercise, message] of mistakes) assert.throws(() => checkExercise(exercise), message);
});
