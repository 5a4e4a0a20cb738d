/** The pages in examples/ and in the manual work as they are written. */
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { after, before, test } from "node:test";
import { pathToFileURL } from "node:url";
import { useBrowser } from "../support/browser.js";
import { startServer } from "../support/server.js";
import { allSettled, assertMean, examplesIn, ROOT } from "./support.js";

const session = useBrowser();
const EXAMPLES = join(ROOT, "examples");

let project;
before(async () => {
  project = await startServer(ROOT);
});
after(() => project.close());

test("inline.html, opened as a file", async () => {
  const page = await session.visit(pathToFileURL(join(EXAMPLES, "inline.html")).href);
  const [lesson, own] = await allSettled(page);
  assert.deepEqual(lesson.state.view.panels, ["posterior", "trace"]);
  assertMean(own.summary.rate, (2 + 18) / (1 + 4));
  assert.deepEqual(page.errors, []);
});

test("linked.html, from a server", async () => {
  const page = await session.visit(`${project.origin}/examples/linked.html`);
  const [{ summary }] = await allSettled(page);
  const leastSquares = 0.419;
  assert.ok(Math.abs(summary.growth.mean - leastSquares) < 0.01, `${summary.growth.mean}`);
  assert.deepEqual(page.errors, []);
});

const version = execFileSync("pandoc", ["--help"], { encoding: "utf8" });
const EMBED = version.includes("--embed-resources") ? "--embed-resources" : "--self-contained";

for (const [name, flags] of [
  ["as pandoc renders it", []],
  ["in sections and in one file, as R Markdown has it", ["--section-divs", EMBED]],
]) {
  test(`tutorial.md, ${name}`, async () => {
    const html = execFileSync("pandoc", ["--standalone", ...flags, "tutorial.md"], {
      cwd: EXAMPLES,
      maxBuffer: 1e7,
    });
    const page = await session.visit(project.add(`/examples/tutorial-${flags.length}.html`, html));
    const [coin, target, lesson] = await allSettled(page);
    assertMean(coin.summary.p, 7 / 11);
    assertMean(target.summary.x, 3);
    assert.ok(lesson.summary.mu);
    const hidden = await page.$$eval("h2, p", (all) =>
      all
        .filter((part) => part.textContent && !part.checkVisibility())
        .map((part) => part.textContent),
    );
    assert.deepEqual(hidden, []);
    assert.deepEqual(page.errors, []);
  });
}

test("the HTML in docs/embedding.md", async () => {
  for (const file of ["trees.R", "trees.csv"]) {
    session.server.add(
      `/${file}`,
      await (await fetch(`${project.origin}/examples/${file}`)).text(),
    );
  }
  const examples = examplesIn("embedding.md", "html");
  const page = await session.show(examples.join("\n"), { head: "" });
  const results = await allSettled(page);
  assert.equal(results.length, examples.join().match(/<mcmc-lab/g).length);
  for (const { warnings } of results) assert.deepEqual(warnings, []);
  await page.waitForFunction(() => /^\d\.\d\d$/.test(document.querySelector("output").value));
  assert.deepEqual(page.errors, []);
});
