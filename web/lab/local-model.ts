/** Lends a lab's model to a one-off action in the calling thread, such as an export. */
import { EngineTable } from "../engine/data.ts";
import { loadEngine } from "../engine/load.ts";
import { EngineModel } from "../engine/model.ts";
import type { LabState } from "./state.ts";

/** Compiles the model, calls `use`, and frees it. Rejects with a ModelError. */
export async function withModel<T>(
  { model: text, data, rows }: Pick<LabState, "model" | "data" | "rows">,
  use: (model: EngineModel) => T,
): Promise<T> {
  const table = new EngineTable(await loadEngine(), data);
  let model: EngineModel | undefined;
  try {
    model = new EngineModel(text, table, rows);
    return use(model);
  } finally {
    model?.dispose();
    table.dispose();
  }
}
