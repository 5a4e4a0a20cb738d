/**
 * The stage: a lab whose plots grow or shrink to fill a height, with its sliders always in sight.
 * A lesson's lab is on stage when the page limits its height, and any lab is in full screen.
 */
import { scaleOf } from "../../ui/placement.ts";
import { type Boxes, largestFitting } from "./fit-height.ts";

/** In full screen a lab is laid out for about this size, and magnified. */
const SCREEN = { width: 1040, height: 585 };
/** Narrower than this, the plots stand in a row that scrolls sideways. */
const STRIP_PX = 520;
/** Shares of a plot's usual height. */
const SQUEEZE = { strip: 0.3, least: 0.7, most: 1.8 };
/** Kept free under the plots, so that a warning can come and go without moving them. */
const WARNING_PX = 76;
/** Nor does a line or two more of caption move them. */
const SLACK_PX = 44;

export class Stage {
  #fitted: { setting: string; spare: number } | undefined;

  constructor(private readonly boxes: Boxes) {}

  /** Returns whether the lab is on stage. */
  fit(): boolean {
    const { element, root, main } = this.boxes;
    const isFull = element.matches(":fullscreen");
    const share = Math.min(
      element.clientWidth / SCREEN.width,
      element.clientHeight / SCREEN.height,
    );
    const zoom = isFull ? Math.max(1, share) : 1;
    const room = isFull ? element.clientHeight / zoom : this.#limit();
    if (room === Infinity) return this.leave();

    const setting = [room, element.clientWidth, main.clientWidth].join();
    const { spare = Number.NaN, setting: before } = this.#fitted ?? {};
    const slack = this.#isStrip ? 0 : SLACK_PX;
    if (setting === before && Math.abs(this.#spare() - spare) <= slack) return true;

    const { style, classList } = root;
    classList.remove("tight");
    classList.add("stage");
    main.tabIndex = 0;
    style.zoom = String(zoom);
    style.setProperty("--room", `${room}px`);
    const leaves = (wanted: number) => (squeeze: number) => {
      style.setProperty("--squeeze", String(squeeze));
      return this.#spare() >= wanted;
    };
    const reserve = this.#isStrip ? 0 : WARNING_PX;
    if (leaves(reserve)(1)) largestFitting(1, this.#isStrip ? 1 : SQUEEZE.most, leaves(reserve));
    else largestFitting(this.#isStrip ? SQUEEZE.strip : SQUEEZE.least, 1, leaves(0));
    const isFilled = isFull || classList.contains("more");
    const unused = isFilled ? 0 : Math.max(0, this.#spare() - reserve);
    style.setProperty("--room", `${room - unused}px`);
    this.#fitted = {
      setting: [room, element.clientWidth, main.clientWidth].join(),
      spare: this.#spare(),
    };
    return true;
  }

  leave(): false {
    const { root, main } = this.boxes;
    if (this.#fitted) root.removeAttribute("style");
    root.classList.remove("stage");
    main.removeAttribute("tabindex");
    this.#fitted = undefined;
    return false;
  }

  get #isStrip(): boolean {
    return this.boxes.root.clientWidth <= STRIP_PX;
  }

  /** The element's `max-height`, if it is a lesson's lab. */
  #limit(): number {
    const { element, root } = this.boxes;
    const { maxHeight } = getComputedStyle(element);
    const isLimited = root.classList.contains("lesson") && maxHeight.endsWith("px");
    return isLimited ? Number.parseFloat(maxHeight) : Infinity;
  }

  /** The height that is left under the panels, or in a strip under the first of their figures. */
  #spare(): number {
    const { main, panels } = this.boxes;
    const last = (this.#isStrip && panels.querySelector<HTMLElement>(".plot")) || panels;
    const reach = last.getBoundingClientRect().bottom - main.getBoundingClientRect().top;
    return Math.round(main.clientHeight - main.scrollTop - reach / scaleOf(main));
  }
}
