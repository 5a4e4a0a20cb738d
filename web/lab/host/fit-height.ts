/** Fits a lab into a height that the page gives it: the plots shrink, and what is left scrolls. */
import { roomOnStage } from "../../ui/placement.ts";

/** The least share of its usual height that a plot is given. */
const LEAST_SQUEEZE = 0.4;
const HALVINGS = 5;
/** Less than this was not meant for a lab. */
const LEAST_STAGE_PX = 250;

function roomIn(element: HTMLElement): number {
  const { paddingTop, paddingBottom } = getComputedStyle(element);
  const stage = roomOnStage(element);
  const height = Math.min(element.clientHeight, stage < LEAST_STAGE_PX ? Infinity : stage);
  return height - Number.parseFloat(paddingTop) - Number.parseFloat(paddingBottom);
}

export class HeightFitter {
  /** `root` is the element's outer box, `columns` the part that scrolls, `main` the plots' column. */
  constructor(
    private readonly element: HTMLElement,
    private readonly root: HTMLElement,
    private readonly columns: HTMLElement,
    private readonly main: HTMLElement,
  ) {}

  /** Returns whether the plots may have changed size. */
  fit(): boolean {
    const { root, columns } = this;
    const before = root.style.cssText;
    const { scrollTop } = columns;
    this.release();
    const room = roomIn(this.element);
    if (room > 0 && root.offsetHeight > room + 1) {
      root.classList.add("tight");
      root.style.setProperty("--room", `${room}px`);
      this.#squeeze();
      columns.scrollTop = scrollTop;
    }
    return root.style.cssText !== before;
  }

  release(): void {
    this.root.classList.remove("tight");
    this.root.removeAttribute("style");
  }

  #squeeze(): void {
    const { root, columns, main } = this;
    const fits = (share: number): boolean => {
      root.style.setProperty("--squeeze", String(share));
      // In a narrow lab the plots have no column of their own.
      return (main.offsetHeight || columns.scrollHeight) <= columns.clientHeight;
    };
    if (fits(1)) return;
    let [low, high] = [LEAST_SQUEEZE, 1];
    for (let i = 0; i < HALVINGS; i++) {
      const middle = (low + high) / 2;
      if (fits(middle)) low = middle;
      else high = middle;
    }
    fits(low);
  }
}
