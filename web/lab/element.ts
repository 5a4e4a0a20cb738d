/** The `<mcmc-lab>` element: its life on the page, and its public properties and methods. */
import { toError } from "../engine/errors.ts";
import { checkState } from "../state/check-state.ts";
import type { LabResult } from "../state/result.ts";
import { applyPatch, type LabPatch, type LabState } from "../state/state.ts";
import { Store } from "../state/store.ts";
import { carryTruth } from "../state/truth.ts";
import { h, prose } from "../ui/dom.ts";
import { keepOwnInput } from "../ui/own-input.ts";
import { applyTheme, followTheme, styleSheet } from "../ui/theme.ts";
import type { LabElement } from "./api.ts";
import { ConnectedLab } from "./connected-lab.ts";
import { readMarkup, releaseSwallowed, STATE_ATTRIBUTES } from "./markup.ts";
import { attempt } from "./parts/messages.ts";
import { prepareEngine } from "./running/opening.ts";
import styles from "./styles/index.css";

/** With the script in the head, an element is connected before its children have been parsed. */
function whenParsed(): Promise<unknown> {
  if (document.readyState !== "loading") return Promise.resolve();
  return new Promise((resolve) => {
    document.addEventListener("readystatechange", resolve, { once: true });
  });
}

export class McmcLab extends HTMLElement implements LabElement {
  static readonly observedAttributes = [...STATE_ATTRIBUTES, "theme"];

  readonly #root = h("div", { class: "lab" });
  readonly #children = new MutationObserver(() => this.#restart());
  /** It outlives a removal from the page, so that a lab that is moved keeps its edits. */
  #store: Store | undefined;
  #lab: ConnectedLab | undefined;
  #connection: AbortController | undefined;
  #unreadable: Error | undefined;
  /** Calls that were made before there was a lab to make them on. */
  readonly #early: { use(lab: ConnectedLab): void; fail?(error: Error): void }[] = [];

  constructor() {
    super();
    const shadow = this.attachShadow({ mode: "open" });
    shadow.adoptedStyleSheets = [styleSheet(styles)];
    shadow.append(this.#root);
    keepOwnInput(this.#root);
  }

  get state(): LabState | undefined {
    return this.#store?.state;
  }

  set state(state: LabState | undefined) {
    const checked = checkState(state);
    this.#withStore((store) => {
      // As in `{ ...lab.state, model }`, where the true values have only come along.
      const isEdit =
        checked.truth && checked.truth === store.state.truth && checked !== store.initial;
      store.load(isEdit ? carryTruth(store.state, checked) : checked);
    });
  }

  get initial(): LabState | undefined {
    return this.#store?.initial;
  }

  get result(): LabResult | undefined {
    return this.#lab?.result;
  }

  patch(patch: LabPatch): void {
    this.#withStore((store) => store.load(checkState(applyPatch(store.state, patch))));
  }

  reset(): void {
    this.#withLab((lab) => lab.reset());
  }

  seek(iteration?: number): void {
    this.#withLab((lab) => lab.player.seek(iteration));
  }

  settled(): Promise<LabResult> {
    return new Promise((resolve, reject) => {
      if (this.#unreadable) reject(this.#unreadable);
      else this.#withLab((lab) => resolve(lab.settled()), reject);
    });
  }

  connectedCallback(): void {
    void prepareEngine();
    this.#connection = new AbortController();
    const { signal } = this.#connection;
    followTheme(() => this.#applyTheme(), signal);
    this.#open(signal).catch((thrown) => {
      if (!signal.aborted) this.#refuse(toError(thrown));
    });
  }

  disconnectedCallback(): void {
    this.#connection?.abort();
    this.#connection = undefined;
    this.#lab = undefined;
    this.#root.replaceChildren();
  }

  attributeChangedCallback(name: string, before: string | null, after: string | null): void {
    if (before === after) return;
    if (name === "theme") this.#applyTheme();
    else this.#restart();
  }

  async #open(signal: AbortSignal): Promise<void> {
    await whenParsed();
    signal.throwIfAborted();
    releaseSwallowed(this);
    this.#children.takeRecords();
    this.#children.observe(this, { childList: true, characterData: true, subtree: true });
    this.#unreadable = undefined;
    let notes: string[] = [];
    if (!this.#store) {
      const markup = await readMarkup(this, signal);
      signal.throwIfAborted();
      this.#store = new Store(markup.state);
      notes = markup.notes;
    }
    const lab = new ConnectedLab(this, this.#root, this.#store, signal);
    if (notes.length > 0) lab.announce(notes.join(" "));
    await lab.connect();
    signal.throwIfAborted();
    this.#lab = lab;
    for (const { use } of this.#early.splice(0)) void attempt(lab, use);
  }

  #refuse(error: Error): void {
    this.#unreadable = error;
    this.#root.replaceChildren(h("p", { class: "error", role: "alert" }, ...prose(error.message)));
    for (const { fail } of this.#early.splice(0)) fail?.(error);
    this.dispatchEvent(
      new CustomEvent("failure", { detail: error, bubbles: true, composed: true }),
    );
  }

  /** The markup has changed, so the lab begins again from it. */
  #restart(): void {
    const wasConnected = this.#connection !== undefined;
    this.disconnectedCallback();
    this.#store = undefined;
    this.#unreadable = undefined;
    if (wasConnected) this.connectedCallback();
  }

  #applyTheme(): void {
    applyTheme(this, this.#root);
    void this.#lab?.driver.panels.redraw();
  }

  #withLab(use: (lab: ConnectedLab) => void, fail?: (error: Error) => void): void {
    if (this.#lab) use(this.#lab);
    else this.#early.push({ use, fail });
  }

  #withStore(use: (store: Store) => void): void {
    this.#withLab(({ store }) => use(store));
  }
}
