/** What a class's marks add up to, for each student and for each exercise. It needs no DOM. */
import { textCell } from "../../formats/csv.ts";
import { sentences } from "../../plots/format.ts";
import {
  type Column,
  hasRivalFiles,
  isClaim,
  outcomeOf,
  type Student,
  type Work,
  workOf,
} from "./roster.ts";

/** The part of the class's work that is on view. */
export interface Gradebook {
  students: Student[];
  columns: Column[];
  /** Whether a file's word counts where the marking has not confirmed it, or not yet. */
  trustsFiles: boolean;
}

export function counts(work: Work, { trustsFiles }: Gradebook): boolean {
  return outcomeOf(work) === "solved" || (trustsFiles && isClaim(work));
}

export function worksOf(student: Student, { columns }: Gradebook): Work[] {
  return columns.flatMap((column) => workOf(student, column) ?? []);
}

export const totalOf = (student: Student, book: Gradebook): number =>
  worksOf(student, book).filter((work) => counts(work, book)).length;

/** How the students who tried an exercise fared. Until an answer is marked, its file's word stands. */
export interface Difficulty {
  column: Column;
  tried: number;
  first: number;
  later: number;
  never: number;
  /** The commonest wrong first answer, if two or more gave it. */
  slip?: [string, number];
}

function difficultyOf(column: Column, book: Gradebook): Difficulty {
  const works = book.students.flatMap((student) => workOf(student, column) ?? []);
  const tally = { column, tried: 0, first: 0, later: 0, never: 0 };
  const slips = new Map<string, number>();
  for (const work of works) {
    const { tries, first } = work.answer;
    const isSolved = work.verdict ? counts(work, book) : work.answer.solved;
    const fate = isSolved ? (tries > 1 ? "later" : "first") : "never";
    tally.tried++;
    tally[fate]++;
    const hasSlipped = tries > 1 || !work.answer.solved;
    if (first && hasSlipped) slips.set(first, (slips.get(first) ?? 0) + 1);
  }
  const [slip] = [...slips].filter(([, count]) => count > 1).sort((a, b) => b[1] - a[1]);
  return { ...tally, slip };
}

/**
 * The hardest first, by a score of 1 for solving at once and ½ for solving later. Two more students
 * who scored ½ keep an exercise that one student failed from outranking one that thirty did.
 */
export function byDifficulty(book: Gradebook): Difficulty[] {
  const ease = ({ first, later, tried }: Difficulty): number =>
    (first + later / 2 + 1) / (tried + 2);
  return book.columns
    .map((column) => difficultyOf(column, book))
    .filter(({ tried }) => tried > 0)
    .sort((a, b) => ease(a) - ease(b));
}

/** What a spreadsheet takes for a number, a date, a truth value or an error, even in quotes. */
const CONVERTED =
  /^(?:[^\p{L}]*\d|#|(?:true|false)$|(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)\p{L}*\W*\d+$)/iu;

const nameCell = (text: string): string => textCell(CONVERTED.test(text) ? `'${text}` : text);

function notesOn(student: Student, works: Work[]): string {
  return sentences(
    works.some(({ verdict }) => verdict?.isOtherEdition) && "Has work from another release.",
    hasRivalFiles(student) && "Files differ in a first answer: two students of one name?",
  );
}

/** A row a student, with 1, 0 or nothing for each exercise. Excel needs the BOM to see UTF-8. */
export function gradebookCsv(book: Gradebook): string {
  const titles = book.columns.map(({ lesson, title }) => `${lesson}: ${title}`);
  const head = ["Student", "Solved", "Tried", "Not confirmed", ...titles, "Files", "Notes"];
  const rows = book.students.map((student) => {
    const works = worksOf(student, book);
    const marks = book.columns.map((column) => {
      const work = workOf(student, column);
      return work ? Number(counts(work, book)) : "";
    });
    return [
      nameCell(student.name),
      totalOf(student, book),
      works.length,
      works.filter(isClaim).length,
      ...marks,
      nameCell(student.files.map(({ name }) => name).join(", ")),
      textCell(notesOn(student, works)),
    ];
  });
  return `\uFEFF${[head.map(nameCell), ...rows].map((row) => `${row.join(",")}\r\n`).join("")}`;
}
