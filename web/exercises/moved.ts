/** Exercises that have moved to another page of the course, as each of its pages lists them. */
import { type Answers, further } from "./answer.ts";

/** By the name of the page that it left and then by its id, the name of the page that it is on. */
export type Moves = Record<string, Record<string, string>>;

export const nameOf = (page: string): string => page.slice(page.lastIndexOf("/") + 1);
export const folderOf = (page: string): string => page.slice(0, page.lastIndexOf("/") + 1);

/** Empty on any page but the course's own. */
export function readMoves(): Moves {
  return JSON.parse(globalThis.document?.getElementById("mcmc-lab-moves")?.textContent ?? "{}");
}

/** Each answer under the path of the page that now has its exercise. */
export function rehoused(pages: Record<string, Answers>): Record<string, Answers> {
  const moves = new Map(Object.entries(readMoves()));
  const homes = new Map<string, Answers>();
  for (const [path, answers] of Object.entries(pages)) {
    const moved = new Map(Object.entries(moves.get(nameOf(path)) ?? {}));
    for (const [id, answer] of Object.entries(answers)) {
      const home = moved.has(id) ? folderOf(path) + moved.get(id) : path;
      const known = homes.get(home);
      homes.set(home, {
        ...known,
        [id]: further(known && Object.hasOwn(known, id) ? known[id] : undefined, answer),
      });
    }
  }
  return Object.fromEntries(homes);
}
