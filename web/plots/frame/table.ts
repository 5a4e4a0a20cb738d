/** A table of text that is updated in place, so that it keeps its scroll position and focus. */
import { h, resize, setText } from "../../ui/dom.ts";

function fill(part: Element, rows: string[][], cell: (column: number) => Element): void {
  for (const [i, row] of resize(part, rows.length, () => h("tr")).entries()) {
    for (const [j, each] of resize(row, rows[i].length, cell).entries()) setText(each, rows[i][j]);
  }
}

export class TextTable {
  readonly #head = h("thead");
  readonly #body = h("tbody");
  readonly element = h(
    "div",
    { class: "scroll", role: "group", tabindex: 0, hidden: true },
    h("table", {}, this.#head, this.#body),
  );

  show(label: string, head: string[], rows: string[][]): void {
    this.element.hidden = rows.length === 0;
    this.element.setAttribute("aria-label", label);
    fill(this.#head, [head], () => h("th", { scope: "col" }));
    fill(this.#body, rows, (column) => (column === 0 ? h("th", { scope: "row" }) : h("td")));
  }
}
