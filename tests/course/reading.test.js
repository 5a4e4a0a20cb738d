/** Every page as it is read: drawn, accessible and legible, each phrase and exercise by its plot. */
import assert from "node:assert/strict";
import { test } from "node:test";
import { useBrowser } from "../support/browser.js";
import { accessibilityViolations, findLab } from "../support/lab.js";
import { lessons } from "./lessons.js";

const session = useBrowser();
const SCREENS = [
  { width: 1280, height: 720, theme: "light" },
  { width: 360, height: 640, theme: "dark" },
];
const LAB_PAGES = ["index", ...lessons.map(({ id }) => id)];

/** Runs in the page before its scripts: notes each text that a canvas draws too small. */
function watchCanvases() {
  window.smallTexts = new Set();
  window.textsDrawn = 0;
  const { prototype } = CanvasRenderingContext2D;
  const { fillText } = prototype;
  prototype.fillText = function (text, ...rest) {
    const size = Number(/([\d.]+)px/.exec(this.font)[1]);
    if (size < 14) window.smallTexts.add(`canvas, ${size}px: ${text}`);
    window.textsDrawn++;
    fillText.call(this, text, ...rest);
  };
}

/** Runs in the page: how far down the first lab's first plot and its controls reach. */
function firstScreen(lab) {
  const parts = [
    lab.shadowRoot.querySelector("canvas"),
    ...lab.shadowRoot.querySelectorAll(".shown :is(input[type=range], textarea)"),
  ];
  return parts.map((part) => Math.round(part.getBoundingClientRect().bottom));
}

/** Runs in the page: draws every panel, and returns what is missing or collides. */
async function drawEverything() {
  const faults = [];
  for (const lab of document.querySelectorAll("mcmc-lab")) {
    await lab.settled();
    for (const panel of lab.shadowRoot.querySelectorAll("[data-panel]")) {
      // The panels above may grow as they are drawn, and push this one out of view again.
      while (panel.ariaBusy !== "false") {
        panel.scrollIntoView();
        await new Promise(requestAnimationFrame);
      }
      if (!panel.querySelector("canvas, table")) faults.push(`${lab.id}: ${panel.textContent}`);
      for (const { labels } of panel.plotted) {
        for (const [i, a] of labels.entries()) {
          const meets = (b) =>
            a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom;
          if (labels.slice(0, i).some(meets)) faults.push(`${lab.id}: ${a.text} covers a label`);
        }
      }
    }
    const shown = Array.from(
      lab.shadowRoot.querySelectorAll(".shown .control"),
      (control) => `${control.dataset.control}.`,
    );
    const named = lab.state.view.controls.filter(
      (name) => !["model", "data", "play"].includes(name),
    );
    const missing = named.filter((name) => !shown.some((each) => each.startsWith(`${name}.`)));
    faults.push(...missing.map((name) => `${lab.id} has no control ${name}`));
  }
  for (const exercise of document.querySelectorAll("mcmc-exercise")) {
    if (!exercise.shadowRoot.querySelector("button")) faults.push(exercise.shadowRoot.textContent);
  }
  return faults;
}

/** Runs in the page: with every drawer open, the text that is under 14 px. */
async function smallTexts() {
  for (const { shadowRoot } of document.querySelectorAll("mcmc-lab")) {
    shadowRoot.querySelector("[data-control=more]").click();
    for (const details of shadowRoot.querySelectorAll("details")) details.open = true;
  }
  await new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve)));
  const within = (root) =>
    [...root.querySelectorAll("*")].flatMap((each) => [
      each,
      ...(each.shadowRoot ? within(each.shadowRoot) : []),
    ]);
  for (const element of within(document.body)) {
    const own = [...element.childNodes].filter((node) => node instanceof Text);
    const text =
      own.map(({ data }) => data.trim()).join("") || (element.type !== "radio" && element.value);
    for (const pseudo of [undefined, "::before", "::after"]) {
      const { fontSize, content } = getComputedStyle(element, pseudo);
      const shown = pseudo ? /^("[^"]|attr|counter)/.test(content) && content : text;
      // A size of 0 leaves words to screen readers alone.
      const size = Number.parseFloat(fontSize);
      if (shown && size > 0 && size < 14)
        window.smallTexts.add(`${element.localName}, ${size}px: ${shown}`);
    }
  }
  return [...window.smallTexts];
}

