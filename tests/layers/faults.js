/** Finds the imports and includes that go against an order of folders. */
import { posix } from "node:path";

const IMPORT = /\b(?:from|import|require|url)\s*\(?\s*["'`](\.\.?\/[^"'`]+)/g;
const INCLUDE = /^\s*#\s*include\s*["<]([^">]+)/gm;

/** The paths that a file names, but for packages and system headers. */
function dependencies(path, files) {
  const text = files.get(path);
  const beside = (name) => posix.join(posix.dirname(path), name);
  if (!/\.(?:c|h|inc)$/.test(path)) {
    return Array.from(text.matchAll(IMPORT), ([, name]) => beside(name));
  }
  // The compiler looks beside the file, and then from the top of the tree.
  return [...text.matchAll(INCLUDE)].flatMap(
    ([, name]) => [beside(name), posix.normalize(name)].find((each) => files.has(each)) ?? [],
  );
}

/** `files` holds the text of each file of a tree, by its path within the tree. */
export function faultsIn(files, order) {
  const folderOf = (path) => path.split("/")[0];
  const rowOf = (path) => order.findIndex((row) => row.includes(folderOf(path)));
  const faults = [...files.keys()].flatMap((path) => {
    if (rowOf(path) < 0) return `${folderOf(path)} has no place in the order`;
    return dependencies(path, files)
      .filter((used) => folderOf(used) !== folderOf(path) && rowOf(used) <= rowOf(path))
      .map((used) => `${path} uses ${used}, which is not below it`);
  });
  return [...new Set(faults)];
}
