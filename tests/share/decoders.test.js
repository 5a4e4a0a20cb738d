/** Links and files give back the state that went in, and nothing else gets through. */
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { deflateSync, inflateSync } from "node:zlib";
import fc from "fast-check";
import { readLabFile, toLabFile } from "../../web/formats/lab-file.ts";
import { parseFragment, toFragment, unpack } from "../../web/formats/link.ts";
import { elementCode, labPage } from "../../web/formats/markup.ts";
import { fixture, STATE } from "./support.js";

const RUNS = { seed: 20_240_302, numRuns: 150 };

const fromFragment = (fragment) => unpack(parseFragment(fragment));
const fromFile = (text) => readLabFile(new Blob([text]));
const fragmentOf = (json) => `#lab=1.${deflateSync(json).toString("base64url")}`;

const markup = fc.constantFrom("</script>", "<!--", "<SCRIPT>", "<-", "\n\n", '"', "\\", "\ud800");
const text = fc.string({ unit: fc.oneof(markup, fc.string({ unit: "binary", maxLength: 3 })) });
const number = fc.double({ noNaN: true }).map((value) => value + 0);
const plain = { noNullPrototype: true };
const state = fc.record(
  {
    model: text,
    data: fc.dictionary(text, fc.array(fc.oneof(number, text, fc.constant(null))), plain),
    settings: fc.record({ seed: fc.nat(), init: fc.dictionary(text, number, plain) }, plain),
    view: fc.record({ panels: fc.array(text) }, plain),
  },
  plain,
);

test("version 1 of each format still opens", async () => {
  assert.deepEqual(await fromFragment(readFileSync(fixture("link.txt"), "utf8").trim()), STATE);
  for (const name of ["lab.json", "page.html", "element.html"]) {
    assert.deepEqual(await fromFile(readFileSync(fixture(name))), STATE, name);
  }
});

test("any state comes back from a link, a file and a page", async () => {
  const comesBack = async (given) => {
    const fragment = await toFragment(given, "my lab");
    assert.match(fragment, /^#lab=1\.[\w-]+&at=my%20lab$/);
    assert.deepEqual(await fromFragment(fragment), given);
    assert.deepEqual(await fromFile(toLabFile(given)), given);
    assert.deepEqual(await fromFile(labPage("", given)), given);
  };
  await fc.assert(fc.asyncProperty(state, comesBack), RUNS);
});

test("no text can add a tag or a blank line to the embed code", () => {
  const staysText = (given) => {
    const code = elementCode(given, 'a"><script>.js');
    const tags = ["<script", "</script", "<script", "</script", "</mcmc"];
    assert.deepEqual(code.match(/<\/\w*|<!|<script/gi), tags);
    assert.doesNotMatch(code, /\n\s*\n/);
  };
  fc.assert(fc.property(state, staysText), RUNS);
});

test("a link that is cut or changed is refused, or still means the same", async () => {
  const fragment = await toFragment(STATE);
  const position = fc.integer({ min: "#lab=".length, max: fragment.length - 1 });
  const isSafe = (at, letter, isCut) =>
    fromFragment(fragment.slice(0, at) + (isCut ? "" : letter + fragment.slice(at + 1))).then(
      (opened) => assert.deepEqual(opened, STATE),
      (error) => assert.match(error.message, /This link (is damaged|was made by a newer)/),
    );
  const letter = fc.constantFrom(..."Aa07-_%. ");
  await fc.assert(fc.asyncProperty(position, letter, fc.boolean(), isSafe), RUNS);
});

test("punctuation that a message puts after a link is ignored", async () => {
  assert.deepEqual(await fromFragment(`${await toFragment(STATE)}).`), STATE);
});

test("JSON that is not a lab's state is refused", async () => {
  const notState = fc.oneof(
    fc.jsonValue(),
    fc.constantFrom("model", "data", "settings", "view").map((key) => ({ ...STATE, [key]: 7 })),
  );
  const isRefused = async (value) => {
    await assert.rejects(fromFragment(fragmentOf(JSON.stringify(value))), /link is damaged/);
    const file = JSON.stringify({ format: "mcmc-lab", version: 1, state: value });
    await assert.rejects(fromFile(file), /file is damaged/);
  };
  await fc.assert(fc.asyncProperty(notState, isRefused), RUNS);
  await assert.rejects(fromFile(toLabFile(STATE).slice(0, -20)), /file is damaged/);
  await assert.rejects(fromFile("x,y\n1,2"), /not a file that a lab saved/);
});

test("a newer version is named as such", async () => {
  const newer = /newer version of mcmc-lab \(format 2/;
  await assert.rejects(fromFragment("#lab=2.anything"), newer);
  await assert.rejects(fromFile('{"format": "mcmc-lab", "version": 2}'), newer);
  await assert.rejects(fromFile(labPage("", STATE).replace('version="1"', 'version="2"')), newer);
});

test("other fragments are left alone", () => {
  for (const fragment of ["", "#lab", "#label=1", "#/slide-2"]) {
    assert.equal(parseFragment(fragment), undefined);
  }
});

test("a link unpacks to 5 MB and no more", async () => {
  const ofSize = (size) => {
    const empty = { model: "", data: {}, settings: {}, view: {} };
    return { ...empty, model: " ".repeat(size - JSON.stringify(empty).length) };
  };
  const largest = await toFragment(ofSize(5_000_000));
  assert.equal(inflateSync(Buffer.from(largest.slice(7), "base64url")).length, 5_000_000);
  assert.deepEqual(await fromFragment(largest), ofSize(5_000_000));
  await assert.rejects(toFragment(ofSize(5_000_001)), /limit .* is 5 MB/);
  await assert.rejects(fromFragment(fragmentOf(JSON.stringify(ofSize(5_000_001)))), /5 MB/);
  await assert.rejects(fromFragment(fragmentOf(Buffer.alloc(60_000_000))), /5 MB/);
});
