/** Gathers a file's pieces, or several files as one zip archive, without freezing the page. */
import { Zip, ZipPassThrough } from "fflate";
import type { Pace } from "../engine/pace.ts";
import type { Pieces } from "./text.ts";

export async function textFile(pieces: Pieces, type: string, pace: Pace): Promise<Blob> {
  const parts: Blob[] = [];
  for (const piece of pieces) {
    parts.push(new Blob([piece]));
    await pace.breathe();
  }
  return new Blob(parts, { type });
}

/** The files are stored as they are: a compressor would add to every page's download. */
export async function zipFile(files: Record<string, Pieces>, pace: Pace): Promise<Blob> {
  const encoder = new TextEncoder();
  const parts: Blob[] = [];
  const zip = new Zip((error, bytes) => {
    if (error) throw error;
    parts.push(new Blob([bytes as Uint8Array<ArrayBuffer>]));
  });
  for (const [name, pieces] of Object.entries(files)) {
    const entry = new ZipPassThrough(name);
    zip.add(entry);
    for (const piece of pieces) {
      entry.push(encoder.encode(piece));
      await pace.breathe();
    }
    entry.push(new Uint8Array(), true);
  }
  zip.end();
  return new Blob(parts, { type: "application/zip" });
}
