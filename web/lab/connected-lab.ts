/** One lab while it is on the page: puts its parts together, and updates them as things change. */
import type { Fit } from "../engine/types.ts";
import type { LabResult } from "../state/result.ts";
import type { Store } from "../state/store.ts";
import { h, setChildren } from "../ui/dom.ts";
import type { Announcement, Lab } from "./api.ts";
import { acceptDrops } from "./data/section.ts";
import { Presenter } from "./host/presenter.ts";
import { attempt, Messages } from "./parts/messages.ts";
import { Player } from "./parts/player.ts";
import { Sidebar } from "./parts/sidebar.ts";
import { Toolbar } from "./parts/toolbar.ts";
import { Driver } from "./running/driver.ts";
import { panelNames, viewsOf } from "./running/moment.ts";
import { hasOpening, prepareEngine } from "./running/opening.ts";
import { afterUrgentWork } from "./running/spare-time.ts";
import { restoreLab } from "./sharing/restore.ts";

export class ConnectedLab implements Lab {
  readonly driver: Driver;
  readonly player: Player;
  readonly #messages: Messages;
  readonly #toolbar: Toolbar;
  readonly #sidebar: Sidebar;
  readonly #presenter: Presenter;
  readonly #playerSlot = h("div", { class: "player-slot" });

  constructor(
    readonly element: HTMLElement,
    readonly root: HTMLElement,
    readonly store: Store,
    readonly signal: AbortSignal,
  ) {
    const driver = new Driver(this, () => this.#update());
    this.driver = driver;
    this.player = new Player(this, driver);
    this.#sidebar = new Sidebar(this, driver, () =>
      this.#showsPlayer ? undefined : this.player.element,
    );
    this.#messages = new Messages(this, driver, (mistake) => {
      if (!store.state.view.controls?.includes(mistake.source)) this.#showMore(true);
      this.#sidebar.pointAt(mistake);
    });
    this.#toolbar = new Toolbar(this, driver, {
      reset: () => this.reset(),
      showMore: (isOpen) => this.#showMore(isOpen),
      showWarnings: () => this.#messages.showWarnings(),
    });
    root.classList.toggle("lesson", element.getAttribute("layout") === "lesson");
    const { urgent, remarks } = this.#messages;
    const main = h(
      "div",
      { class: "main" },
      urgent,
      this.#playerSlot,
      driver.panels.element,
      remarks,
    );
    const columns = h("div", { class: "columns" }, main, this.#sidebar.element);
    root.replaceChildren(this.#toolbar.element, columns);
    this.#presenter = new Presenter(this, driver, {
      element,
      root,
      columns,
      main,
      panels: driver.panels.element,
    });
  }

  /** Restores a link or earlier edits, and then follows the store. */
  async connect(): Promise<void> {
    const { store, driver } = this;
    acceptDrops(this);
    await attempt(this, restoreLab);
    if (this.signal.aborted) return;
    let { state } = store;
    const onStore = (): void => {
      // With the state unchanged it was a gesture that ended, and the axes may move again.
      if (state === store.state) return void driver.panels.redraw();
      state = store.state;
      if (state === store.initial) driver.panels.refit();
      this.#update();
      driver.start();
      driver.emit("statechange", state);
    };
    store.subscribe(onStore, this.signal);
    this.#update();
    driver.proofs.renew();
    this.#presenter.start();
    void this.#begin();
  }

  /** Labs are measured together, for the next frame. One out of view waits for the others' plots. */
  async #begin(): Promise<void> {
    const { element, store, driver, signal } = this;
    if (hasOpening(element)) driver.start();
    // A tab in the background has no frames.
    await Promise.race([new Promise(requestAnimationFrame), prepareEngine()]);
    if (signal.aborted) return;
    if (panelNames(store.state).length === 0 || driver.panels.due(driver.now)[0]) driver.start();
    else await Promise.race([driver.started, afterUrgentWork()]);
    if (!signal.aborted) this.#presenter.keepFitted();
  }

  get result(): LabResult | undefined {
    return this.driver.result;
  }

  get stepMs(): number | undefined {
    return this.player.stepMs;
  }

  fit(): Promise<Fit> {
    return this.driver.fit();
  }

  settled(): Promise<LabResult> {
    this.#sidebar.editors.commit();
    return this.driver.settled();
  }

  announce(message: string, options?: Announcement): void {
    this.#messages.announce(message, options);
  }

  reset(): void {
    this.store.reset();
    this.player.takeCue(true);
    this.driver.resume();
  }

  get #showsPlayer(): boolean {
    const { state } = this.store;
    return (
      viewsOf(state).some(({ steps }) => steps) || (state.view.controls?.includes("play") ?? false)
    );
  }

  #showMore(isOpen: boolean): void {
    this.root.classList.toggle("more", isOpen && this.root.classList.contains("lesson"));
    this.#update();
  }

  #update(): void {
    if (this.signal.aborted) return;
    const { driver } = this;
    this.player.takeCue();
    this.root.classList.toggle("outdated", driver.failure !== undefined);
    this.root.classList.toggle("behind", driver.progress !== undefined);
    driver.panels.update(driver.now, driver.hasFailed);
    setChildren(this.#playerSlot, this.#showsPlayer ? [this.player.element] : []);
    this.player.update();
    this.#toolbar.update();
    this.#sidebar.update();
    this.#messages.update();
  }
}
