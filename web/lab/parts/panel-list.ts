/** The frames of a lab's panels: which there are, which are on view, and what each has drawn. */
import { Pace } from "../../engine/pace.ts";
import { unknownName } from "../../engine/suggest.ts";
import { PanelFrame } from "../../plots/frame/frame.ts";
import type { PanelView } from "../../plots/panel.ts";
import { h, setChildren } from "../../ui/dom.ts";
import { isPrinting } from "../../ui/printing.ts";
import type { Lab } from "../api.ts";
import { type Moment, panelNames, playheadFor, VIEWS } from "../running/moment.ts";
import type { LabOutput, PanelRequest } from "../tasks/lab-task.ts";

/** A panel this near the viewport counts as on view, so that it is ready when it arrives. */
const NEAR_PX = 150;

interface Entry {
  frame: PanelFrame;
  /** Undefined until the observer first reports. */
  onView?: boolean;
  drawn?: Moment;
}

function isNear(element: Element): boolean {
  const { top, bottom, left, right, width } = element.getBoundingClientRect();
  const across = right > -NEAR_PX && left < innerWidth + NEAR_PX;
  return width > 0 && across && bottom > -NEAR_PX && top < innerHeight + NEAR_PX;
}

export class PanelList {
  readonly element = h("div", { class: "panels" });
  readonly #entries = new Map<string, Entry>();
  readonly #visibility: IntersectionObserver;
  readonly #sizes: ResizeObserver;
  #refit = false;

  /** `onView` is called when a panel comes into view. */
  constructor(
    private readonly lab: Lab,
    onView: () => void,
  ) {
    const entryOf = (target: Element): Entry | undefined =>
      this.#entries.get(target.getAttribute("data-panel") ?? "");
    this.#visibility = new IntersectionObserver(
      (changes) => {
        for (const { target, isIntersecting } of changes) {
          const entry = entryOf(target);
          if (entry) entry.onView = isIntersecting;
        }
        if (changes.some(({ isIntersecting }) => isIntersecting)) onView();
      },
      { rootMargin: `${NEAR_PX}px` },
    );
    this.#sizes = new ResizeObserver(() => this.followSize());
    lab.signal.addEventListener("abort", () => {
      this.#visibility.disconnect();
      this.#sizes.disconnect();
      for (const { frame } of this.#entries.values()) frame.dispose();
    });
  }

  /** Brings the frames into line with the state, and marks those that are behind it. */
  update(now: Moment, failed: boolean): void {
    const names = panelNames(now.state);
    for (const [name, { frame }] of this.#entries) {
      if (names.includes(name)) continue;
      this.#visibility.unobserve(frame.element);
      this.#sizes.unobserve(frame.element);
      frame.dispose();
      this.#entries.delete(name);
    }
    const entries = names.map((name) => this.#entries.get(name) ?? this.#add(name));
    const first = this.element.firstChild;
    setChildren(
      this.element,
      entries.map(({ frame }) => frame.element),
    );
    // A row that scrolls sideways would stay snapped to the panel that used to lead it.
    if (first && first !== this.element.firstChild)
      this.element.closest(".main")?.scroll({ left: 0 });
    for (const entry of entries) {
      const { element } = entry.frame;
      const isBehind = this.#isBehind(entry, now);
      if (failed || !isBehind) entry.frame.dropRough();
      element.setAttribute("aria-busy", String(!failed && isBehind));
      // A panel that is out of view may be printed before it is ready, and must not pass for fresh.
      element.classList.toggle("outdated", isBehind && entry.onView === false);
    }
  }

  /** The panels that are on view and behind. */
  due(now: Moment): PanelRequest[] {
    return this.behind(now).filter(({ name }) => {
      const { onView, frame } = this.#entries.get(name) as Entry;
      return onView ?? isNear(frame.element);
    });
  }

  behind(now: Moment): PanelRequest[] {
    return [...this.#entries].flatMap(([name, entry]) => {
      const { frame } = entry;
      if (!this.#isBehind(entry, now)) return [];
      return [{ name, axes: frame.axes, playhead: playheadFor(frame.view, now) }];
    });
  }

  /** Hands the panels their results. Returns a function to call once they have been drawn. */
  take(outputs: LabOutput["panels"], moment: Moment): () => void {
    const entries = [...this.#entries].filter(([name]) => Object.hasOwn(outputs, name));
    for (const [name, { frame }] of entries) {
      frame.show(outputs[name]);
      if (this.#refit) frame.invalidate(true);
    }
    this.#refit = false;
    this.#dropRough();
    return () => {
      for (const [, entry] of entries) entry.drawn = moment;
    };
  }

  /** Draws pictures that leave their panels behind, until `take` or a failure ends them. */
  takeRough(outputs: LabOutput["panels"], now: Moment): void {
    for (const [name, entry] of this.#entries) {
      const output = outputs[name] ?? {};
      if ("data" in output && this.#isBehind(entry, now) && !isPrinting()) {
        entry.frame.show(output, true);
      }
    }
    // By then the workers have heard of any newer state.
    setTimeout(() => void this.render());
  }

  /** Lets the axes find their ranges afresh with the next result. */
  refit(): void {
    this.#refit = true;
  }

  /** Draws again the figures whose boxes have changed. */
  followSize(): void {
    for (const { frame } of this.#entries.values()) frame.followSize();
    void this.render();
  }

  /** Draws the same figures again: in another theme, or with axes that are free to move. */
  redraw(): Promise<void> {
    for (const { frame } of this.#entries.values()) frame.invalidate();
    return this.render();
  }

  /** The same in one go, for when the page can't wait. */
  redrawAtOnce(): void {
    this.#dropRough();
    for (const { frame } of this.#entries.values()) {
      frame.invalidate();
      frame.repaint();
    }
  }

  async render(): Promise<void> {
    const pace = new Pace({});
    for (const { frame } of this.#entries.values()) await frame.render(pace);
  }

  #dropRough(): void {
    for (const { frame } of this.#entries.values()) frame.dropRough();
  }

  #isBehind({ frame, drawn }: Entry, now: Moment): boolean {
    if (!VIEWS.has(frame.name)) return false;
    const { view } = frame;
    return drawn?.state !== now.state || playheadFor(view, drawn) !== playheadFor(view, now);
  }

  #add(name: string): Entry {
    const view = VIEWS.get(name)?.view as PanelView<unknown> | undefined;
    const frame = new PanelFrame(this.lab, name, view ?? { title: name, create: () => () => {} });
    if (!view) frame.show({ error: unknownName("panel", name, [...VIEWS.keys()]) });
    const entry = { frame };
    this.#entries.set(name, entry);
    this.#visibility.observe(frame.element);
    this.#sizes.observe(frame.element);
    return entry;
  }
}
