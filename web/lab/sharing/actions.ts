/** The lab menu's ways to share and save. */
import { readLabFile, toLabFile } from "../../formats/lab-file.ts";
import { toFragment } from "../../formats/link.ts";
import { elementCode, iframeCode, labPage } from "../../formats/markup.ts";
import { checkFileSize } from "../../table/table.ts";
import { download, h } from "../../ui/dom.ts";
import type { Actions, Lab } from "../api.ts";
import { besideScript, scriptAddress, scriptSource } from "../embed-script.ts";
import { pagePlace } from "./address.ts";
import { type Snippet, showToCopy } from "./copy-dialog.ts";
import { placeOf } from "./restore.ts";

/** The page that holds one empty lab, for a link to fill. */
const BARE_PAGE = "embed.html";

function warnIfLocal(address: string): string | undefined {
  if (/^https?:\/\/(?!localhost\b|127\.|\[::1\])/.test(address)) return undefined;
  return (
    "This points at your own computer, so it won't work for others. Put mcmc-lab on a web server " +
    "first, or send a self-contained page."
  );
}

async function copyLink(lab: Lab): Promise<void> {
  const { state } = lab.store;
  // A frame made from text has no address of its own.
  const link = /^(?:https?|file):$/.test(location.protocol)
    ? location.href.split("#")[0] + (await toFragment(state, placeOf(lab), pagePlace(lab.element)))
    : besideScript(BARE_PAGE) + (await toFragment(state));
  const long = link.length > 2000 ? " It is long, and some mail and chat programs may cut it." : "";
  const hint = `The link itself holds the model, data and settings; nothing is uploaded.${long}`;
  showToCopy(lab, "Link", [{ label: "Link to this lab", text: link, hint }], warnIfLocal(link));
}

async function copyEmbedCode(lab: Lab): Promise<void> {
  const { state } = lab.store;
  const script = scriptAddress() || "mcmc-lab.js";
  const snippets: Snippet[] = [
    {
      label: "Element",
      text: elementCode(state, script),
      hint: "For your own HTML, Quarto or R Markdown. One script line serves every lab on a page.",
    },
  ];
  // A lab too large for a link can still be an element.
  const fragment = await toFragment(state).catch(() => undefined);
  if (fragment) {
    const height = Math.min(Math.max(Math.ceil(lab.element.offsetHeight) + 40, 480), 1200);
    snippets.push({
      label: "Iframe",
      text: iframeCode(besideScript(BARE_PAGE) + fragment, height),
      hint: `For learning platforms that allow no scripts. It needs ${BARE_PAGE} beside the script.`,
    });
  }
  showToCopy(lab, "Embed code", snippets, warnIfLocal(script));
}

/** Refuses to write what could not be opened again. */
function save({ store }: Lab, extension: string, text: string, type: string): void {
  const file = new Blob([text], { type });
  checkFileSize(file.size);
  const stem = store.state.dataName?.replace(/\.\w+$/, "").replace(/[^\p{L}\d]+/gu, "-");
  download(`${stem?.slice(0, 60) || "mcmc"}-lab.${extension}`, file);
}

export async function openLabFile(lab: Lab, file: File): Promise<void> {
  lab.store.load(await readLabFile(file));
  lab.announce(`Opened ${file.name}.`, { undo: true });
}

function chooseLabFile(lab: Lab): Promise<void> {
  return new Promise((resolve) => {
    const picker = h("input", { type: "file", accept: ".json,.html" });
    picker.onchange = () => resolve(picker.files?.[0] && openLabFile(lab, picker.files[0]));
    picker.oncancel = () => resolve();
    picker.click();
  });
}

function savePage(lab: Lab): void {
  save(lab, "html", labPage(`<script>${scriptSource()}</script>`, lab.store.state), "text/html");
}

export const SHARE_ACTIONS: Actions = {
  "Copy link": copyLink,
  "Copy embed code": copyEmbedCode,
  "Save lab file": (lab) => save(lab, "json", toLabFile(lab.store.state), "application/json"),
  "Save self-contained page": savePage,
  "Open lab file…": chooseLabFile,
};
