/** A fit's draws in the CODA format of BUGS and JAGS: an index, and a file a chain. */
import type { Fit } from "../engine/types.ts";
import { inPieces, type Pieces, rNumber } from "./text.ts";

interface Schedule {
  warmup: number;
  thin: number;
}

/** R reads the index as a table of words, so any other name is quoted, as it would be in R. */
function indexName(name: string): string {
  if (/^[^\s"'#\\]+$/.test(name)) return name;
  return `"${name.replace(/[\r\n\\]/g, " ").replaceAll('"', '\\"')}"`;
}

function* chainFile(columns: Float64Array[], { warmup, thin }: Schedule): Pieces {
  for (const column of columns) {
    yield* inPieces(column.length, (i) => `${warmup + (i + 1) * thin} ${rNumber(column[i])}\n`);
  }
}

/** The files by name. Iterations are numbered from the start of warm-up, as in the traces. */
export function codaFiles(draws: Fit["draws"], schedule: Schedule): Record<string, Pieces> {
  const quantities = Object.values(draws);
  const { length } = quantities[0][0];
  const index = Object.keys(draws).map(
    (name, i) => `${indexName(name)} ${i * length + 1} ${(i + 1) * length}\n`,
  );
  const files: Record<string, Pieces> = { "CODAindex.txt": index };
  for (const chain of quantities[0].keys()) {
    const columns = quantities.map((chains) => chains[chain]);
    files[`CODAchain${chain + 1}.txt`] = chainFile(columns, schedule);
  }
  return files;
}