/** Runs in the page: uses each phrase and exercise, and returns whatever is then out of sight. */
async function useEverything() {
  const faults = [];
  let turn = 0;
  const frames = async () => {
    for (let i = 0; i < 3; i++) await new Promise(requestAnimationFrame);
  };
  /** Nothing covers or clips it at these shares of its height. */
  const isSeen = (element, shares = [0.1, 0.9]) => {
    const { left, width, top, height } = element.getClientRects()[0] ?? {};
    const at = (share) =>
      element.getRootNode().elementFromPoint(left + width / 2, top + share * height);
    return height > 0 && shares.every((share) => element.contains(at(share)));
  };
  async function use(name, pressed, lab, needed = []) {
    document.querySelector(".docked .undock")?.click();
    // The worst case: it has only just come into view, or is about to leave.
    pressed.scrollIntoView({ block: turn++ % 2 ? "start" : "end" });
    pressed.click();
    await lab.settled().catch(() => {});
    do await frames();
    while (lab.shadowRoot.querySelector(".panel").ariaBusy !== "false" && isSeen(lab, [0.5]));
    await frames();
    const { shadowRoot } = lab;
    // A refusal to compare two models can be the very thing that a phrase shows.
    const refusal = shadowRoot.querySelector("[data-panel=loo] .panel-message");
    const picture = refusal?.textContent.includes("can't be compared")
      ? refusal
      : shadowRoot.querySelector(".panel :is(.plot-box canvas, tbody tr)");
    const controls = [...shadowRoot.querySelectorAll(".shown [data-control]")].filter(
      ({ dataset }) => needed.some((each) => `${dataset.control}.`.startsWith(`${each}.`)),
    );
    if (!isSeen(pressed, [0.5])) faults.push(`${name}: it is out of sight`);
    if (picture && !isSeen(picture)) faults.push(`${name}: its plot is out of sight`);
    if (!picture && !lab.shadowRoot.querySelector(".error")) faults.push(`${name}: it has no plot`);
    if (
      controls.length > 0 &&
      !controls.some((each) => isSeen(each.querySelector(".pce-textarea, input, select"), [0.2]))
    ) {
      faults.push(`${name}: its controls are out of sight`);
    }
  }
  for (const phrase of document.querySelectorAll(".phrase")) {
    await use(phrase.textContent, phrase, document.querySelector(phrase.hash));
  }
  for (const exercise of document.querySelectorAll("mcmc-exercise")) {
    const { change = [] } = JSON.parse(exercise.querySelector("script").textContent);
    const first = exercise.shadowRoot.querySelector("input, [data-control=set-up]:not([hidden])");
    await use(exercise.id, first, document.getElementById(exercise.getAttribute("for")), change);
  }
  return faults;
}

async function checkFirstScreen(page, height) {
  const lab = await findLab(page);
  await lab.settled();
  await page.evaluate(() => new Promise(requestAnimationFrame));
  const bottoms = await lab.element.evaluate(firstScreen);
  const [{ series }] = await lab.plotted((await lab.state()).view.panels[0]);
  assert.ok(bottoms.length > 1 || series.some((each) => each.grabbable), "Nothing can be moved.");
  assert.ok(Math.max(...bottoms) <= height, `They end at ${bottoms}.`);
}

// One visit serves every check, since running a page's labs is most of the cost.
for (const { width, height, theme } of SCREENS) {
  for (const name of [...LAB_PAGES, "glossary", "answers"]) {
    test(`${name} at ${width} px, ${theme}: whole, accessible, in sight and legible`, async () => {
      const media = { "prefers-reduced-motion": "reduce", "prefers-color-scheme": theme };
      const options = { width, height, media, prepare: watchCanvases };
      const page = await session.visit(`/${name}.html`, options);
      const hasLabs = LAB_PAGES.includes(name);
      if (hasLabs && width > height) await checkFirstScreen(page, height);
      const drawn = await page.evaluate(drawEverything);
      assert.equal(await page.evaluate(() => window.textsDrawn > 0), hasLabs);
      const faults = {
        drawn,
        width: await page.evaluate(() =>
          document.documentElement.scrollWidth - innerWidth > 0 ? ["It scrolls sideways."] : [],
        ),
        accessible: await accessibilityViolations(page),
        inSight: await page.evaluate(useEverything),
        legible: await page.evaluate(smallTexts),
        errors: page.errors,
      };
      assert.deepEqual(
        Object.entries(faults).filter(([, found]) => found.length > 0),
        [],
      );
    });
  }
}
