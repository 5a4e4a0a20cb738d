/** The result that the build leaves in a page: drawn at once, true, and for its own state only. */
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { readCourse } from "../../scripts/course/course.ts";
import { withOpenings } from "../../scripts/course/openings.ts";
import { siteFiles } from "../../scripts/course/site.ts";
import { useBrowser } from "../support/browser.js";
import { findLab } from "../support/lab.js";
import { DIST } from "../support/server.js";
import { lessons } from "./lessons.js";
import { starter } from "./starter.js";

const session = useBrowser();

/** Runs in the page first: notes whether a worker had answered before the first result. */
function watchFirst() {
  let hasAnswered = false;
  window.Worker = class extends Worker {
    constructor(address) {
      super(address);
      this.addEventListener("message", ({ data }) => {
        hasAnswered ||= data.kind === "done";
      });
    }
  };
  window.first = new Promise((resolve) => {
    addEventListener("result", () => resolve(hasAnswered ? "run" : "stored"), { once: true });
  });
}

/** Runs in the page: the first lab's figures and words as opened, and after a run of the same state. */
async function storedAndRun() {
  const lab = document.querySelector("mcmc-lab");
  // Browsers and Node may differ in a function's last digits.
  const plain = (_, value) => {
    if (ArrayBuffer.isView(value)) return Array.from(value);
    return typeof value === "number" ? Number(value.toFixed(7)) : value;
  };
  const shown = async () => {
    const { summary, warnings } = await lab.settled();
    const panels = Array.from(lab.shadowRoot.querySelectorAll(".panel"), (panel) => ({
      figures: panel.plotted.map(({ series, rules, description }) => [series, rules, description]),
      words: panel.querySelector(".hint").textContent,
    }));
    const lines = Array.from(lab.shadowRoot.querySelectorAll(".line-value"), (a) => a.textContent);
    return JSON.parse(JSON.stringify({ summary, warnings, panels, lines }, plain));
  };
  const stored = await shown();
  lab.state = { ...lab.state };
  return [stored, await shown()];
}

test("each page opens on a stored result, which is the one that the browser computes", async () => {
  const page = await session.visit("/glossary.html", { prepare: watchFirst });
  for (const id of ["index", ...lessons.map((lesson) => lesson.id)]) {
    await page.goto(`${session.server.origin}/${id}.html`);
    assert.equal(await page.evaluate(() => window.first), "stored", id);
    // The front page plays by itself, so its picture doesn't hold still.
    if (id === "index") continue;
    const [stored, run] = await page.evaluate(storedAndRun);
    assert.ok(stored.panels[0].figures.length > 0, id);
    assert.deepEqual(stored, run, id);
  }
  assert.deepEqual(page.errors, []);
});

test("a teacher's lesson has one too, in which the data's text stays text", async () => {
  const label = "</script><!--<b>";
  const folder = starter({
    "buses/waits.csv": `wait,stop\n4,${label}\n11,${label}\n2,far\n`,
    "buses/lesson.yaml": (text) =>
      text.replace("dexp(rate)", "dexp(rate * own[stop])\n  own[stop] ~ dgamma(9, 9)"),
  });
  const html = siteFiles(await withOpenings(readCourse(folder))).get("buses.html");
  const page = await session.visit(session.server.add("/buses.html", html), {
    prepare: watchFirst,
  });
  assert.equal(await page.evaluate(() => window.first), "stored");
  const [stored, run] = await page.evaluate(storedAndRun);
  assert.ok(`own[${label}]` in stored.summary);
  assert.deepEqual(stored, run);
});

test("a reader's edits are run, and not answered with the stored result", async () => {
  const page = await session.visit("/coin.html", { prepare: watchFirst });
  const lab = await findLab(page);
  const { summary: stored } = await lab.settled();
  const { summary: edited } = await lab.patch({ settings: { seed: 77 } });
  await page.reload();
  assert.equal(await page.evaluate(() => window.first), "run");
  assert.deepEqual((await (await findLab(page)).settled()).summary, edited);
  assert.notDeepEqual(edited, stored);
});

test("another release's script makes its own run", async () => {
  const read = (name) => readFileSync(join(DIST, name), "utf8");
  session.server.add("/other.js", read("mcmc-lab.js").replace("{", "{;"));
  const html = read("coin.html").replace('src="mcmc-lab.js"', 'src="other.js"');
  const page = await session.visit(session.server.add("/other.html", html), {
    prepare: watchFirst,
  });
  assert.equal(await page.evaluate(() => window.first), "run");
});

test("a browser that can't run the engine says so, though it has drawn the stored result", async () => {
  const headers = { "content-security-policy": "script-src 'self'" };
  const address = session.server.add(
    "/strict.html",
    readFileSync(join(DIST, "coin.html")),
    headers,
  );
  const lab = await findLab(await session.visit(address));
  assert.match(await lab.text(".error"), /needs WebAssembly/);
});
