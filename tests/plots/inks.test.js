/** The inks, as readers with each kind of colour vision see them. */
import assert from "node:assert/strict";
import { test } from "node:test";
import * as culori from "culori";
import { DARK, LIGHT } from "../../web/plots/frame/inks.ts";

/** Machado, Oliveira and Fernandes's (2009) simulations, at their most severe. */
const VISIONS = {
  "full colour vision": (colour) => colour,
  protanopia: culori.filterDeficiencyProt(1),
  deuteranopia: culori.filterDeficiencyDeuter(1),
  tritanopia: culori.filterDeficiencyTrit(1),
};
const difference = culori.differenceCiede2000();

const CHAINS = [0, 1, 2, 3];
/** A divergence is drawn in the ink of a rejection. */
const EVENTS = ["accepted", "rejected", "proposal"];
const BELIEFS = ["prior", "likelihood", "posterior"];

const across = (some, others) => some.flatMap((a) => others.map((b) => [a, b]));
const among = (inks) => inks.flatMap((a, i) => across([a], inks.slice(i + 1)));

/** In CIEDE2000, where 2 can just be seen and 10 is another colour at a glance. */
function tooClose(colour, pairs, vision, least) {
  const seen = (ink) => culori.clampRgb(VISIONS[vision](culori.rgb(colour(ink))));
  return pairs
    .map(([a, b]) => [a, b, difference(seen(a), seen(b))])
    .filter(([, , distance]) => !(distance >= least));
}

for (const [theme, colour] of Object.entries({ light: LIGHT, dark: DARK })) {
  for (const vision of Object.keys(VISIONS)) {
    test(`${theme}, ${vision}: chains, events and beliefs can be told apart`, () => {
      const pairs = [
        ...across(EVENTS, [...CHAINS, ...BELIEFS]),
        ...[CHAINS, EVENTS, BELIEFS].flatMap(among),
      ];
      assert.deepEqual(tooClose(colour, pairs, vision, vision.endsWith("opia") ? 10 : 20), []);
    });
  }

  test(`${theme}: no later chain looks like an event, and inks stand out from the page`, () => {
    assert.deepEqual(tooClose(colour, across([4, 5, 6, 7], EVENTS), "full colour vision", 15), []);
    for (const ink of [...CHAINS, ...EVENTS, ...BELIEFS]) {
      assert.ok(culori.wcagContrast(colour(ink), colour("surface")) >= 3, String(ink));
    }
  });
}
