/** `<mcmc-answers>`: counts a student's answers, downloads them as a file, and loads one again. */
import { filePicker, h, setProse, setText } from "../ui/dom.ts";
import { readStored, writeStored } from "../ui/storage.ts";
import { downloadAnswers, loadAnswers, NAME_KEY, needsBackup, REMINDER } from "./backup.ts";
import { Card } from "./card.ts";
import { exerciseIds } from "./exercise-element.ts";
import { readHandIn } from "./hand-in.ts";
import { clearAnswers, pageOf, readAnswers, storageWarning, watchAnswers } from "./progress.ts";

const ERASE = "Erase answers";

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
    const outcome = h("p", { class: "feedback", role: "status" });
    const load = async (file: File): Promise<void> => {
      try {
        const handIn = await readHandIn(file);
        const targets = pages.map((page) => ({ page, ids: addresses ? undefined : exerciseIds() }));
        setProse(outcome, loadAnswers(handIn, targets));
        outcome.dataset.tone = "right";
        name.value ||= handIn.student;
        if (name.value) writeStored(NAME_KEY, name.value);
      } catch (error) {
        setProse(outcome, `${file.name} was not loaded. ${(error as Error).message}`);
        outcome.dataset.tone = "wrong";
      }
    };
    const picker = filePicker(load, ".json,application/json");
    const onclick = (): void => picker.click();
    const erase = eraseButton(() => {
      setProse(outcome, "");
      for (const page of pages) clearAnswers(page);
    });
    const tally = h("span", { class: "status" });
    const warning = h("p", { class: "warning" });
    const reminder = h("p", { class: "reminder" }, REMINDER);

    const show = (): void => {
      const answers = pages.flatMap((page) => Object.values(readAnswers(page)));
      const solved = answers.filter((answer) => answer.solved).length;
      const total = addresses ? 0 : document.querySelectorAll("mcmc-exercise").length;
      setText(tally, total > 0 ? `${solved} of ${total} solved` : `${solved} solved`);
      save.disabled = answers.length === 0;
      erase.hidden = answers.length === 0;
      const fault = pages.map((page) => storageWarning(page)).find(Boolean) ?? "";
      setProse(warning, fault);
      reminder.hidden = fault !== "" || !pages.some(needsBackup);
    };
    for (const page of pages) watchAnswers(page, show, signal);
    show();

    box.setAttribute("aria-label", "Your answers");
    box.append(
      h("div", { class: "head" }, h("strong", {}, "Your answers"), tally),
      h(
        "p",
        {},
        "The file holds each answer, with the settings and seed of its run. Hand it in, or load it later to go on, in any browser.",
      ),
      h(
        "div",
        { class: "row" },
        h("label", { class: "entry" }, "Your name", name),
        save,
        h("button", { "data-control": "load", onclick }, "Load answers…"),
        picker,
        erase,
      ),
      outcome,
      reminder,
      warning,
    );
  }
}
