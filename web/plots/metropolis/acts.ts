/** The acts that a step is played in, and how they are told. */
import type { Move } from "../../engine/types.ts";
import { clamp } from "../choices.ts";
import { formatBeside } from "../format.ts";
import { formatExp } from "../step/ledger.ts";
import type { Scene } from "./scene.ts";

/** How far each act has got, from 0 to 1. */
export type Acts = Record<"propose" | "compare" | "draw" | "judge" | "record", number>;

export function actsAt(progress: number): Acts {
  const between = (from: number, to: number): number =>
    clamp((progress - from) / (to - from), 0, 1);
  return {
    propose: between(0, 0.18),
    compare: between(0.2, 0.36),
    draw: between(0.4, 0.6),
    judge: between(0.64, 0.78),
    record: between(0.8, 1),
  };
}

export const ease = (share: number): number => share * share * (3 - 2 * share);
export const mix = (from: number, to: number, share: number): number =>
  share === 1 ? to : from + (to - from) * share;

/** With two decimals, or as many more as it takes to tell them apart. */
export function ratioAndDraw({ logRatio, u }: Move): [r: string, u: string] {
  const ratio = Math.exp(logRatio ?? -Infinity) || 0;
  const places = [2, 3, 4].find((each) => ratio.toFixed(each) !== u?.toFixed(each)) ?? 5;
  const plain = ratio < 0.005 && ratio > 0 ? "≈ 0" : ratio.toFixed(places);
  return [ratio < 100 && places < 3 ? plain : formatExp(logRatio), (u ?? 0).toFixed(places)];
}

/** A line for each act but the last, which the pile and the trace tell. */
export function narrate({ move, here, there, scale }: Scene, symbol: string): string[] {
  if (!move) return ["Propose", "Compare heights", "Draw u", "Move or stay"];
  const [r, u] = ratioAndDraw(move);
  const spread = Math.min(scale, 10 * Math.abs(there.x - here.x) || scale);
  const isCorrected = Math.abs(move.logHastings) > 1e-12;
  const slope = there.y > here.y ? "Uphill" : there.y < here.y ? "Downhill" : "Level";
  return [
    `Propose ${symbol}* = ${formatBeside(there.x, spread)}`,
    `${isCorrected ? "Hastings" : slope}: r = ${r}`,
    `Draw u = ${u}`,
    move.accepted ? "u < r: move" : "u > r: stay",
  ];
}
