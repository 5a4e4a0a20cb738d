/**
 * The ways to install that need the npm registry, and so are not part of the test command.
 * After a build: node --test tests/external/install.js. The git route installs the last commit.
 */
import { join } from "node:path";
import { test } from "node:test";
import { pathToFileURL } from "node:url";
import { ROOT, scratchFolder } from "../embed/support.js";
import {
  assertBundleWorks,
  assertSamplesInNode,
  assertServesSite,
  makeProject,
  pack,
  run,
} from "../install/support.js";
import { useBrowser } from "../support/browser.js";

const session = useBrowser();
const folder = scratchFolder();

test("Vite bundles it", async () => {
  const project = makeProject(join(folder, "vite"), pack(folder), "vite");
  run(project, "npx", "--no-install", "vite", "build");
  await assertBundleWorks(join(project, "dist"), session);
});

test("from a git URL it builds itself", async () => {
  const project = makeProject(join(folder, "git"), `git+${pathToFileURL(ROOT).href.slice(0, -1)}`);
  assertSamplesInNode(project);
  await assertServesSite(project, session);
});
