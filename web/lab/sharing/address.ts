/**
 * Links as they reach the page. A slide show or a router may rewrite the fragment at any time, so a
 * link is noted as soon as it is seen, and the page is handed back the fragment that was its own.
 */
import { type Link, parseFragment } from "../../formats/link.ts";
import { readStored, writeStored } from "../../ui/storage.ts";

/** The last link to arrive, until a lab has opened it. */
let waiting: Link | undefined;
const arrivals = new EventTarget();

function navigation(): PerformanceNavigationTiming | undefined {
  return performance.getEntriesByType("navigation")[0] as PerformanceNavigationTiming | undefined;
}

/** Adds nothing to the history. The page hears of it as of any link to a place within it. */
export function goToFragment(fragment: string): void {
  location.replace(`${location.href.split("#")[0]}#${fragment}`);
}

function receive(address: string): void {
  const { hash, pathname } = new URL(address, location.href);
  const link = pathname === location.pathname ? parseFragment(hash) : undefined;
  if (!link) return;
  waiting = link;
  if (link.place) goToFragment(link.place);
  arrivals.dispatchEvent(new Event("link"));
}

/** Call it once, as early as can be. */
export function watchAddress(): void {
  // If the page's scripts ran first, only the browser's record still has the link.
  receive(parseFragment(location.hash) ? location.href : (navigation()?.name ?? ""));
  window.addEventListener("hashchange", ({ newURL }) => receive(newURL));
}

export function onLink(listener: () => void, signal: AbortSignal): void {
  arrivals.addEventListener("link", listener, { signal });
}

export function presentLink(): Link | undefined {
  return parseFragment(location.hash) ?? waiting;
}

/** Once a lab has opened or refused a link, it is not kept for labs that come later. */
export function settle({ packed }: Link): void {
  if (packed === waiting?.packed) waiting = undefined;
}

/** The page's own fragment, unless it is a mere anchor elsewhere than around `element`. */
export function pagePlace(element: Element): string | undefined {
  const fragment = location.hash.slice(1);
  if (!fragment || parseFragment(fragment)) return undefined;
  return document.getElementById(fragment)?.contains(element) === false ? undefined : fragment;
}

const keyOf = (lab: string): string => `link:${location.pathname}:${lab}`;

/** Notes which link a lab has open, if any, since a reload may no longer find it in the address. */
export function noteOpened(lab: string, packed: string | undefined): void {
  writeStored(keyOf(lab), packed, "sessionStorage");
}

/** The link that a lab had open, if the reader has reloaded the page or come back to it. */
export function linkBeforeReload(lab: string): Link | undefined {
  const isReturn = ["reload", "back_forward"].includes(navigation()?.type ?? "");
  const packed = isReturn ? readStored(keyOf(lab), "sessionStorage") : undefined;
  return packed ? { packed, at: lab } : undefined;
}
