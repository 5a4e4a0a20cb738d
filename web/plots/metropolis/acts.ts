/** The acts that a step is played in, and how they are told. */
import type { Move } from "../../engine/types.ts";
import { clamp } from "../choices.ts";
import { formatBeside } from "../format.ts";
import { formatExp, isAdjusted } from "../step/ledger.ts";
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

/** The log of r. Where a step did not go by u < r, r is that of the two heights. */
export function logRatioOf(move: Move): number {
  return move.u === null ? move.logPosteriorProposal - move.logPosteriorFrom : move.logRatio;
}

/** With two decimals, or as many more as it takes to tell them apart. */
export function ratioAndDraw(move: Move): [r: string, u: string] {
  const [logRatio, u] = [logRatioOf(move), move.u];
  const ratio = Math.exp(logRatio ?? -Infinity) || 0;
  const places = [2, 3, 4].find((each) => ratio.toFixed(each) !== u?.toFixed(each)) ?? 5;
  const plain = ratio < 0.005 && ratio > 0 ? "≈ 0" : ratio.toFixed(places);
  return [ratio < 100 && places < 3 ? plain : formatExp(logRatio), (u ?? 0).toFixed(places)];
}

/** A line for each act but the last, which the pile and the trace tell. */
export function narrate(scene: Scene, symbol: string): string[] {
  const { move, here, there, scale, isOwn, tries } = scene;
  if (!move && scene.iteration > 0) return ["No proposal", "No heights", "No u", "Stay"];
  if (!move) return ["Propose", "Compare heights", "Draw u", "Move or stay"];
  const [r, u] = ratioAndDraw(move);
  const spread = Math.min(scale, 10 * Math.abs(there.x - here.x) || scale);
  const slope = there.y > here.y ? "Uphill" : there.y < here.y ? "Downhill" : "Level";
  const place = `${symbol}* = ${formatBeside(there.x, spread)}`;
  const proposal = tries > 1 ? `Of ${tries} tries: ${place}` : `Propose ${place}`;
  const outcome = move.accepted ? "Move" : "Stay";
  if (move.kind === "draw")
    return [`Go to ${place}`, "No test of heights", "Not by u < r", outcome];
  if (move.u === null) return [proposal, `${slope}: r = ${r}`, "Not by u < r", outcome];
  // What a student's step adds to the ratio may be a correction, or a mistake.
  const [heights] = ratioAndDraw({ ...move, u: null });
  const adjusted = isOwn ? `r = ${r} (heights ${heights})` : `Hastings: r = ${r}`;
  return [
    proposal,
    isAdjusted(move) ? adjusted : `${slope}: r = ${r}`,
    `Draw u = ${u}`,
    move.accepted ? "u < r: move" : "u > r: stay",
  ];
}
