/** Tells when the page is being printed. */

const PAPER = "print";
let isDialogOpen = false;

export function isPrinting(): boolean {
  return isDialogOpen || isLaidOutForPaper();
}

export function isLaidOutForPaper(): boolean {
  return matchMedia(PAPER).matches;
}

/**
 * Calls `listener` before printing, again if the browser lets scripts see the paper's layout, and
 * afterwards. The browser prints once the listener is done, or at best its microtasks.
 */
export function watchPrinting(listener: () => void, signal: AbortSignal): void {
  const onDialog = ({ type }: Event): void => {
    isDialogOpen = type === "beforeprint";
    listener();
  };
  window.addEventListener("beforeprint", onDialog, { signal });
  window.addEventListener("afterprint", onDialog, { signal });
  matchMedia(PAPER).addEventListener("change", listener, { signal });
}
