/** Keeps a lab's picture right for where it is shown: in a given height, scaled, or on paper. */
import { watchSurroundings } from "../../ui/placement.ts";
import { isLaidOutForPaper, isPrinting, watchPrinting } from "../../ui/printing.ts";
import type { Lab } from "../api.ts";
import type { Driver } from "../running/driver.ts";
import { type Boxes, fitHeight, releaseHeight } from "./fit-height.ts";
import { Stage } from "./stage.ts";

export class Presenter {
  /** Aborts when the printing is over. */
  #printing: AbortController | undefined;
  readonly #stage: Stage;

  constructor(
    private readonly lab: Lab,
    private readonly driver: Driver,
    private readonly boxes: Boxes,
  ) {
    this.#stage = new Stage(boxes);
  }

  start(): void {
    const { root, signal } = this.lab;
    signal.addEventListener("abort", () => {
      this.#stage.leave();
      releaseHeight(root);
      root.classList.remove("printing");
    });
    watchPrinting(() => this.#followPrinting(), signal);
  }

  keepFitted(): void {
    const { element, root, store, signal } = this.lab;
    let request = 0;
    // During a drag, plots hold still.
    const fitNow = (): void => {
      if (isPrinting() || store.inGesture) return;
      this.#fit();
      this.driver.panels.followSize();
    };
    // Resizing from within the observer's own call is an error.
    const refit = (): void => {
      cancelAnimationFrame(request);
      request = requestAnimationFrame(fitNow);
    };
    fitNow();
    const sizes = new ResizeObserver(refit);
    for (const part of [element, root, this.boxes.panels, ...this.boxes.columns.children])
      sizes.observe(part);
    element.addEventListener("result", refit, { signal });
    store.subscribe(refit, signal);
    signal.addEventListener("abort", () => {
      sizes.disconnect();
      cancelAnimationFrame(request);
    });
    watchSurroundings(element, refit, signal);
  }

  #fit(): void {
    if (!this.#stage.fit()) fitHeight(this.boxes);
  }

  #followPrinting(): void {
    if (!isPrinting()) {
      this.#printing?.abort();
      this.#printing = undefined;
    } else if (!this.#printing) {
      this.#printing = new AbortController();
      const { signal } = this.#printing;
      const { proofs } = this.driver;
      // In Firefox, or where a script calls print(), this comes too late.
      void proofs.rush(signal).then(() => proofs.ready && !signal.aborted && this.#draw());
    }
    this.#draw();
  }

  #draw(): void {
    const { proofs, panels } = this.driver;
    const { classList } = this.lab.root;
    const proof = this.#printing && proofs.ready;
    if (proof) this.driver.accept(proof);
    if (!isLaidOutForPaper()) {
      classList.remove("printing");
      this.#fit();
    }
    if (isPrinting()) this.#stage.leave();
    classList.toggle("printing", isPrinting());
    if (isPrinting()) panels.redrawAtOnce();
    else void panels.redraw();
  }
}
