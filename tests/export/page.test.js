/** The downloads, from the menu of a lab in Chromium. */
import assert from "node:assert/strict";
import { test } from "node:test";
import { strFromU8, unzipSync } from "fflate";
import Papa from "papaparse";
import { assertAllClose } from "../density/reference.js";
import { useBrowser } from "../support/browser.js";
import { findLab, labMarkup } from "../support/lab.js";

const session = useBrowser();

const MARKUP = labMarkup({
  model: "y ~ dnorm(a[g], σ)\na[g] ~ dnorm(0, 5)\nσ ~ dexp(1)",
  csv: "y,g\n-1,=1+1\n-2,=1+1\n3,b\n2,b",
  settings: { sampler: "metropolis", chains: 2, warmup: 100, draws: 600, thin: 3 },
  panels: "summary",
});

/** Presses a menu item, and returns the name and bytes of the file that the page offers. */
async function save(lab, label) {
  const { name, bytes } = await lab.element.evaluate(async (node, wanted) => {
    const link = await new Promise((resolve) => {
      HTMLAnchorElement.prototype.click = function () {
        resolve(this);
      };
      const buttons = [...node.shadowRoot.querySelectorAll(".menu button")];
      buttons.find(({ textContent }) => textContent === wanted).click();
    });
    const buffer = await (await fetch(link.href)).arrayBuffer();
    return { name: link.download, bytes: [...new Uint8Array(buffer)] };
  }, label);
  return { name, bytes: Uint8Array.from(bytes) };
}

const table = ({ bytes }) =>
  Papa.parse(strFromU8(bytes).trim(), { header: true, dynamicTyping: true }).data;
const mean = (values) => values.reduce((sum, value) => sum + value) / values.length;

test("every download holds the run that is on show", async () => {
  const page = await session.show(MARKUP);
  const lab = await findLab(page);
  const { summary } = await lab.patch({ settings: { seed: 7 } });

  const draws = table(await save(lab, "Draws (CSV)"));
  assert.equal(draws.length, 2 * 200);

  const summaryFile = await save(lab, "Summary (CSV)");
  assert.deepEqual([...summaryFile.bytes.slice(0, 3)], [0xef, 0xbb, 0xbf]);
  const rows = table(summaryFile);

  const coda = unzipSync((await save(lab, "Draws (CODA)")).bytes);
  const chains = [1, 2].map((chain) =>
    strFromU8(coda[`CODAchain${chain}.txt`])
      .trim()
      .split("\n")
      .map((line) => line.split(" ").map(Number)),
  );
  assert.deepEqual([chains[0][0][0], chains[0].at(-1)[0]], [103, 700]);

  const means = ["a[=1+1]", "a[b]", "σ"].flatMap((name, i) => {
    const lines = chains.flatMap((chain) => chain.slice(200 * i, 200 * (i + 1)));
    return [
      [`draws of ${name}`, mean(draws.map((row) => row[name])), summary[name].mean],
      [`CODA of ${name}`, mean(lines.map(([, value]) => value)), summary[name].mean],
      [`summary of ${name}`, rows.find((row) => row.variable === name).mean, summary[name].mean],
    ];
  });
  assertAllClose(means, 1e-12);

  const stan = await save(lab, "Stan program and data");
  const files = unzipSync(stan.bytes);
  assert.equal(stan.name, "stan.zip");
  assert.match(strFromU8(files["model.stan"]), /y ~ normal\(a\[g_id\], sigma\);/);
  assert.deepEqual(JSON.parse(strFromU8(files["data.json"])).y, [-1, -2, 3, 2]);

  await lab.patch({ settings: { proposalSd: 0.25 } });
  const script = await save(lab, "R script");
  const text = strFromU8(script.bytes);
  assert.equal(script.name, "mcmc.R");
  assert.ok(text.includes("sum(dnorm(y, a[g], σ, log = TRUE))"), text);
  assert.match(text, /^proposal_scale <- c\(0.25, 0.25, 0.25\)$/m);
  assert.match(text, /^burn_in <- 100\niterations <- 600 .*\nthin <- 3$/m);
  assert.match(text, /^set.seed\(7\)$/m);
  assert.deepEqual(page.errors, []);
});
