/** A class's marks on the page: which part is on view, and how far the marking has come. */
import { formatCount, sentences } from "../../plots/format.ts";
import { download, h, setChildren, setText } from "../../ui/dom.ts";
import { type Gradebook, gradebookCsv } from "./gradebook.ts";
import { Grid, gridKey } from "./grid.ts";
import { hardest } from "./hardest.ts";
import { Queue } from "./queue.ts";
import {
  type Column,
  hasRivalFiles,
  isClaim,
  type Roster,
  type Student,
  workOf,
} from "./roster.ts";
import { type Sheet, studentSheet } from "./student.ts";

const REFRESH_MS = 400;

/** A choice of the menu: its label, and which exercises it shows. */
type Scope = [label: string, has: (column: Column) => boolean];

/** By a value that stays the same as files are added. No page's name has a slash and a word. */
function scopesOf(tried: Column[]): Map<string, Scope> {
  const scopes = new Map<string, Scope>();
  if (tried.some(({ entry }) => entry))
    scopes.set("/course", ["All lessons", ({ entry }) => !!entry]);
  for (const { page, lesson } of tried.filter(({ entry }) => entry)) {
    scopes.set(page, [lesson, ({ entry }) => entry?.page === page]);
  }
  if (tried.some(({ entry }) => !entry)) {
    scopes.set("/other", ["Other exercises, by the files' own word", ({ entry }) => !entry]);
  }
  return scopes;
}

const counted = (count: number, noun: string): string =>
  `${formatCount(count)} ${noun}${count === 1 ? "" : "s"}`;

export class ClassView {
  readonly element = h("div", { class: "class" });
  readonly #scope = h("select", { id: "marks-scope" });
  readonly #joins = h("input", { type: "checkbox", id: "marks-join", checked: true });
  readonly #trusts = h("input", { type: "checkbox", id: "marks-trust" });
  readonly #trustsLabel = h(
    "label",
    {},
    this.#trusts,
    " Take the files' word where it isn't confirmed",
  );
  readonly #save = h("button", { id: "marks-save" }, "Save gradebook (CSV)");
  readonly #tools = h(
    "div",
    { class: "tools" },
    h("label", {}, "Show ", this.#scope),
    h("label", {}, this.#joins, " Join files with the same name in them"),
    this.#trustsLabel,
    this.#save,
  );
  readonly #status = h("p", { class: "tally" });
  readonly #remarks = h("p", { class: "untried", role: "status" });
  readonly #key = gridKey();
  readonly #queue = new Queue(
    () => this.#book.columns,
    () => this.#refreshIn(REFRESH_MS),
  );
  #book: Gradebook = { students: [], columns: [], trustsFiles: false };
  #grid?: Grid;
  #hardest?: HTMLElement;
  /** Whether the marking was done when the remarks and the hardest were last worked out. */
  #summed?: boolean;
  #sheet?: Sheet;
  #timer?: ReturnType<typeof setTimeout>;

  constructor(readonly roster: Roster) {
    this.#tools.addEventListener("change", () => this.arrange());
    this.#save.addEventListener("click", () => {
      const topic = this.#scope.value.replace("/", "");
      download(
        `gradebook-${topic}.csv`,
        new Blob([gradebookCsv(this.#book)], { type: "text/csv" }),
      );
    });
  }

  /** Lays everything out afresh, after a change to the files or to what is on view. */
  arrange(): void {
    // An exercise that nobody tried may be newer than the class's files, and is held against none.
    const tried = this.roster.columns.filter(({ works }) => works.length > 0);
    const scopes = scopesOf(tried);
    const chosen = scopes.has(this.#scope.value) ? this.#scope.value : [...scopes.keys()][0];
    const [, has] = scopes.get(chosen) ?? [];
    if (!has) return;
    this.#scope.replaceChildren(
      ...[...scopes].map(([value, [label]]) => h("option", { value }, label)),
    );
    this.#scope.value = chosen;

    const shown = tried.filter(has);
    const pages = new Set(shown.map(({ page }) => page));
    const columns = [...pages].flatMap((page) => shown.filter((column) => column.page === page));
    // Every student of the course has a row in each lesson's table, so that gradebooks line up.
    const kin = tried.filter(({ entry }) => !entry === !columns[0].entry);
    const students = this.roster
      .students(this.#joins.checked)
      .filter((student) => kin.some((column) => workOf(student, column)));
    this.#book = { students, columns, trustsFiles: this.#trusts.checked };

    const all = this.roster.columns.filter(has);
    this.#grid = new Grid(this.#book, (student) => this.#open(student, all));
    this.#sheet = students.length === 1 ? studentSheet(students[0], all) : undefined;
    this.#summed = undefined;
    this.#refresh();
    this.#queue.wake();
  }

  #open(student: Student, columns: Column[]): void {
    this.#sheet = studentSheet(student, columns);
    this.#refresh();
    this.#sheet.element.focus({ preventScroll: true });
    this.#sheet.element.scrollIntoView();
  }

  #refreshIn(delay: number): void {
    this.#timer ??= setTimeout(() => this.#refresh(), delay);
  }

  #remark(): string {
    const { students, columns } = this.#book;
    const rivals = students.filter(hasRivalFiles).map(({ name }) => name);
    return sentences(
      columns.some(({ works }) => works.some(({ verdict }) => verdict?.isOtherEdition)) &&
        "Some answers are from another release, which may have had other draws and fewer exercises. The marking allows for the draws.",
      rivals.length > 0 &&
        `These names have files that differ in a first answer, and may each be two students: ${rivals.join("; ")}.`,
    );
  }

  #refresh(): void {
    clearTimeout(this.#timer);
    this.#timer = undefined;
    const { students, columns, trustsFiles } = this.#book;
    const hasAllRows = this.#grid?.update();
    if (!hasAllRows) this.#refreshIn(0);
    this.#sheet?.update();

    const works = columns.flatMap((column) => column.works);
    const marked = works.filter(({ verdict }) => verdict).length;
    const isDone = Boolean(hasAllRows) && marked === works.length;
    const size = `${counted(students.length, "student")}, ${counted(columns.length, "exercise")} tried.`;
    const progress = `${formatCount(marked)} of ${counted(works.length, "answer")} marked`;
    setText(this.#status, `${size} ${progress}${isDone ? "." : "…"}`);
    // A running count would have a screen reader talk without end.
    this.#status.role = isDone ? "status" : null;
    this.#trustsLabel.hidden = isDone && !works.some(isClaim);
    this.#save.disabled = !isDone && !trustsFiles;
    this.element.ariaBusy = `${!isDone}`;
    // These are worked out from the files' word at first, and once more from the marks.
    if (hasAllRows && this.#summed !== isDone) {
      this.#summed = isDone;
      setText(this.#remarks, this.#remark());
      this.#hardest = students.length > 1 ? hardest(this.#book) : undefined;
    }

    const parts = [this.#status, this.#remarks, this.#tools, this.#grid?.element, this.#key];
    setChildren(
      this.element,
      [...parts, this.#hardest, this.#sheet?.element].filter((part) => part !== undefined),
    );
  }
}
