/** What the exercise and answers elements share: a styled box that lives while it is in the page. */
import { h, prose } from "../ui/dom.ts";
import { keepOwnInput } from "../ui/own-input.ts";
import { applyTheme, followTheme, styleSheet } from "../ui/theme.ts";
import styles from "./styles.css";

export abstract class Card extends HTMLElement {
  readonly #root = this.attachShadow({ mode: "open" });
  #life = new AbortController();

  /** Fills the box. What it throws is shown to the page's author. */
  protected abstract fill(box: HTMLElement, signal: AbortSignal): void;

  connectedCallback(): void {
    this.#life = new AbortController();
    const { signal } = this.#life;
    const build = (): void => this.#build(signal);
    // The parser connects an element before it has read its children.
    if (document.readyState !== "loading") queueMicrotask(build);
    else document.addEventListener("DOMContentLoaded", build, { signal });
  }

  disconnectedCallback(): void {
    this.#life.abort();
  }

  #build(signal: AbortSignal): void {
    if (signal.aborted) return;
    const box = h("div", { class: "card", role: "group" });
    keepOwnInput(box);
    followTheme(() => applyTheme(this, box), signal);
    try {
      this.fill(box, signal);
    } catch (error) {
      const message = `This exercise is not set up right. ${(error as Error).message}`;
      box.replaceChildren(h("p", { class: "warning" }, ...prose(message)));
    }
    this.#root.adoptedStyleSheets = [styleSheet(styles)];
    this.#root.replaceChildren(box);
  }
}
