/**
 * Decodes the LZMA stream that the build packs the engine in, which is a seventh smaller than gzip.
 * It trusts its input. Libraries' decoders take several times as long, on the way to a first plot.
 */
import { nextTurn } from "./pace.ts";

/** Where each group of adaptive probabilities starts. A tree of n bits takes 2^n places. */
const [MATCH, REPEAT, FIRST, SECOND, THIRD, LONG] = [0, 192, 204, 216, 228, 240];
const [SLOT, LOW_BITS, ALIGN, LENGTH, REPEAT_LENGTH, LITERAL] = [432, 688, 816, 832, 1346, 1860];

/** A few milliseconds' work. A worker that is starting needs several turns of this thread. */
const SLICE_BYTES = 40_000;

export async function unpack(packed: string): Promise<Uint8Array<ArrayBuffer>> {
  const byte = (at: number): number => packed.charCodeAt(at);
  const contextBits = byte(0) % 9;
  const phases = (1 << Math.floor(byte(0) / 45)) - 1;
  const out = new Uint8Array(byte(5) | (byte(6) << 8) | (byte(7) << 16));
  const chances = new Uint16Array(LITERAL + (768 << contextBits)).fill(1024);
  // The range and the code are unsigned, and kept as 32-bit integers so that nothing is boxed.
  const coder = Int32Array.of(
    -1,
    (byte(14) << 24) | (byte(15) << 16) | (byte(16) << 8) | byte(17),
    18,
  );

  /** One bit by the chance at a place, which then learns from it; an even chance for -1. */
  function bit(place: number): number {
    let range = coder[0];
    let code = coder[1];
    const chance = chances[Math.max(place, 0)];
    const bound = place < 0 ? range >>> 1 : Math.imul(range >>> 11, chance);
    const one = code >>> 0 >= bound >>> 0 ? 1 : 0;
    if (place >= 0) chances[place] = one ? chance - (chance >> 5) : chance + ((2048 - chance) >> 5);
    range = one && place >= 0 ? (range - bound) | 0 : bound;
    code = one ? (code - bound) | 0 : code;
    if (range >>> 24 === 0) {
      range <<= 8;
      code = (code << 8) | byte(coder[2]++);
    }
    coder[0] = range;
    coder[1] = code;
    return one;
  }

  function tree(start: number, bits: number): number {
    let node = 1;
    while (node >> bits === 0) node = 2 * node + bit(start + node);
    return node - (1 << bits);
  }

  function length(start: number, phase: number): number {
    if (!bit(start)) return 2 + tree(start + 2 + 8 * phase, 3);
    return bit(start + 1) ? 18 + tree(start + 258, 8) : 10 + tree(start + 130 + 8 * phase, 3);
  }

  function distance(count: number): number {
    const slot = tree(SLOT + 64 * Math.min(count - 2, 3), 6);
    if (slot < 4) return slot + 1;
    let bits = (slot >> 1) - 1;
    let total = (2 | (slot & 1)) << bits;
    const start = slot < 14 ? LOW_BITS + total - slot : ALIGN;
    while (slot >= 14 && bits > 4) total += bit(-1) << --bits;
    for (let i = 0, node = 1; i < bits; i++) {
      node = 2 * node + bit(start + node);
      total += (node & 1) << i;
    }
    return total + 1;
  }

  /** After a match, the byte that would have continued it is a guide, until they differ. */
  function literal(previous: number, guide: number): number {
    const start = LITERAL + 768 * (previous >> (8 - contextBits));
    let node = 1;
    for (let shift = 7; shift >= 0; shift--) {
      const guided = guide >= 0 && (guide | 256) >> (shift + 1) === node;
      node = 2 * node + bit(start + node + (guided ? 256 + (((guide >> shift) & 1) << 8) : 0));
    }
    return node;
  }

  const recent = [1, 1, 1, 1];
  let [at, state] = [0, 0];

  /** One byte, or a copy of earlier ones. */
  function decodeNext(): void {
    const phase = at & phases;
    if (!bit(MATCH + 16 * state + phase)) {
      out[at] = literal(at && out[at - 1], state < 7 ? -1 : out[at - recent[0]]);
      at++;
      state = state < 4 ? 0 : state - (state < 10 ? 3 : 6);
      return;
    }
    const repeats = bit(REPEAT + state);
    const which = !repeats
      ? 3
      : bit(FIRST + state) && 1 + (bit(SECOND + state) && 1 + bit(THIRD + state));
    const single = !which && !bit(LONG + 16 * state + phase);
    const count = single ? 1 : length(repeats ? REPEAT_LENGTH : LENGTH, phase);
    const back = repeats ? recent[which] : distance(count);
    for (let i = which; i > 0; i--) recent[i] = recent[i - 1];
    recent[0] = back;
    state = state < 7 ? (single ? 9 : 7 + repeats) : 10 + repeats;
    for (const end = at + count; at < end; at++) out[at] = out[at - back];
  }

  while (at < out.length) {
    await nextTurn();
    for (const end = Math.min(at + SLICE_BYTES, out.length); at < end; ) decodeNext();
  }
  return out;
}
