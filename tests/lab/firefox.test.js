/** The main flows in Firefox. Its draws are held to Node's, as Chromium's are. */
import assert from "node:assert/strict";
import { test } from "node:test";
import { useBrowser } from "../support/browser.js";
import { findLab } from "../support/lab.js";
import { runLab } from "../support/run-lab.js";
import { markup } from "./cases.js";

const browser = useBrowser("firefox");

async function assertReproduced({ state, summary }) {
  assert.deepEqual(summary, (await runLab(state)).result.summary);
}

test("Firefox gives the same draws through a drag, a step, a mistake and a shared run", async () => {
  const page = await browser.show(markup({ panels: "posterior step", controls: "mu sampler" }));
  const lab = await findLab(page);
  await assertReproduced(await lab.settled());
  const dragged = await lab.drag("mu.mean", 0.5, 0.8);
  assert.doesNotMatch(dragged.state.model, /dnorm\(1, 1\.5\)/);
  await assertReproduced(dragged);

  await lab.press("step");
  assert.match(await lab.text(".ledger"), /Accepted|Rejected/);
  await lab.press("run");
  await assert.rejects(lab.patch({ model: "z ~ dnorm(mu, 1)" }), /mu/);
  await lab.press("undo");
  await assertReproduced(await lab.set("sampler", "nuts"));
  await assertReproduced(await lab.patch({ settings: { chains: 4, draws: 100_000, thin: 20 } }));
  assert.equal((await lab.plotted("posterior"))[0].series.length, 4);
  assert.deepEqual(page.errors, []);
});
