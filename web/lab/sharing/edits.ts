/** Keeps a lab's edits across a reload, and says so when it can't. */
import { stateFrom, toJson, VERSION } from "../../formats/version.ts";
import { applyPatch, type LabState, patchBetween, rowCount } from "../../state/state.ts";
import { withLapsedTruth } from "../../state/truth.ts";
import { hash, readStored, type StorageFault, watchStored, writeStored } from "../../ui/storage.ts";
import type { Lab } from "../api.ts";

const PAUSE_MILLISECONDS = 250;
/** Browsers give a site about five million characters, so more cells are not worth writing out. */
const MOST_CELLS = 1_000_000;

const FAULTS: Record<StorageFault, string> = {
  blocked: "This page is not allowed to store anything, so a reload will lose your edits.",
  full: "The browser's storage is too full for your edits, so they may be lost when you leave.",
};

/** Blocked storage is the same for every lab on the page, and is said once. */
let hasSaidBlocked = false;

function keyOf(base: LabState, identity: string, path = location.pathname): string {
  // Stored keys are made from the true values as the markup gives them, lapsed or not.
  const outline = toJson({ ...withLapsedTruth(base), data: Object.keys(base.data) });
  const page = path.replace(/\/index\.html$/, "/");
  return `edits-${VERSION}:${page}:${hash(identity + outline)}`;
}

function toRecord(state: LabState, base: LabState): string {
  return toJson({ ...state, data: state.data === base.data ? undefined : state.data });
}

function fromRecord(text: string, base: LabState): LabState {
  return stateFrom("record of your edits", () => ({ data: base.data, ...JSON.parse(text) }));
}

const readEdits = (key: string) => readStored(key, "sessionStorage") ?? readStored(key);

function load(lab: Lab, base: LabState, text: string, quietly = false): void {
  try {
    lab.store.load(fromRecord(text, base));
    if (!quietly) lab.announce("Your earlier edits are back.", { undo: true });
  } catch (error) {
    lab.announce((error as Error).message, { error: true });
  }
}

/** Offers the edits of a lab whose place this one has taken, until the reader takes or leaves them. */
export function offerEdits(lab: Lab, base: LabState, identity: string): void {
  const key = keyOf(base, identity);
  const text = readEdits(key);
  if (!text || readStored(`${key}:offered`)) return;
  const decline = (): void => void writeStored(`${key}:offered`, "1");
  const accept = (): void => {
    decline();
    load(lab, base, text);
  };
  const offer = { label: "Open my version", accept, decline };
  lab.announce("You had edited the lab that used to be here.", { offer, alongside: true });
}

/** The edits made to one starting state: the page's own, or a link's. */
export class Edits {
  readonly #lab: Lab;
  readonly #base: LabState;
  readonly #key: string;
  #kept: LabState | undefined;
  #fault: StorageFault | undefined;
  #hasSaidOtherTab = false;

  /**
   * `identity` tells this lab, and the link it was opened from, from others on the page. Edits that
   * were made while the lab started from `former`, or on the page that it has moved from, are taken over.
   */
  constructor(lab: Lab, base: LabState, identity: string, former = base) {
    this.#lab = lab;
    this.#base = base;
    this.#key = keyOf(base, identity);
    const { movedFrom } = lab.element.dataset;
    const path = movedFrom && location.pathname.replace(/[^/.]+(?=(\.html)?$)/, movedFrom);
    const formerKey = keyOf(former, identity, path);
    if (formerKey !== this.#key && former.data === base.data) this.#takeOver(formerKey, former);
  }

  /** Only what the reader changed is laid on the new start, so that they get the rest of it. */
  #takeOver(key: string, former: LabState): void {
    const base = this.#base;
    for (const area of ["localStorage", "sessionStorage"] as const) {
      const text = readStored(key, area);
      if (!text || readStored(this.#key, area)) continue;
      try {
        const edited = applyPatch(base, patchBetween(former, fromRecord(text, former)));
        if (!writeStored(this.#key, toRecord(edited, base), area))
          writeStored(key, undefined, area);
      } catch (error) {
        this.#lab.announce((error as Error).message, { error: true });
      }
    }
  }

  /** This tab's own edits come before those last made in any tab. Undo takes them off again. */
  restore({ quietly }: { quietly: boolean }): void {
    const text = readEdits(this.#key);
    if (text) load(this.#lab, this.#base, text, quietly);
  }

  /** Stores the state after each pause in editing, and a last time when `signal` aborts. */
  keep(signal: AbortSignal): void {
    const { store } = this.#lab;
    this.#kept = store.state;
    let timer: ReturnType<typeof setTimeout> | undefined;
    const save = (): void => {
      clearTimeout(timer);
      this.#save();
    };
    store.subscribe(() => {
      clearTimeout(timer);
      timer = setTimeout(save, PAUSE_MILLISECONDS);
    }, signal);
    signal.addEventListener("abort", save);
    window.addEventListener("pagehide", save, { signal });
    document.addEventListener("visibilitychange", save, { signal });
    watchStored(this.#key, () => this.#noticeOtherTab(), signal);
  }

  #noticeOtherTab(): void {
    const isEdited = this.#lab.store.state !== this.#base;
    // An empty record pins this tab to the starting state, whatever the other one stores.
    if (!isEdited) writeStored(this.#key, "", "sessionStorage");
    if (!isEdited || this.#hasSaidOtherTab) return;
    this.#hasSaidOtherTab = true;
    this.#lab.announce(
      "This lab was also changed in another tab. Each tab keeps its own edits while it is open, " +
        "but only the latest will be here next time. To keep these, save a lab file.",
    );
  }

  #write(state: LabState): StorageFault | undefined {
    const isOwnData = state.data !== this.#base.data;
    const tables = [isOwnData ? state.data : {}, state.ghost?.data ?? {}];
    if (tables.some((data) => rowCount(data) * Object.keys(data).length > MOST_CELLS))
      return "full";
    const text = state === this.#base ? undefined : toRecord(state, this.#base);
    const inTab = writeStored(this.#key, text, "sessionStorage");
    const inBrowser = writeStored(this.#key, text);
    // Otherwise the tab's older record would hide the newer one.
    if (inTab && !inBrowser) writeStored(this.#key, undefined, "sessionStorage");
    return inBrowser;
  }

  #save(): void {
    const { state } = this.#lab.store;
    if (state === this.#kept) return;
    this.#kept = state;
    this.#hasSaidOtherTab = false;
    const fault = this.#write(state);
    const isNews = fault === "blocked" ? !hasSaidBlocked : fault !== this.#fault;
    this.#fault = fault;
    if (!fault || !isNews) return;
    hasSaidBlocked ||= fault === "blocked";
    this.#lab.announce(`${FAULTS[fault]} To keep them, save a lab file or copy a link.`, {
      alongside: true,
    });
  }
}
