/** Runs one state once, exactly as a page would. */
import { LabRunner } from "../../web/lab/running/run-lab.ts";

export async function runLab(state, { panels = [], playhead } = {}) {
  const runner = new LabRunner();
  try {
    const requests = panels.map((name) => ({ name, playhead, axes: [] }));
    return await runner.run(state, { panels: requests });
  } finally {
    await runner.release();
  }
}
