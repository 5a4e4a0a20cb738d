/** The browser's storage, which may be full or blocked and is shared with other tabs. */

const PREFIX = "mcmc-lab:";

export type StorageFault = "blocked" | "full";

/** Session storage belongs to one tab, and lasts until that is closed. */
type Area = "localStorage" | "sessionStorage";

/** Undefined if nothing is stored, or if storage is blocked. */
export function readStored(key: string, area: Area = "localStorage"): string | undefined {
  try {
    return globalThis[area].getItem(PREFIX + key) ?? undefined;
  } catch {
    return undefined;
  }
}

/** Stores `text`, or with none removes the key. A failure leaves the old value as it was. */
export function writeStored(
  key: string,
  text: string | undefined,
  area: Area = "localStorage",
): StorageFault | undefined {
  try {
    if (text === undefined) globalThis[area].removeItem(PREFIX + key);
    else globalThis[area].setItem(PREFIX + key, text);
    return undefined;
  } catch (error) {
    return (error as Error).name === "QuotaExceededError" ? "full" : "blocked";
  }
}

/** Calls `listener` when another tab changes the key, until `signal` aborts. */
export function watchStored(key: string, listener: () => void, signal?: AbortSignal): void {
  const onStorage = (event: StorageEvent): void => {
    if (event.key === null || event.key === PREFIX + key) listener();
  };
  window.addEventListener("storage", onStorage, { signal });
}
