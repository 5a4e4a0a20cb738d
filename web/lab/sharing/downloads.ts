/** The lab menu's downloads. */
import { withModel } from "../../engine/local-model.ts";
import { Pace } from "../../engine/pace.ts";
import { textFile, zipFile } from "../../formats/archive.ts";
import { codaFiles } from "../../formats/coda.ts";
import { drawsCsv, summaryCsv } from "../../formats/csv.ts";
import { rScript } from "../../formats/r-script.ts";
import { stanFiles, translateToStan } from "../../formats/stan.ts";
import { planLab } from "../../state/lab-settings.ts";
import { download } from "../../ui/dom.ts";
import type { Actions, Lab } from "../api.ts";

const CSV = "text/csv;charset=utf-8";

/** Without it, Excel reads a name such as σ in the computer's legacy encoding. */
const BYTE_ORDER_MARK = "\ufeff";

async function downloadDraws(lab: Lab): Promise<void> {
  const { draws } = await lab.fit();
  download("draws.csv", await textFile(drawsCsv(draws), CSV, new Pace(lab)));
}

async function downloadCoda(lab: Lab): Promise<void> {
  const { draws } = await lab.fit();
  const { state } = lab.result ?? lab.store;
  const { settings } = await withModel(state, (model) => planLab(model, state.settings));
  download("coda.zip", await zipFile(codaFiles(draws, settings), new Pace(lab)));
}

async function downloadSummary(lab: Lab): Promise<void> {
  const text = summaryCsv((await lab.fit()).summary);
  const mark = /\P{ASCII}/u.test(text) ? BYTE_ORDER_MARK : "";
  download("summary.csv", new Blob([mark, text], { type: CSV }));
}

async function downloadStan(lab: Lab): Promise<void> {
  const translation = await withModel(lab.store.state, translateToStan);
  download("stan.zip", await zipFile(stanFiles(translation), new Pace(lab)));
}

async function downloadR(lab: Lab): Promise<void> {
  const { state } = lab.store;
  const script = await withModel(state, (model) =>
    rScript(model, planLab(model, state.settings).settings, new Pace(lab)),
  );
  download("mcmc.R", new Blob([script], { type: "text/plain;charset=utf-8" }));
}

export const DOWNLOAD_ACTIONS: Actions = {
  "Draws (CSV)": downloadDraws,
  "Draws (CODA)": downloadCoda,
  "Summary (CSV)": downloadSummary,
  "R script": downloadR,
  "Stan program and data": downloadStan,
};
