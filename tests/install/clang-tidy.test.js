/** clang-tidy says nothing of a name that it lacks, so a slip would switch a check off unseen. */
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { parse } from "yaml";

/** A name that some versions lack, and the check that does its work there. */
const OTHERWISE = [
  [/-valist\./, "security.VAList"],
  [/-security\.VAList/, "valist.Uninitialized"],
  [/-apiModeling\.StdCLibraryFunctions/, "unix.StdCLibraryFunctions"],
  [/-unix\.StdCLibraryFunctions/, "apiModeling.StdCLibraryFunctions"],
  [/\.BitwiseShift/, "core.UndefinedBinaryOperatorResult"],
  [/\.FixedAddressDereference/, "core.NullDereference"],
];

test("clang-tidy's checks are named one by one, and this version has each", () => {
  const [first, ...names] = parse(readFileSync(".clang-tidy", "utf8")).Checks.match(/[^\s,]+/g);
  assert.equal(first, "-*");
  const enabled = execFileSync("clang-tidy", ["--list-checks"], { encoding: "utf8" }).split(/\s+/);
  const isReplaced = (name) =>
    OTHERWISE.some(([old, other]) => old.test(name) && enabled.includes(`clang-analyzer-${other}`));
  assert.deepEqual(
    names.filter((name) => !enabled.includes(name) && !isReplaced(name)),
    [],
  );
});
