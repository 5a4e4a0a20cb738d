/** The HTML of the site's pages: the frame they share, a lesson, and the pages about the course. */
import { dirname } from "node:path";
import { lookUp } from "../../web/engine/suggest.ts";
import type { Moves } from "../../web/exercises/moved.ts";
import { escapeHtml, PAGE_START } from "../../web/formats/markup.ts";
import type { LabState } from "../../web/state/state.ts";
import { type Attachments, attacher } from "./attachments.ts";
import type { Course } from "./course.ts";
import { meaningOf } from "./glossary.ts";
import { readText } from "./inputs.ts";
import { type Lesson, pageState } from "./lessons.ts";
import { manualPages } from "./manual.ts";
import { manualSectionsScript } from "./manual-sections.ts";
import {
  codeBlock,
  jsonScript,
  renderBlocks,
  renderMarkdown,
  slug,
  type Vocabulary,
} from "./markdown.ts";
import { lineAt, Mistake, spotIn, type Text, within } from "./mistake.ts";
import { packaged } from "./package.ts";
import { inScenes } from "./scenes.ts";

export interface Page {
  file: string;
  title: string;
  description: string;
  body: string;
  script?: string;
  attachments?: Attachments;
  firstLab?: { id: string; state: LabState };
}

const NAVIGATION = [
  ["index.html#course", "Course"],
  ["glossary.html", "Glossary"],
  ["manual.html", "Manual"],
  ["answers.html", "Answers"],
];

/** Tells every page where the answers stored by an older site belong. */
function movesScript(lessons: Lesson[]): string {
  const moves: Moves = {};
  for (const { id, splitFrom, exercises } of lessons) {
    const moved = Object.fromEntries(Object.keys(exercises).map((name) => [name, id]));
    if (splitFrom) moves[splitFrom] = { ...moves[splitFrom], ...moved };
  }
  return jsonScript(moves, 'id="mcmc-lab-moves"');
}

export function framed(page: Page, course: Course): string {
  const { file, title, description, body, script = "site.js" } = page;
  const { isOnPlatform } = course;
  const privacy = isOnPlatform
    ? "Your answers and score go to your learning platform, and your data stay on this device."
    : "Your data and answers stay on this device.";
  const links = NAVIGATION.filter(([href]) => !isOnPlatform || href !== "answers.html").map(
    ([href, label]) =>
      `<a href="${href}"${href === file ? ' aria-current="page"' : ""}>${label}</a>`,
  );
  return `${PAGE_START}
<meta name="description" content="${escapeHtml(description)}">
<title>${escapeHtml(title)} · ${escapeHtml(course.title)}</title>
<link rel="icon" href="icon.svg">
<link rel="stylesheet" href="site.css">
${movesScript(course.lessons)}
${manualSectionsScript()}
${isOnPlatform ? '<script defer src="scorm.js"></script>\n' : ""}<script defer src="mcmc-lab.js"></script>
<script defer src="${script}"></script>
</head>
<body>
<header class="masthead">
<a class="skip" href="#content">Skip to the content</a>
<a class="brand" href="index.html"><img src="icon.svg" alt="" width="26" height="26">${escapeHtml(course.title)}</a>
<nav aria-label="Site">${links.join("")}</nav>
</header>
<main id="content">
<noscript><p>The labs and exercises on this page need JavaScript.</p></noscript>
${body}</main>
<footer class="colophon">Everything runs in your browser. ${privacy}</footer>
${course.openings?.get(file) ?? ""}</body>
</html>
`;
}

const render = (source: Text, vocabulary: Vocabulary): string =>
  within(source, (text) => renderMarkdown(text, vocabulary));

/** For the links of the Markdown in `folder`, within the course at `root`. */
function addresses(attachments: Attachments, root: string, folder: string, { lessons }: Course) {
  const names = ["index", "glossary", "answers", "embed", ...lessons.map(({ id }) => id)];
  const isPage = (file: string): boolean =>
    names.some((name) => file === `${name}.html`) ||
    manualPages().some((page) => page.file === file);
  return attacher(attachments, { root, folder, isPage });
}

