/** Opens a lab on the link in the address, if there is one, and then on the reader's own edits. */
import presets from "#embedded/lessons";
import { type Link, unpack } from "../../formats/link.ts";
import { presetState } from "../../state/presets.ts";
import type { Store } from "../../state/store.ts";
import { bringIntoView, holdingStage, isShown } from "../../ui/placement.ts";
import type { Lab } from "../api.ts";
import {
  goToFragment,
  linkBeforeReload,
  noteOpened,
  onLink,
  presentLink,
  settle,
} from "./address.ts";
import { Edits, offerEdits } from "./edits.ts";

/** A lab that is removed and put back keeps its store, and must not be restored again. */
const opened = new WeakMap<Store, { link: string | undefined; base: Store["state"] }>();

/** Labs whose id is not the author's, but was lent to make an anchor of them. */
const anchored = new WeakSet<Element>();

function allLabs(): Element[] {
  return [...document.querySelectorAll("mcmc-lab")];
}

/** What a link calls this lab: its id, or else its position on the page. */
export function placeOf({ element }: Lab): string {
  return (
    (!anchored.has(element) && element.id) || String(Math.max(allLabs().indexOf(element), 0) + 1)
  );
}

/** A link for a lab that the page no longer has goes to its first. */
function linkFor(lab: Lab): Link | undefined {
  const link = presentLink();
  if (!link) return undefined;
  const labs = allLabs();
  const target = labs.find(({ id }) => id === link.at) ?? labs[Number(link.at) - 1] ?? labs[0];
  return (target ?? lab.element) === lab.element ? link : undefined;
}

/** A slide show or a set of tabs knows how to bring up an anchor that it has hidden. */
function leadTo(lab: Lab, link: Link): void {
  const { element } = lab;
  if (!link.place && !isShown(element)) {
    if (!element.id) {
      anchored.add(element);
      element.id = `mcmc-lab-${placeOf(lab)}`;
    }
    holdingStage(element, () => goToFragment(encodeURIComponent(element.id)));
  } else if (window === window.top) {
    // In a frame, scrolling would also move the page around it.
    bringIntoView(element, { glide: false });
  }
}

/** Resolves to whether the link could be opened. */
async function openLink(lab: Lab, link: Link, signal: AbortSignal): Promise<boolean> {
  const { store } = lab;
  try {
    const state = await unpack(link);
    if (signal.aborted) return false;
    store.load(state);
    // A lab with nothing of its own, as in the iframe page, has nothing better for Reset to show.
    if (store.initial.model === "") store.initial = state;
    else lab.announce("This lab was opened from a link.", { undo: true });
    return true;
  } catch (error) {
    lab.announce((error as Error).message, { error: true });
    return false;
  }
}

/** A lesson's lab without what its page lays on it, which must not cost a reader their edits. */
function unpatched({ element, root }: Lab): Store["state"] | undefined {
  const [lesson, lab] = ["lesson", "lab"].map((name) => element.getAttribute(name)?.trim());
  return lesson && root.classList.contains("lesson")
    ? presetState(presets, lesson, lab)
    : undefined;
}

/** On the course's pages a lab's id is "lab" or ends in its name. */
function offerReplaced(lab: Lab): void {
  const { element } = lab;
  const { replaces } = element.dataset;
  if (replaces === undefined) return;
  const base = presetState(presets, element.getAttribute("lesson") ?? "", replaces);
  offerEdits(lab, base, element.id.replace(/-.*/, `-${replaces}`));
}

export function restoreLab(lab: Lab): Promise<void> {
  const { store } = lab;
  const name = placeOf(lab);
  let visit: AbortController | undefined;

  // Edits made after opening a link are kept apart, so a link never overwrites the page's own.
  async function follow(given: Link | undefined): Promise<void> {
    visit?.abort();
    visit = new AbortController();
    const { signal } = visit;
    let start = opened.get(store);
    const link = given ?? (start ? undefined : linkBeforeReload(name));
    const isNew = !start || (link && link.packed !== start.link);
    const isLinked = isNew && link && (await openLink(lab, link, signal));
    if (signal.aborted) return;
    const isFresh = isLinked || !start;
    if (isLinked) start = { link: link.packed, base: store.state };
    start ??= { link: undefined, base: store.initial };
    opened.set(store, start);
    if (given) settle(given);
    noteOpened(name, start.link);
    if (given && isNew) leadTo(lab, given);

    const former = start.link ? undefined : unpatched(lab);
    const edits = new Edits(lab, start.base, placeOf(lab) + (start.link ?? ""), former);
    if (isFresh) edits.restore({ quietly: Boolean(link) && !isLinked });
    if (isFresh && !start.link) offerReplaced(lab);
    edits.keep(signal);
  }

  const onAddress = (): void => {
    const link = linkFor(lab);
    if (link) void follow(link);
  };
  onLink(onAddress, lab.signal);
  lab.signal.addEventListener("abort", () => {
    visit?.abort();
    noteOpened(name, undefined);
  });
  return follow(linkFor(lab));
}
