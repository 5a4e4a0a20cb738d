/** Where a run's first chain goes on a small, fixed budget: what a cloud of draws can't show. */
import { EngineChain } from "../../engine/chain.ts";
import { advance } from "../../engine/fit.ts";
import type { Point } from "../../engine/types.ts";
import type { Run } from "../panel.ts";
import type { Pair } from "../walk/grid.ts";
import { type Plane, project } from "../walk/plane.ts";
import { orderMade } from "../walk/strides.ts";

export const OUTING = 100;

/** The lines that it draws with its first `OUTING` evaluations after warm-up. */
export async function outingOf(run: Run, plane: Plane): Promise<Pair[][]> {
  const { model, settings } = run;
  const at = (point: Point): Pair =>
    project(
      run,
      plane,
      model.parameters.map((name) => point[name]),
    );
  const chain = new EngineChain(model, { ...settings, thin: 1 });
  try {
    await advance(chain, settings.warmup, run, {});
    const end = chain.evaluations + OUTING;
    const lines: Pair[][] = [];
    let last: Pair | undefined;
    for (let i = 0; i < OUTING && chain.evaluations < end; i++) {
      const left = end - chain.evaluations;
      // A large proposal's record is slow to write, and says nothing that its draw doesn't.
      if (last) {
        const draws = chain.run(1);
        const here = project(
          run,
          plane,
          model.parameters.map((name) => draws[name][0]),
        );
        lines.push([last, here]);
        last = here;
        continue;
      }
      const { from, to, moves } = chain.step();
      const roll = moves.find(({ kind }) => kind === "trajectory");
      if (roll?.path) {
        const paid = new Set(orderMade(roll).slice(0, left + 1));
        lines.push(roll.divergent ? [] : roll.path.filter((_, k) => paid.has(k)).map(at));
      } else {
        last = at(to);
        lines.push([at(from), last]);
      }
      await run.breathe();
    }
    return lines;
  } finally {
    chain.dispose();
  }
}
