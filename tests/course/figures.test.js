/** Holds every figure that a lesson quotes, and every claim that it declares, to the engine. */
import assert from "node:assert/strict";
import { after, describe, test } from "node:test";
import { edited, failures, forgetRuns, lessons, stateOf } from "./runs.js";

/** The number as the reader sees it, and half a unit of its last digit. */
function readQuoted(text) {
  const digits = text.replace("−", "-").replace(/[,%]/g, "");
  const unit = text.endsWith("%") ? 0.01 : 1;
  const decimals = digits.split(".")[1]?.length ?? 0;
  return { value: Number(digits) * unit, rounding: 0.5 * 10 ** -decimals * unit };
}

for (const lesson of lessons) {
  describe(lesson.id, () => {
    after(forgetRuns);
    const quotes = [...lesson.prose.matchAll(/\[([^\]]+)\]\(figure:([^)]+)\)/g)];

    test("quotes each figure that it declares", () => {
      const quoted = new Set(quotes.map(([, , name]) => name));
      assert.deepEqual([...quoted].sort(), Object.keys(lesson.figures).sort());
    });

    for (const [, text, name] of quotes) {
      test(`figure ${name} is ${text}`, async () => {
        const { run, patch, within, ...what } = lesson.figures[name];
        const { value, rounding } = readQuoted(text);
        const margin = within ?? rounding;
        const condition = { ...what, min: value - margin, max: value + margin };
        assert.deepEqual(await failures(edited(stateOf(lesson, run), patch), [condition]), []);
      });
    }

    for (const { says, run, patch, holds } of lesson.claims) {
      test(`claim: ${says}`, async () => {
        assert.ok(lesson.prose.replace(/\s+/g, " ").includes(says), "The prose doesn't say so.");
        for (const name of [run].flat()) {
          assert.deepEqual(await failures(edited(stateOf(lesson, name), patch), holds), []);
        }
      });
    }
  });
}