/** The links that any page may hold: to a term of the glossary, and to a lesson. */
function courseLinks({ lessons, leftOut, glossary }: Course): Vocabulary["links"] {
  const byId = Object.fromEntries(lessons.map((lesson) => [lesson.id, lesson]));
  return {
    term(name, html, text) {
      const term = name || slug(text);
      const meaning = escapeHtml(meaningOf(lookUp("term", term, glossary)));
      return `<a class="term" href="glossary.html#about-${term}" title="${meaning}">${html}</a>`;
    },
    lesson: (id, html) =>
      leftOut.includes(id) ? html : `<a href="${lookUp("lesson", id, byId).id}.html">${html}</a>`,
  };
}

/** A lesson that is not inside mcmc-lab.js gives each of its labs the whole of its state. */
function labMarkup(id: string, lesson: Lesson, lab: string): string {
  if (!lesson.isOurs) {
    const state = jsonScript(pageState(lesson, lab), "data-state");
    return `<mcmc-lab id="${id}" layout="lesson">${state}</mcmc-lab>\n`;
  }
  const patch = jsonScript(lookUp("lab", lab, lesson.page), "data-state");
  const replaced = lab in lesson.replaces ? ` data-replaces="${lesson.replaces[lab]}"` : "";
  const moved = lesson.splitFrom ? ` data-moved-from="${lesson.splitFrom}"` : "";
  return `<mcmc-lab id="${id}" lesson="${lesson.id}"${lab && ` lab="${lab}"`} layout="lesson"${replaced}${moved}>${patch}</mcmc-lab>\n`;
}

/** A menu that puts an example in the place of a lab, and a note on each example. */
function examplesMarkup(lesson: Lesson, lab: string, vocabulary: Vocabulary): string {
  lookUp("lab", lab, lesson.labs);
  const examples = Object.entries(lesson.examples);
  const groups = [...new Set(examples.map(([, { group }]) => group))].map((group) => ({
    group,
    members: examples.filter(([, example]) => example.group === group),
  }));
  const options = groups.map(({ group, members }) => {
    const own = members.map(
      ([id, { title }]) => `<option value="${id}">${escapeHtml(title)}</option>`,
    );
    return `<optgroup label="${escapeHtml(group)}">${own.join("")}</optgroup>`;
  });
  const notes = examples.map(
    ([id, { about }]) =>
      `<div data-example="${id}" hidden>${render(lesson.sources.examples.text([id, "about"], about), vocabulary)}</div>`,
  );
  const labs = groups.flatMap(({ members }) =>
    members.map(
      ([, { state }]) => `<mcmc-lab layout="lesson">${jsonScript(state, "data-state")}</mcmc-lab>`,
    ),
  );
  // The template has an element for each option, and the first option's lab is on the page already.
  return `<div class="examples"><label for="model-menu">Example</label>
<select id="model-menu" aria-controls="lab-${lab}" autocomplete="off"><option value="">Your own model</option>${options.join("")}</select>
<div aria-live="polite">${notes.join("\n")}</div>
<template id="menu-labs"><div></div>${labs.join("\n")}</template></div>\n`;
}

function exerciseMarkup(lesson: Lesson, name: string, vocabulary: Vocabulary): string {
  const { lab, exercise } = lookUp("exercise", name, lesson.exercises);
  const { question, hint, explanation, ...data } = exercise;
  const slots = Object.entries({ question, hint, explanation }).map(
    ([slot, text = ""]) =>
      `<div slot="${slot}">${render(lesson.sources.exercises.text([name, slot], text), vocabulary)}</div>`,
  );
  const content = [jsonScript(data), ...slots].join("\n");
  return `<mcmc-exercise id="${name}" for="lab-${lab}">\n${content}\n</mcmc-exercise>\n`;
}

/** A phrase's patch is laid on the lab's first state (`data-set`), or on its present one. */
function phraseMarkup(lesson: Lesson, name: string, html: string, attribute: string): string {
  const [lab, setup] = name.split("/");
  if (!setup) lookUp("lab", lab, lesson.labs);
  const patch = escapeHtml(JSON.stringify(setup ? lookUp("setup", name, lesson.setups) : {}));
  return `<a class="phrase" role="button" href="#lab-${lab}" ${attribute}="${patch}">${html}</a>`;
}

