/** The browser's local storage, which may be full or blocked and is shared with other tabs. */

const PREFIX = "mcmc-lab:";

export type StorageFault = "blocked" | "full";

/** Undefined if nothing is stored, or if storage is blocked. */
export function readStored(key: string): string | undefined {
  try {
    return localStorage.getItem(PREFIX + key) ?? undefined;
  } catch {
    return undefined;
  }
}

/** Stores `text`, or with none removes the key. A failure leaves the old value as it was. */
export function writeStored(key: string, text: string | undefined): StorageFault | undefined {
  try {
    if (text === undefined) localStorage.removeItem(PREFIX + key);
    else localStorage.setItem(PREFIX + key, text);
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
