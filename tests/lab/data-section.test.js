/** The lab's data section, in the browser. */
import assert from "node:assert/strict";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { announced, assertMean, dropFile, pressLabelled, scratchFolder } from "../embed/support.js";
import { useBrowser } from "../support/browser.js";
import { accessibilityViolations, findLab, labMarkup } from "../support/lab.js";
import { sheetRows, workbook } from "../table/support.js";

const session = useBrowser();
const folder = scratchFolder();

async function open(controls, options) {
  const model = "y ~ dnorm(mu, 1)\nmu ~ dnorm(0, 1)";
  const page = await session.show(
    labMarkup({ model, csv: "y\n0", panels: "summary", controls }),
    options,
  );
  const lab = await findLab(page);
  await lab.settled();
  return { page, lab };
}

test("a chosen file is previewed with its types and notes, and never sent anywhere", async () => {
  const { page, lab } = await open("data");
  const requests = [];
  page.on(
    "request",
    (request) => /^http.*(?<!\.ico)$/.test(request.url()) && requests.push(request.url()),
  );
  const file = join(folder, "field.csv");
  writeFileSync(file, "Trial\nsite;y\n<i>a</i>;1,5\nb;NA\nb;1,5\nb;5\n");
  await (await lab.inside("input[type=file]")).uploadFile(file);
  await announced(lab, "Loaded field.csv: 4 rows, 2 columns");
  assertMean((await lab.settled()).summary.mu, 2);
  assert.match(
    await lab.text(".preview"),
    /^sitetext,\s2 levelsynumbers,\s1 missing<i>a<\/i>1\.5bNA/,
  );
  assert.match(await lab.text(".assumed"), /title.*decimal comma.*missing in row 2/);
  assert.deepEqual(await accessibilityViolations(page), []);
  assert.deepEqual([...requests, ...page.errors], []);

  await pressLabelled(lab, "Undo", ".notice");
  assert.deepEqual((await lab.state()).data, { y: [0] });
});

test("pasted cells are read, and can be read again with another decimal mark", async () => {
  const { page, lab } = await open("data");
  await (await lab.inside(".sources textarea")).evaluate((field) => {
    const clipboardData = new DataTransfer();
    clipboardData.setData("text/plain", "x\ty\n1\t1,250\n2\t3,500\n");
    field.dispatchEvent(new ClipboardEvent("paste", { clipboardData, cancelable: true }));
  });
  assert.match(await lab.text(".assumed"), /Row 1 of y.*read as 1.25 but could mean 1250/);
  await pressLabelled(lab, "Read it differently");
  await (await lab.inside("select[name=decimal]")).select("point (1.5)");
  await page.waitForFunction((node) => node.state.data.y[0] === 1250, {}, lab.element);
});

test("a file can be read again in another encoding, and an array filled the other way", async () => {
  const { page, lab } = await open("data");
  const code = 'g <- "\xa3\xf3d\x9f"\ny <- structure(1:4, .Dim = c(2, 2))';
  await dropFile(lab, "towns.R", Buffer.from(code, "latin1"));
  await announced(lab, "Loaded towns.R");
  await pressLabelled(lab, "Read it differently");
  await (await lab.inside("select[name=encoding]")).select("Central European (Windows)");
  await page.waitForFunction((node) => node.state.data.g[0] === "Łódź", {}, lab.element);
  assert.deepEqual((await lab.state()).data["y.1"], [1, 2]);
  await (await lab.inside("select[name=fill]")).select("by row (WinBUGS)");
  await page.waitForFunction((node) => node.state.data["y.1"][1] === 3, {}, lab.element);
});

const LONG = Array.from({ length: 20_000 }, (_, i) => [["Zürich", "", "b"][i % 3], Math.sin(i)]);
const LARGE_FILES = {
  "long.csv": `g,y\n${LONG.join("\n")}`,
  "long.xlsx": workbook({ Data: sheetRows([["g", "y"], ...LONG]) }),
};

/** Runs in the page: the reader decodes whatever it reads, so this shows where it ran. */
function watchDecoding() {
  const { decode } = TextDecoder.prototype;
  window.longestDecoded = 0;
  TextDecoder.prototype.decode = function (bytes, options) {
    window.longestDecoded = Math.max(window.longestDecoded, bytes?.length ?? 0);
    return decode.call(this, bytes, options);
  };
}

for (const [name, content] of Object.entries(LARGE_FILES)) {
  for (const hasWorkers of [true, false]) {
    test(`${name} is read ${hasWorkers ? "in a worker" : "by the page where workers are forbidden"}`, async () => {
      const headers = hasWorkers ? {} : { "content-security-policy": "worker-src 'none'" };
      const { page, lab } = await open("data", { headers });
      await page.evaluate(watchDecoding);
      writeFileSync(join(folder, name), content);
      await (await lab.inside("input[type=file]")).uploadFile(join(folder, name));
      await announced(lab, `Loaded ${name}: 20,000 rows`);
      const { data } = await lab.state();
      assert.deepEqual(data, { g: LONG.map(([g]) => g || null), y: LONG.map(([, y]) => y) });
      assert.equal(await page.evaluate(() => window.longestDecoded > 200_000), !hasWorkers);
    });
  }
}

test("a large file's fault is reported from the worker", async () => {
  const { lab } = await open("data");
  await dropFile(lab, "long.csv", `x,y\n${"1.5,2.5\n".repeat(30_000)}3,4,5`);
  assert.match(await announced(lab, "Could not load long.csv"), /line 30002/);
});

test("a file that can't be read changes nothing", async () => {
  const { lab } = await open("data");
  await dropFile(lab, "bad.csv", "x,y\n1,2\n3,4,5\n6,7");
  assert.match(await announced(lab, "Could not load bad.csv"), /line 3/);
  assert.deepEqual((await lab.state()).data, { y: [0] });
});

test("a drop opens the section and offers a model, which runs", async () => {
  const { page, lab } = await open("mu");
  const rows = Array.from({ length: 20 }, (_, i) => `${100 + 3 * i + (i % 2)},${2000 + i}`);
  await dropFile(lab, "trend.csv", `price,Year built\n${rows.join("\n")}`);
  await pressLabelled(lab, "Write a starting model", ".notice");
  assert.ok((await lab.settled()).summary.b_price);

  await (await lab.inside(".offer select")).select("price");
  const { summary, warnings } = await lab.press("starting-model");
  assert.ok(Math.abs(summary.b_Year_built.mean - 3) < 0.02, `${summary.b_Year_built.mean}`);
  assert.deepEqual([...warnings, ...page.errors], []);
});
