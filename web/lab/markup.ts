/** Reads the state that an element's attributes and children describe. */
import presets from "#embedded/lessons";
import { toError } from "../engine/errors.ts";
import { checkVersion } from "../formats/version.ts";
import { checkState } from "../state/check-state.ts";
import { presetState } from "../state/presets.ts";
import {
  applyPatch,
  EMPTY_STATE,
  isRecord,
  type LabPatch,
  type LabState,
  toLabData,
} from "../state/state.ts";
import { loadTable } from "./data/load.ts";

export const STATE_ATTRIBUTES = [
  "lesson",
  "lab",
  "model",
  "data",
  "settings",
  "panels",
  "controls",
  "layout",
];

/** Drops the blank lines around a script's text, and the indentation that its lines share. */
function dedent(text: string): string {
  const lines = text
    .replace(/^\s*\n/, "")
    .trimEnd()
    .split("\n");
  const indent = lines
    .filter((line) => line.trim() !== "")
    .reduce((least, line) => Math.min(least, line.search(/[^ ]/)), Infinity);
  return lines.map((line) => line.slice(indent)).join("\n");
}

/**
 * Pandoc wraps a closing tag as <p></mcmc-lab></p>, where browsers ignore it. The rest of the
 * section then lies hidden inside the element, and this puts it back after it.
 */
export function releaseSwallowed(element: HTMLElement): void {
  const mark = element.querySelector(":scope > script + p:empty");
  if (!mark) return;
  const nodes = [...element.childNodes];
  element.after(...nodes.slice(nodes.indexOf(mark) + 1));
  mark.remove();
}

async function fetchFile(address: string, signal: AbortSignal): Promise<Response> {
  const response = await fetch(address, { signal }).catch((cause) => {
    const advice =
      "A page on file://, in a sandbox or on another origin may not be allowed to: " +
      "put the text inside the element instead.";
    throw new Error(`Could not fetch \`${address}\`. ${advice}`, { cause });
  });
  if (response.ok) return response;
  throw new Error(`Could not fetch \`${address}\`: the server answered ${response.status}.`);
}

function parseObject(what: string, text: string): LabPatch {
  try {
    const value: unknown = JSON.parse(text);
    if (isRecord(value)) return value;
    throw new TypeError("It is not in braces.");
  } catch (error) {
    throw new SyntaxError(`The lab's ${what} must be a JSON object. ${toError(error).message}`);
  }
}

/** Rejects with an error that says what is wrong with the markup. */
export async function readMarkup(
  element: HTMLElement,
  signal: AbortSignal,
): Promise<{ state: LabState; notes: string[] }> {
  const attribute = (name: string): string | undefined => element.getAttribute(name)?.trim();
  const names = (name: string): string[] | undefined =>
    attribute(name)
      ?.split(/[\s,]+/)
      .filter(Boolean);
  const inline = (selector: string): string | undefined => {
    const script = element.querySelector(`script${selector}`);
    return script ? dedent(script.textContent ?? "") : undefined;
  };
  const linked = async (name: string): Promise<Response | undefined> => {
    const address = attribute(name);
    return address ? fetchFile(address, signal) : undefined;
  };

  const ownSettings = attribute("settings")?.startsWith("{") ? attribute("settings") : undefined;
  const [model, file, settings] = await Promise.all([
    inline("[data-model]") ?? linked("model").then((response) => response?.text()),
    inline('[type="text/csv"]') ?? linked("data").then((response) => response?.blob()),
    inline("[data-settings]") ?? ownSettings ?? linked("settings").then((found) => found?.text()),
  ]);
  const table = file === undefined ? undefined : await loadTable(file);
  const lesson = attribute("lesson");
  const step = inline("[data-step]");
  const stored = inline("[data-state]");
  const version = element.querySelector("script[data-state]")?.getAttribute("data-version");
  if (version) checkVersion(Number(version), "lab");

  const patches: LabPatch[] = [
    // What a lesson knows about its own data is not true of other data.
    table
      ? { truth: null, rows: null, dataName: attribute("data")?.split("/").at(-1) ?? null }
      : {},
    stored ? parseObject("state", stored) : {},
    {
      model,
      data: table && toLabData(table.columns),
      settings: settings ? (parseObject("settings", settings) as LabPatch["settings"]) : undefined,
      view: { panels: names("panels"), controls: names("controls") },
    },
    step === undefined ? {} : { settings: { sampler: "custom", step } },
  ];
  const base = lesson ? presetState(presets, lesson, attribute("lab")) : EMPTY_STATE;
  return { state: checkState(patches.reduce(applyPatch, base)), notes: table?.notes ?? [] };
}
