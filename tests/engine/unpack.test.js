import assert from "node:assert/strict";
import { test } from "node:test";
import fc from "fast-check";
import { compress } from "lzma1";
import { unpack } from "../../web/engine/unpack.ts";

test("whatever the build's packer writes is unpacked as it was", async () => {
  const pieces = fc.array(fc.uint8Array({ minLength: 1, maxLength: 40 }), { minLength: 1 });
  const property = fc.asyncProperty(
    pieces,
    fc.array(fc.nat(), { minLength: 1, size: "large" }),
    async (all, order) => {
      const bytes = Buffer.concat(order.map((i) => all[i % all.length]));
      assert.ok(bytes.equals(await unpack(Buffer.from(compress(bytes, 1)).toString("latin1"))));
    },
  );
  await fc.assert(property, { seed: 1, numRuns: 25 });
});
