/** Pages with a module loader, as on Moodle and in Jupyter's exports. */
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { labPage } from "../../web/formats/markup.ts";
import { useBrowser } from "../support/browser.js";
import { findLab, labMarkup } from "../support/lab.js";
import { DIST } from "../support/server.js";
import { announced, assertMean, dropFile, packageFile, ROOT } from "./support.js";

const session = useBrowser();
const LAB = labMarkup({
  model: "calls ~ dpois(rate)\nrate ~ dgamma(2, 1)",
  csv: "calls\n4\n7\n3",
  panels: "summary",
});
const OURS = '<script src="/mcmc-lab.js"></script>';
const THEIRS = '<script src="/require.js"></script>';
const built = (name) => readFileSync(join(DIST, name), "utf8");

function serveLoader() {
  session.server.add("/require.js", packageFile("requirejs/require.js"));
  session.server.add("/greeting.js", 'define(() => "hello");');
}

async function assertLabWorks(page) {
  const lab = await findLab(page);
  assertMean((await lab.settled()).summary.rate, 4);
  await dropFile(lab, "trial.xlsx", readFileSync(join(ROOT, "tests/fixtures/table/trial.xlsx")));
  await announced(lab, "Loaded trial.xlsx");
}

async function assertLoaderWorks(page) {
  const greet = () =>
    new Promise((resolve, reject) => window.require(["/greeting.js"], resolve, reject));
  assert.equal(await page.evaluate(greet), "hello");
  assert.deepEqual(page.errors, []);
}

for (const [order, head] of Object.entries({
  "before the script": THEIRS + OURS,
  "after the script": OURS + THEIRS,
  "loading the script": `${THEIRS}<script>require(["/mcmc-lab.js"])</script>`,
})) {
  test(`RequireJS ${order}`, async () => {
    serveLoader();
    const page = await session.show(LAB, { head });
    await assertLabWorks(page);
    await assertLoaderWorks(page);
  });
}

test("RequireJS in a self-contained page, in the site's pages, and beside the module", async () => {
  serveLoader();
  const alone = labPage(`<script>${built("mcmc-lab.js")}</script>`);
  for (const [i, html] of [alone, built("coin.html"), built("answers.html")].entries()) {
    const address = session.server.add(`/amd-${i}.html`, html.replace("<head>", `<head>${THEIRS}`));
    const page = await session.visit(address);
    const read = async () => (await import("/engine.js")).readTable("y\n1\n2").columns.y.length;
    assert.equal(await page.evaluate(read), 2);
    await assertLoaderWorks(page);
  }
});

test("a loader's globals are never touched, and no global is added", async () => {
  const prepare = () => {
    window.touched = [];
    for (const name of ["define", "require", "module", "exports", "global", "process", "jQuery"]) {
      const note = () => void window.touched.push(name);
      Object.defineProperty(window, name, { get: note, set: note });
    }
    window.namesBefore = Object.keys(window);
  };
  const page = await session.show(LAB, { prepare });
  await assertLabWorks(page);
  const added = () => Object.keys(window).filter((name) => !window.namesBefore.includes(name));
  assert.deepEqual(await page.evaluate(() => window.touched), []);
  assert.deepEqual(
    (await page.evaluate(added)).filter((name) => !name.includes("__")),
    ["namesBefore"],
  );
});
