/** The answers page: opens hand-in files, marks them again, and shows the runs that they hold. */
import { type Answer, meansOf } from "../exercises/answer.ts";
import { type HandIn, readHandIn } from "../exercises/hand-in.ts";
import type { LabElement } from "../lab/api.ts";
import type { LabState } from "../state/state.ts";
import { h, prose, setText } from "../ui/dom.ts";
import { type KeyEntry, markAgain } from "./mark-again.ts";

/** Marking one answer is given up after this long, so that one huge run can't hold up a class. */
const PATIENCE_MS = 60_000;

const key: KeyEntry[] = JSON.parse(document.getElementById("answer-key")?.textContent ?? "[]");

function describe({ given, first, tries, revealed }: Answer): string {
  return [
    given !== undefined && `Answer: ${given}`,
    first !== given && `first answer: ${first}`,
    `${tries} ${tries === 1 ? "try" : "tries"}`,
    revealed && "opened the explanation first",
  ]
    .filter(Boolean)
    .join(" · ");
}

/** A lab with the student's state, and a line that says whether it gives the student's draws. */
function rerun(state: LabState, means: Answer["means"]): HTMLElement[] {
  const lab = document.createElement("mcmc-lab") as LabElement;
  lab.append(h("script", { type: "application/json", "data-state": true }, JSON.stringify(state)));
  const verdict = h("p", { role: "status" }, `Seed ${state.settings.seed ?? 1}.`);
  const compare = (): void => {
    if (!means || !lab.result) return;
    const isSame = JSON.stringify(meansOf(lab.result)) === JSON.stringify(means);
    verdict.append(
      isSame ? " This is the student's run." : " This differs from the student's run.",
    );
  };
  lab.addEventListener("result", compare, { once: true });
  return [verdict, lab];
}

/** The row of one answer, and the function that marks it. */
function answerRow(answer: Answer, entry?: KeyEntry): [HTMLElement, () => Promise<boolean>] {
  const verdict = h("span", { class: "verdict" }, "Marking…");
  const title = entry?.exercise.title ?? answer.title;
  const summary = h("summary", {}, h("strong", {}, title), verdict);
  const row = h("details", { class: "answer" }, summary);
  summary.append(h("small", {}, ...prose(describe(answer))));
  const open = (): void => {
    const { state, means } = answer;
    row.append(...(state ? rerun(state, means) : [h("p", {}, "This answer has no run.")]));
  };
  row.addEventListener("toggle", open, { once: true });

  async function mark(): Promise<boolean> {
    const { solved, feedback } = entry
      ? await markAgain(entry, answer, AbortSignal.timeout(PATIENCE_MS)).catch((error) => ({
          solved: false,
          feedback: `It could not be run: ${error.message}`,
        }))
      : { solved: answer.solved, feedback: "" };
    const word = solved ? "✓ Solved" : "Not solved";
    const dispute = solved === answer.solved ? "" : ", though the file says otherwise";
    setText(verdict, entry ? word + dispute : `${word}, by the file's own word`);
    verdict.classList.toggle("solved", solved);
    if (!solved && feedback) summary.after(h("p", {}, ...prose(feedback)));
    return solved;
  }
  return [row, mark];
}

async function showHandIn({ student, date, pages }: HandIn, section: HTMLElement): Promise<void> {
  const tally = h("p", { class: "tally", role: "status" }, "Marking…");
  section.append(h("h3", {}, student || "No name given"), tally);
  const markers: (() => Promise<boolean>)[] = [];
  for (const [path, answers] of Object.entries(pages)) {
    const entries = key.filter(({ page }) => page === path.split("/").at(-1));
    section.append(h("h4", {}, entries[0]?.lesson ?? path));
    for (const [id, answer] of Object.entries(answers)) {
      const entry = entries.find((each) => each.id === id);
      const [row, mark] = answerRow(answer, entry);
      section.append(row);
      markers.push(mark);
    }
    const untried = entries.filter(({ id }) => !Object.hasOwn(answers, id));
    const titles = untried.map(({ exercise }) => exercise.title).join("; ");
    if (titles) section.append(h("p", { class: "untried" }, `Not tried: ${titles}`));
  }
  let solved = 0;
  for (const mark of markers) solved += Number(await mark());
  const when = new Date(date).toLocaleString();
  setText(tally, `${solved} solved of ${markers.length} tried. Downloaded ${when}.`);
}

async function openFiles(files: File[], list: HTMLElement): Promise<void> {
  for (const file of files) {
    const section = list.appendChild(h("div", { class: "hand-in", "aria-busy": "true" }));
    try {
      await showHandIn(await readHandIn(file), section);
    } catch (error) {
      const message = prose((error as Error).message);
      section.append(h("p", { class: "fault", role: "alert" }, `${file.name}: `, ...message));
    }
    section.ariaBusy = "false";
  }
}

const input = document.getElementById("hand-in-files") as HTMLInputElement;
input.addEventListener("change", () => {
  const files = [...(input.files ?? [])];
  input.value = "";
  openFiles(files, document.getElementById("hand-ins") as HTMLElement);
});
