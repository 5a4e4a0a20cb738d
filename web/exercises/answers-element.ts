/** `<mcmc-answers>`: counts a student's answers, and downloads them as a file to hand in. */
import { download, h, setText } from "../lab/dom.ts";
import { readStored, writeStored } from "../share/storage.ts";
import { Card, setMessage } from "./card.ts";
import { encodeHandIn } from "./hand-in.ts";
import { clearAnswers, pageOf, readAnswers, storageWarning, watchAnswers } from "./progress.ts";

const NAME_KEY = "student";
const ERASE = "Erase answers";

function downloadAnswers(student: string, paths: string[]): void {
  const answered = paths.map((page) => [page, readAnswers(page)] as const);
  const pages = Object.fromEntries(answered.filter(([, each]) => Object.keys(each).length > 0));
  const text = encodeHandIn({ student, date: new Date().toISOString(), pages });
  const topic = paths.length === 1 ? paths[0].split("/").at(-1) : "";
  const name = [student, topic, "answers"].join(" ").match(/[\p{L}\p{N}]+/gu) ?? [];
  download(`${name.join("-")}.json`, new Blob([text], { type: "application/json" }));
}

/** It takes a second press, as a sandboxed frame may forbid confirm(). */
function eraseButton(erase: () => void): HTMLButtonElement {
  const button = h("button", { "data-control": "erase" }, ERASE);
  button.addEventListener("blur", () => setText(button, ERASE));
  button.addEventListener("click", () => {
    const isSure = button.textContent !== ERASE;
    setText(button, isSure ? ERASE : "Press again to erase for good");
    if (isSure) erase();
  });
  return button;
}

export class AnswersElement extends Card {
  protected fill(box: HTMLElement, signal: AbortSignal): void {
    const addresses = this.getAttribute("pages")?.match(/\S+/g);
    const pages = addresses?.map((address) => pageOf(address)) ?? [pageOf()];
    const name = h("input", { type: "text", autocomplete: "name", value: readStored(NAME_KEY) });
    name.addEventListener("change", () => writeStored(NAME_KEY, name.value));
    const save = h("button", { class: "primary", "data-control": "download" }, "Download answers");
    save.addEventListener("click", () => downloadAnswers(name.value.trim(), pages));
    const erase = eraseButton(() => {
      for (const page of pages) clearAnswers(page);
    });
    const tally = h("span", { class: "status" });
    const warning = h("p", { class: "warning" });

    const show = (): void => {
      const answers = pages.flatMap((page) => Object.values(readAnswers(page)));
      const solved = answers.filter((answer) => answer.solved).length;
      const total = addresses ? 0 : document.querySelectorAll("mcmc-exercise").length;
      setText(tally, total > 0 ? `${solved} of ${total} solved` : `${solved} solved`);
      save.disabled = answers.length === 0;
      erase.hidden = answers.length === 0;
      setMessage(warning, storageWarning(pageOf()));
    };
    for (const page of pages) watchAnswers(page, show, signal);
    show();

    box.setAttribute("aria-label", "Your answers");
    box.append(
      h("div", { class: "head" }, h("strong", {}, "Your answers"), tally),
      h("p", {}, "The file to hand in holds each answer, and the settings and seed of its run."),
      h("div", { class: "row" }, h("label", { class: "entry" }, "Your name", name), save, erase),
      warning,
    );
  }
}
