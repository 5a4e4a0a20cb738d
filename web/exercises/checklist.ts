/** A goal's conditions, each beside the figure that the live run has for it. */
import type { LabElement } from "../lab/api.ts";
import { h, setProse, setText } from "../ui/dom.ts";
import { withSymbols } from "../ui/symbols.ts";
import { forbiddenChanges } from "./changes.ts";
import type { Goal } from "./exercise.ts";
import { startOf } from "./marking.ts";
import { boundsOf, formatMeasure, isMet, labelOf, readMeasure } from "./measures.ts";

/** Comparing states compiles both, so it waits until a slider has come to rest. */
const REST_MS = 200;

export function checklist(goal: Goal, lab: LabElement, signal: AbortSignal): HTMLElement {
  const readings = goal.goal.map(() => h("strong"));
  const labels = goal.goal.map(() => h("span"));
  const items = goal.goal.map((condition, i) =>
    h("li", {}, labels[i], readings[i], h("small", {}, `goal: ${boundsOf(condition)}`)),
  );
  const verdict = h("strong");
  const checked = h(
    "li",
    {},
    h("span", {}, "The check of your step"),
    verdict,
    h("small", {}, "goal: passed"),
  );
  if (goal.ownStep) items.push(checked);
  // Figures from some other set-up would earn ticks that mean nothing.
  let isSetUp = !goal.setup;
  let timer: ReturnType<typeof setTimeout> | undefined;

  function show(): void {
    const { result } = lab;
    for (const [i, condition] of goal.goal.entries()) {
      const value = result && isSetUp ? readMeasure(condition, result) : Number.NaN;
      const reading = result ? formatMeasure(condition, value) : "…";
      setProse(labels[i], withSymbols(labelOf(condition), lab.state?.view.symbols));
      setText(readings[i], isSetUp ? reading : "not set up");
      items[i].classList.toggle("met", isMet(condition, value));
    }
    const check = result ? (result.reports[0].check ?? "not run") : "…";
    setText(verdict, isSetUp ? check : "not set up");
    checked.classList.toggle("met", isSetUp && check === "passed");
    for (const item of items) item.classList.toggle("idle", !isSetUp);
  }

  async function review(): Promise<void> {
    const { initial, result } = lab;
    if (!initial || !result) return;
    const start = startOf(goal, initial);
    const changes = await forbiddenChanges(start, result.state, goal.change).catch(() => []);
    isSetUp = changes.length === 0;
    if (lab.result === result) show();
  }

  function follow(): void {
    show();
    clearTimeout(timer);
    timer = setTimeout(review, REST_MS);
  }

  function untick(): void {
    clearTimeout(timer);
    for (const item of items) item.classList.remove("met");
  }

  lab.addEventListener("result", follow, { signal });
  lab.addEventListener("failure", untick, { signal });
  follow();
  return h("ul", { class: "conditions" }, ...items);
}