/** Each exercise must be on the page once, as must each lab that a phrase or an exercise uses. */
function checkPlaced({ prose, exercises, sources }: Lesson, html: string): void {
  const used = Array.from(html.matchAll(/(?:href="#|for=")(lab-[^"]*)"/g), ([, id]) => id);
  const placed = Array.from(html.matchAll(/<mcmc-lab id="([^"]*)"/g), ([, id]) => id);
  for (const id of [...Object.keys(exercises), ...used, ...placed]) {
    if (html.split(` id="${id}"`).length === 2) continue;
    const [kind, name] = Object.hasOwn(exercises, id) ? ["exercise", id] : ["lab", id.slice(4)];
    const blocks = [...prose.text.matchAll(new RegExp(`\\{\\{${kind} +${name} *\\}\\}`, "g"))];
    const offset = blocks.at(-1)?.index ?? prose.text.search(`\\((?:set|add):${name}[/)]`);
    const exercise =
      kind === "exercise"
        ? id
        : Object.keys(exercises).find((each) => exercises[each].lab === name);
    const isInProse = !exercise || blocks.length > 0 || (kind === "lab" && offset >= 0);
    const spot = isInProse
      ? spotIn(prose, lineAt(prose.text, offset))
      : sources.exercises.find([[exercise]]);
    throw new Mistake(spot, `\`{{${kind} ${name}}}\` must stand exactly once in lesson.md.`);
  }
}

function lessonProse(lesson: Lesson, course: Course, attachments: Attachments = new Map()): string {
  const folder = dirname(lesson.prose.file);
  const vocabulary: Vocabulary = {
    blocks: {
      lab(name) {
        lookUp("lab", name, lesson.labs);
        return labMarkup(`lab-${name}`, lesson, name);
      },
      exercise: (name) => exerciseMarkup(lesson, name, vocabulary),
      examples: (lab) => examplesMarkup(lesson, lab, vocabulary),
      model: (lab) => codeBlock(pageState(lesson, lab).model),
    },
    links: {
      ...courseLinks(course),
      set: (name, html) => phraseMarkup(lesson, name, html, "data-set"),
      add: (name, html) => phraseMarkup(lesson, name, html, "data-add"),
      figure(name, html) {
        lookUp("figure", name, lesson.figures);
        return `<span class="figure">${html}</span>`;
      },
    },
    address: addresses(attachments, dirname(folder), folder, course),
  };
  const title = `<h1><small>Lesson ${course.lessons.indexOf(lesson) + 1}</small> ${escapeHtml(lesson.title)}</h1>\n`;
  const html = inScenes([title, ...within(lesson.prose, (text) => renderBlocks(text, vocabulary))]);
  checkPlaced(lesson, html);
  return html;
}

function neighbour(lesson: Lesson | undefined, relation: "prev" | "next"): string {
  if (!lesson) return "";
  const label = `<small>${relation === "prev" ? "Previous" : "Next"}</small>`;
  return `<a rel="${relation}" href="${lesson.id}.html">${label}${escapeHtml(lesson.title)}</a>`;
}

/** The prose, and a link to each lesson split from it, which holds the anchors that went there. */
function withSequels(lesson: Lesson, course: Course, attachments: Attachments): string {
  const own = lessonProse(lesson, course, attachments);
  const idsIn = (html: string): string[] =>
    Array.from(html.matchAll(/ id="([^"]+)"/g), ([, id]) => id);
  const links = course.lessons
    .filter(({ splitFrom }) => splitFrom === lesson.id)
    .map((sequel) => {
      const ids = idsIn(lessonProse(sequel, course)).filter((id) => !idsIn(own).includes(id));
      const anchors = ids.map((id) => `<span id="${id}"></span>`).join("");
      const link = `<a href="${sequel.id}.html">${escapeHtml(sequel.title)}</a>`;
      return `<p data-sequel>${anchors}Continued in ${link}.</p>\n`;
    });
  return own + links.join("");
}

export function lessonPage(lesson: Lesson, course: Course): Page {
  const { lessons } = course;
  const index = lessons.indexOf(lesson);
  const handIn = Object.keys(lesson.exercises).length > 0 ? "<mcmc-answers></mcmc-answers>" : "";
  const attachments: Attachments = new Map();
  const body = `${withSequels(lesson, course, attachments)}
${handIn}
<nav class="pager" aria-label="Lessons">
${neighbour(lessons[index - 1], "prev")}${neighbour(lessons[index + 1], "next")}
</nav>
`;
  const [, id, lab] = /<mcmc-lab id="(lab-([^"]*))"/.exec(body) ?? [];
  return {
    file: `${lesson.id}.html`,
    title: lesson.title,
    description: lesson.summary,
    body,
    attachments,
    firstLab: id ? { id, state: pageState(lesson, lab) } : undefined,
  };
}

