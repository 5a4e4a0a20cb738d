/** Drives a `<mcmc-lab>` in a page or frame as a student would, waiting on results, not on time. */
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";

/** The markup of a lab with an inline model, and optionally CSV, settings and attributes. */
export function labMarkup({ model, csv, settings, ...attributes }) {
  const written = Object.entries(attributes).map(([name, value]) => ` ${name}="${value}"`);
  return [
    `<mcmc-lab${written.join("")}>`,
    `<script type="text/plain" data-model>${model}</script>`,
    csv && `<script type="text/csv">${csv}</script>`,
    settings &&
      `<script type="application/json" data-settings>${JSON.stringify(settings)}</script>`,
    "</mcmc-lab>",
  ]
    .filter(Boolean)
    .join("\n");
}

/** Every method that changes the lab resolves to the new result, or rejects with its failure. */
export async function findLab(page, selector = "mcmc-lab") {
  const element = await page.waitForSelector(selector);
  await page.evaluate(() => customElements.whenDefined("mcmc-lab").then(() => {}));
  const find = (node, part) => node.shadowRoot.querySelector(part);
  /** Waits for an element of the lab's shadow root. */
  const inside = (part) => page.waitForFunction(find, { polling: 20 }, element, part);

  const lab = {
    element,
    inside,
    /** The result of the present state, once drawn. NaN arrives as null. */
    settled: () => element.evaluate((node) => node.settled()),
    state: () => element.evaluate((node) => node.state),
    text: async (part) => (await inside(part)).evaluate((node) => node.textContent),

    async patch(patch) {
      await element.evaluate((node, change) => node.patch(change), patch);
      return lab.settled();
    },

    /** Opens every folded section, so that its controls exist. */
    async unfold() {
      await inside("details.fold");
      await element.evaluate((node) => {
        node.shadowRoot.querySelector(".lesson:not(.more) [data-control=more]")?.click();
        for (const fold of node.shadowRoot.querySelectorAll("details.fold")) fold.open = true;
      });
    },

    /** Sets a control by name: a slider through its number field, a menu or a switch. */
    async set(name, value) {
      const field = await inside(`[data-control="${name}"] :is(select, input:not([type=range]))`);
      await field.evaluate((input, wanted) => {
        input[input.type === "checkbox" ? "checked" : "value"] = wanted;
        input.dispatchEvent(new Event("change", { bubbles: true }));
      }, value);
      return lab.settled();
    },

    /** Drags a slider with the mouse, between two shares of its track. */
    async drag(name, from, to, steps = 10) {
      const slider = await inside(`[data-control="${name}"] input[type=range]`);
      await slider.scrollIntoView();
      const { x, y, width, height } = await slider.boundingBox();
      await page.mouse.move(x + from * width, y + height / 2);
      await page.mouse.down();
      await page.mouse.move(x + to * width, y + height / 2, { steps });
      await page.mouse.up();
      return lab.settled();
    },

    /** Presses a button by name: step, play, run, seed, reset, undo, stop, or a panel's own. */
    async press(name) {
      await (await inside(`button[data-control="${name}"]`)).click();
      return lab.settled();
    },

    /** Scrolls to a panel, and returns its figures as drawn (see web/plots/figure.ts). */
    async plotted(name) {
      const panel = await inside(`[data-panel="${name}"]`);
      await panel.scrollIntoView();
      await inside(`[data-panel="${name}"][aria-busy="false"]`);
      return panel.evaluate((node) => {
        const plain = (_, value) => (ArrayBuffer.isView(value) ? Array.from(value) : value);
        return JSON.parse(JSON.stringify(node.plotted, plain));
      });
    },

    /** Where a point of a panel's figure is in the viewport, for `page.mouse`. */
    async locate(name, x, y, figure = 0) {
      await lab.plotted(name);
      const panel = await inside(`[data-panel="${name}"]`);
      return panel.evaluate((node, i, ...at) => node.plotted[i].locate(...at), figure, x, y);
    },
  };
  return lab;
}

/** What axe-core finds wrong with a page, a line for each element. */
export async function accessibilityViolations(page) {
  const source = createRequire(import.meta.url).resolve("axe-core/axe.min.js");
  await page.evaluate(readFileSync(source, "utf8"));
  const { violations } = await page.evaluate(() => axe.run({ resultTypes: ["violations"] }));
  return violations.flatMap(({ id, nodes }) => nodes.map(({ html }) => `${id}: ${html}`));
}
