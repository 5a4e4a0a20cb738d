/** Labs in a reveal.js deck, which scales them, listens to every key and touch, and owns the fragment. */
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { describe, test } from "node:test";
import { fixture, STATE } from "../share/support.js";
import { useBrowser } from "../support/browser.js";
import { findLab, labMarkup } from "../support/lab.js";
import { announced, deck, snippets } from "./support.js";

const MODEL = "calls ~ dpois(rate)\nrate ~ dgamma(2, 1)";
const labWith = (attributes) =>
  labMarkup({ model: MODEL, csv: "calls\n4\n7\n3", style: "height: 600px", ...attributes });
const LAB = labWith();
const LINK = readFileSync(fixture("link.txt"), "utf8").trim();
const STILL = { hash: true, transition: "none" };

const slideOf = (page) => page.evaluate(() => Reveal.getIndices().h);
const onSlide = (page, h) =>
  page.waitForFunction((wanted) => Reveal.isReady() && Reveal.getIndices().h === wanted, {}, h);

describe("in Chromium", () => {
  const session = useBrowser();

  async function open(slides, { fragment = "#/1", options = STILL, ...view } = {}) {
    const page = await session.visit(deck(session.server, slides, { options }) + fragment, view);
    const lab = await findLab(page);
    await onSlide(page, 1);
    await lab.settled();
    return { page, lab };
  }

  test("a touch in a lab moves its slider, and only one outside turns the slide", async () => {
    const { page, lab } = await open(["One", LAB, "Three"]);
    const swipe = async (x, y, by) => {
      await page.touchscreen.touchStart(x, y);
      for (let i = 1; i <= 5; i++) await page.touchscreen.touchMove(x + (i * by) / 5, y);
      await page.touchscreen.touchEnd();
    };
    for (const part of ["input[type=range]", ".plot canvas"]) {
      const { x, y, width, height } = await (await lab.inside(part)).boundingBox();
      await swipe(x + width / 2, y + height / 2, 100);
      assert.equal(await slideOf(page), 1);
    }
    assert.notEqual((await lab.settled()).state.model, MODEL);
    await swipe(150, 20, -120);
    await onSlide(page, 2);
  });

  test("keys that work a control stay with it, and the others turn the slide", async () => {
    const exercise = `<mcmc-exercise><script type="application/json">
      {"title": "Sum", "answer": 1, "tolerance": 0}</script></mcmc-exercise>`;
    const { page, lab } = await open([
      "One",
      labWith({ style: "height: 400px" }) + exercise,
      "Three",
    ]);
    const press = async (part, ...keys) => {
      await part.focus();
      for (const key of keys) await page.keyboard.press(key);
      assert.equal(await slideOf(page), 1);
      assert.equal(await page.evaluate(() => Reveal.isOverview() || Reveal.isPaused()), false);
    };
    const seed = await lab.inside("[data-control=seed]");
    await press(seed, "Space");
    assert.equal((await lab.state()).settings.seed, 2);
    await press(await lab.inside("input[type=range]"), "ArrowRight");
    await press(await lab.inside(".menu summary"), "Space", "Escape");
    await snippets(lab, "Copy link");
    await press(await lab.inside("dialog button"), "ArrowRight", "Escape");
    const field = await page.$("mcmc-exercise >>> input");
    await press(field, "1", ".", "Space", "ArrowLeft");
    assert.equal(await field.evaluate(({ value }) => value), "1. ");
    await seed.focus();
    await page.keyboard.press("PageDown");
    await onSlide(page, 2);
  });

  /** Runs in the page: whether the lab is within its element, and whether its plots all show. */
  function measure(node) {
    const { bottom } = node.getBoundingClientRect();
    const within = (part) =>
      [...node.shadowRoot.querySelectorAll(part)].every(
        (each) => each.getBoundingClientRect().bottom <= bottom + 1,
      );
    const drawn = [...node.shadowRoot.querySelectorAll(".plot canvas")].every(
      (canvas) => canvas.offsetHeight === canvas.parentElement.offsetHeight,
    );
    const isReady = !node.shadowRoot.querySelector(".panel:not(.started)");
    return isReady && drawn && within(".lab") && within(".panel");
  }

  for (const [name, attributes] of Object.entries({
    height: { style: "height: 500px" },
    "max-height": { style: "max-height: 500px" },
    "stretch class": { style: "", class: "r-stretch" },
  })) {
    test(`a lab with a ${name} shows all its panels within it`, async () => {
      const { page, lab } = await open(["One", `<h2>Calls</h2>${labWith(attributes)}`]);
      await page.waitForFunction(measure, {}, lab.element);
      assert.deepEqual(page.errors, []);
    });
  }

  test("a lab with no height of its own keeps within its slide", async () => {
    const { page, lab } = await open(["One", `<h2>Calls</h2>${labWith({ style: "" })}`]);
    await page.waitForFunction(measure, {}, lab.element);
    const bottomOf = (selector) =>
      page.$eval(selector, (node) => node.getBoundingClientRect().bottom);
    assert.ok((await bottomOf("mcmc-lab")) <= (await bottomOf(".slides")) + 1);
  });

  test("what can't fit scrolls inside, and a lab regains its size with its room", async () => {
    const { page, lab } = await open(["One", labWith({ style: "height: 220px" })]);
    const columns = await lab.inside(".tight .columns");
    assert.ok(await columns.evaluate((node) => node.scrollHeight > node.clientHeight));
    assert.equal(await (await lab.inside(".lab")).evaluate((node) => node.offsetHeight), 220);
    await lab.element.evaluate((node) => node.removeAttribute("style"));
    const canvas = await lab.inside(".plot canvas");
    await page.waitForFunction((node) => node.offsetHeight > 130, {}, canvas);
  });

  test("on a distant slide, scaled up: it is drawn, sharp, and takes a click where it lands", async () => {
    const walk = labMarkup({
      model: "a ~ dnorm(0, 1)\nb ~ dnorm(0, 1)",
      panels: "walk",
      style: "height: 600px",
    });
    const address = deck(session.server, [..."123456", walk], { options: STILL });
    const page = await session.visit(address, { width: 1400, height: 1000 });
    await onSlide(page, 0);
    await page.evaluate(() => Reveal.slide(6));
    const lab = await findLab(page);
    const canvas = await lab.inside(".plot canvas");
    const isSharp = (node, least) => {
      const { width } = node.getBoundingClientRect();
      return width > least * node.offsetWidth && node.width >= width - 1;
    };
    await page.waitForFunction(isSharp, {}, canvas, 1.3);
    await page.setViewport({ width: 2000, height: 1500 });
    await page.waitForFunction(isSharp, {}, canvas, 1.9);

    const { x, y } = await lab.locate("walk", 1.5, -1);
    await page.mouse.click(x, y);
    const { a, b } = (await lab.state()).settings.init;
    assert.ok(Math.hypot(a - 1.5, b + 1) < 0.05, `${a}, ${b}`);
    assert.deepEqual(page.errors, []);
  });

  for (const [name, how] of Object.entries({
    "that writes the fragment": {},
    "that writes the history": { options: { history: true } },
    "that leaves the fragment alone": { options: {} },
    "that has started before our script": { late: true },
  })) {
    test(`a link opens the lab and its slide in a deck ${name}, and outlasts a reload`, async () => {
      const address = deck(
        session.server,
        [LAB, "Two", "Three", "Four", labWith({ class: "b" })],
        how,
      );
      const page = await session.visit(address);
      await onSlide(page, 0);
      await page.evaluate(() => Reveal.slide(4));
      const lab = await findLab(page, ".b");
      const { summary } = await lab.set("rate.shape", 9);
      await page.evaluate(() =>
        Promise.allSettled(document.getAnimations().map((a) => a.finished)),
      );
      const [link] = await snippets(lab, "Copy link");

      const other = await session.visit(link);
      const linked = await findLab(other, ".b");
      assert.deepEqual((await linked.settled()).summary, summary);
      await onSlide(other, 4);
      assert.equal((await (await findLab(other)).settled()).state.model, MODEL);
      const { state } = await linked.set("rate.rate", 3);
      await other.reload();
      assert.equal((await (await findLab(other, ".b")).settled()).state.model, state.model);
      assert.deepEqual([...page.errors, ...other.errors], []);
    });
  }

  test("a router gets its own fragment back, and the lab that it then shows gets the link", async () => {
    const router = `<div id="view"></div><script>
      const show = () => { view.innerHTML = location.hash === "#/labs?n=1" ? "<mcmc-lab></mcmc-lab>" : ""; };
      addEventListener("hashchange", show); show();</script>`;
    const address = (await session.show(router)).url();
    const page = await session.visit(`${address}${LINK}&place=${encodeURIComponent("/labs?n=1")}`);
    await page.waitForFunction(() => document.querySelector("mcmc-lab")?.state?.model);
    assert.deepEqual(await (await findLab(page)).state(), STATE);
  });
});

for (const name of ["chromium", "firefox"]) {
  describe(`a version 1 link, in ${name}`, () => {
    const session = useBrowser(name);
    for (const late of [false, true]) {
      test(`leads to its slide, with our script ${late ? "last" : "first"}`, async () => {
        const page = await session.visit(
          deck(session.server, ["One", "Two", LAB], { late }) + LINK,
        );
        const lab = await findLab(page);
        await announced(lab, "opened from a link");
        assert.deepEqual(await lab.state(), STATE);
        await onSlide(page, 2);
        const shift = () => [...document.querySelectorAll("*")].some((each) => each.scrollLeft);
        assert.equal(await page.evaluate(shift), false);
      });
    }

    test("opens when it is pasted into a running deck", async () => {
      const page = await session.visit(deck(session.server, ["One", LAB]));
      const lab = await findLab(page);
      await lab.settled();
      await page.evaluate((fragment) => location.assign(fragment), LINK);
      await announced(lab, "opened from a link");
      await onSlide(page, 1);
    });
  });
}