function lessonList(lessons: Lesson[]): string {
  const items = lessons.map(
    ({ id, title, summary, exercises }) =>
      `<li><a href="${id}.html" data-exercises="${Object.keys(exercises).join(" ")}">` +
      `<strong>${escapeHtml(title)}</strong> <span>${escapeHtml(summary)}</span></a></li>`,
  );
  return `<ol class="lessons">\n${items.join("\n")}\n</ol>\n`;
}

/** A lab that opens on `first`, "lesson" or "lesson/lab", under a menu of all that lessons offer. */
function frontLab(lessons: Lesson[], first: string): string {
  const labs: Record<string, string> = {};
  const options = lessons.flatMap((lesson) =>
    Object.entries(lesson.menu).map(([label, lab]) => {
      const value = lab ? `${lesson.id}/${lab}` : lesson.id;
      labs[value] = labMarkup("lab", lesson, lab);
      return `<option value="${value}"${value === first ? " selected" : ""}>${escapeHtml(label)}</option>`;
    }),
  );
  return `<p class="chooser"><label for="model-menu">Model</label>
<select id="model-menu" aria-controls="lab" autocomplete="off">${options.join("")}</select></p>
${lookUp("lab of the menu", first, labs)}<template id="menu-labs">${Object.values(labs).join("")}</template>\n`;
}

/** What answers.js needs to mark a hand-in file again: each exercise, without its prose. */
function answerKey(lessons: Lesson[]): string {
  const key = lessons.flatMap((lesson) =>
    Object.entries(lesson.exercises).map(([name, { lab, exercise }]) => ({
      ...{ page: lesson.id, lesson: lesson.title, id: name, lab, patch: lesson.page[lab] },
      ...(!lesson.isOurs && "goal" in exercise && { initial: pageState(lesson, lab) }),
      exercise: { ...exercise, question: undefined, hint: undefined, explanation: undefined },
    })),
  );
  return jsonScript(key, 'id="answer-key"');
}

function plainFront({ title, summary, lessons }: Course): string {
  return `<div class="hero wide"><h1>${escapeHtml(title)}</h1>
<p>${escapeHtml(summary)}</p></div>
<div class="wide"><h2 id="course">The course</h2>
${lessonList(lessons)}</div>\n`;
}

export function coursePages(course: Course): Page[] {
  const { lessons, summary, glossary } = course;
  const pages = lessons.map(({ id }) => `${id}.html`).join(" ");
  let firstLab: Page["firstLab"];
  const vocabulary: Vocabulary = {
    blocks: {
      lab(first) {
        const html = frontLab(lessons, first);
        const [id, lab = ""] = first.split("/");
        const lesson = lessons.find((each) => each.id === id) as Lesson;
        firstLab ??= { id: "lab", state: pageState(lesson, lab) };
        return html;
      },
      lessons: () => lessonList(lessons),
      answers: () => `<mcmc-answers pages="${pages}"></mcmc-answers>\n${answerKey(lessons)}\n`,
    },
    links: courseLinks(course),
  };
  const page = (name: string, title: string, description: string, parts: Text[]): Page => {
    const attachments: Attachments = new Map();
    const html = parts.map((part) => {
      const folder = dirname(part.file);
      return render(part, {
        ...vocabulary,
        address: addresses(attachments, folder, folder, course),
      });
    });
    return { file: `${name}.html`, title, description, body: html.join(""), attachments };
  };
  const front = course.front
    ? page("index", /^# (.+)/m.exec(course.front.text)?.[1] ?? "Course", summary, [course.front])
    : { ...page("index", "Course", summary, []), body: plainFront(course) };
  const terms = page(
    "glossary",
    "Glossary",
    "The terms of Markov chain Monte Carlo, briefly.",
    Object.values(glossary),
  );
  const answers = readText(packaged("web/site/answers.md"));
  return [
    { ...front, firstLab },
    { ...terms, body: `<h1 id="about-glossary">Glossary</h1>\n${terms.body}` },
    {
      ...page("answers", "Answers", "Hand in answers, or mark them.", [answers]),
      script: "answers.js",
    },
  ];
}

/** Every page but the manual's. */
export function ownPages(course: Course): Page[] {
  return [...coursePages(course), ...course.lessons.map((each) => lessonPage(each, course))];
}
