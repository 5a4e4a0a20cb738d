/** The embed script's knowledge of itself. */

/** The build wraps the whole script in a function of this name. */
declare const mcmcLabScript: () => void;

// This is known only while the script first runs.
const element = globalThis.document?.currentScript as HTMLScriptElement | null | undefined;

/** What a strict Content-Security-Policy asks of any further script. */
export function scriptNonce(): string {
  return element?.nonce ?? "";
}

/** Empty if the script is inside the page, as text or a data URL, or is bundled as a module. */
export function scriptAddress(): string {
  return element && /^(?:https?|file):/.test(element.src) ? element.src : "";
}

/** The address of a file that the build puts in the same folder as the script. */
export function besideScript(name: string): string {
  return scriptAddress() ? new URL(name, scriptAddress()).href : name;
}

export function scriptSource(): string {
  return `(${mcmcLabScript})();`;
}
