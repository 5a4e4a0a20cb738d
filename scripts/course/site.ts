/** Turns a course into the files of its site. It writes nothing. */
import { readFileSync } from "node:fs";
import type { Course } from "./course.ts";
import { manualPages } from "./manual.ts";
import { packaged } from "./package.ts";
import { framed, ownPages } from "./pages.ts";

/** By path within the site, with forward slashes. */
export type SiteFiles = Map<string, string | Uint8Array>;

/** What every site takes from dist/ as it is. */
const ASSETS = [
  "mcmc-lab.js",
  "mcmc-lab-xlsx.js",
  "embed.html",
  "site.js",
  "answers.js",
  "site.css",
  "icon.svg",
];

export function siteFiles(course: Course): SiteFiles {
  const files: SiteFiles = new Map(
    ASSETS.map((name) => [name, readFileSync(packaged(`dist/${name}`))]),
  );
  for (const page of [...manualPages(), ...ownPages(course)]) {
    const name = page.file.toLowerCase();
    // Many disks don't tell capitals from small letters.
    if ([...files.keys()].some((taken) => taken.toLowerCase() === name)) {
      const reason = `The site has its own ${name}: give the lesson's folder another name.`;
      const lesson = course.lessons.find(({ id }) => `${id.toLowerCase()}.html` === name);
      throw lesson?.sources.lesson.blame(reason, []) ?? new Error(reason);
    }
    files.set(page.file, framed(page, course));
    for (const [path, content] of page.attachments ?? []) files.set(path, content);
  }
  return files;
}
