/** Reads a course's folder: its name, its lessons in order, its front page and its glossary. */
import { join } from "node:path";
import { lookUp } from "../../web/engine/suggest.ts";
import { checkShape } from "../../web/exercises/exercise.ts";
import { type Glossary, readGlossary } from "./glossary.ts";
import { isFile, readText } from "./inputs.ts";
import { type Lesson, lessonsIn, readLesson, readLessons } from "./lessons.ts";
import type { Text } from "./mistake.ts";
import { packaged } from "./package.ts";
import { YamlFile } from "./yaml-file.ts";

export interface Course {
  title: string;
  summary: string;
  lessons: Lesson[];
  /** The ids of lessons that exist but are left out. A link to one is plain text. */
  leftOut: string[];
  /** Markdown. With no front page of its own, a course gets a list of its lessons. */
  front?: Text;
  glossary: Glossary;
  /** Its pages are for a SCORM package. */
  isOnPlatform?: boolean;
  /** By page, the markup that holds its first lab's result. */
  openings?: Map<string, string>;
}

interface CourseSource extends Pick<Course, "title" | "summary"> {
  lessons?: unknown[];
}

/** What a list of lessons puts before the id of one of ours. */
const OURS = "mcmc-lab/";

function readListed(yaml: YamlFile, names: unknown[], folder: string): Lesson[] {
  const folders = (root: string, prefix: string): string[][] =>
    lessonsIn(root).map((id) => [prefix + id, join(root, id)]);
  const known = Object.fromEntries([...folders(folder, ""), ...folders(packaged("models"), OURS)]);
  const lessons: Lesson[] = [];
  for (const [i, name] of names.entries()) {
    yaml.at(["lessons", i], () => {
      const lesson = readLesson(lookUp<string>("lesson", String(name), known));
      if (lessons.some(({ id }) => id.toLowerCase() === lesson.id.toLowerCase())) {
        throw new RangeError(`Two lessons would both be the page ${lesson.id}.html.`);
      }
      lessons.push(lesson);
    });
  }
  return lessons;
}

/** The file that makes a folder a course. Throws if there is none. */
export function courseFile(folder: string): string {
  const file = join(folder, "course.yaml");
  if (isFile(file)) return file;
  throw new Error(`There is no file ${file}. \`mcmc-lab new DIR\` starts a course.`);
}

/** By default, our own course. */
export function readCourse(folder = packaged("models")): Course {
  const yaml = new YamlFile(courseFile(folder));
  const source = yaml.read<CourseSource>();
  const shape = { title: "string", summary: "string", lessons: "list?" };
  yaml.at([], () => checkShape(source, "course", shape));
  const lessons = source.lessons ? readListed(yaml, source.lessons, folder) : readLessons(folder);
  if (lessons.length === 0) throw yaml.blame("A course needs at least one lesson.", ["lessons"]);
  const roots = [packaged("models"), folder];
  const front = join(folder, "index.md");
  return {
    title: source.title,
    summary: source.summary,
    lessons,
    leftOut: roots.flatMap(lessonsIn).filter((name) => !lessons.some(({ id }) => id === name)),
    front: isFile(front) ? readText(front) : undefined,
    glossary: readGlossary(roots.map((root) => join(root, "glossary.md"))),
  };
}

/** Some of a course's lessons, in the order given. Its front page, which speaks of all, goes. */
export function withLessons(course: Course, ids: string[]): Course {
  const byId = Object.fromEntries(course.lessons.map((lesson) => [lesson.id, lesson]));
  const lessons = [...new Set(ids)].map((id) => lookUp("lesson", id, byId));
  const leftOut = [...course.leftOut, ...Object.keys(byId).filter((id) => !ids.includes(id))];
  return { ...course, lessons, leftOut, front: undefined };
}
