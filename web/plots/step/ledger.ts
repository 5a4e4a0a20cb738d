/** A move's arithmetic in words and figures, from its record alone. */
import type { Move, Step } from "../../engine/types.ts";
import { formatNumber } from "../format.ts";

export interface Entry {
  term: string;
  value: string;
  detail: string;
  tone?: "good" | "bad";
}

/** The number whose logarithm is given, even where it is too small or large for a double. */
export function formatExp(log: number | null): string {
  if (log === null || Number.isNaN(log) || log === -Infinity) return "0";
  if (Math.abs(log) < 600 || log === Infinity) return formatNumber(Math.exp(log));
  const power = Math.floor(log / Math.LN10);
  if (Math.abs(power) > 9999) return power < 0 ? "≈ 0" : "≈ ∞";
  const digits = Math.min(9.99, 10 ** (log / Math.LN10 - power));
  return `${digits.toFixed(2)}e${formatNumber(power, 1)}`;
}

/** The move to draw for a parameter. Of several tries, it is the last that was taken. */
export function moveOf({ moves }: Step, name: string): Move | undefined {
  const own = moves.filter(({ parameters }) => parameters.includes(name));
  return own.filter(({ accepted }) => accepted).at(-1) ?? own.at(-1) ?? moves.at(0);
}

/** Whether the ratio that was used is other than that of the two densities. */
export function isAdjusted({ logHastings }: Move): boolean {
  return Math.abs(logHastings) > 1e-9;
}

export function verdictOf({ kind, accepted, divergent, u }: Move): string {
  if (divergent) return "Diverged";
  if (kind === "draw" || kind === "slice") return "Drawn";
  if (u === null) return accepted ? "Moved" : "Stayed";
  return accepted ? "Accepted" : "Rejected";
}

function reasonFor(move: Move, isOwn: boolean): string {
  const { kind, accepted, divergent, u, logRatio, path = [] } = move;
  if (divergent) return "the path flew off";
  if (kind === "draw") return isOwn ? "and put to no test" : "never rejected";
  if (kind === "slice") return `after ${path.length} ${path.length === 1 ? "miss" : "misses"}`;
  if (u === null) return isOwn ? "not by u < ratio" : `picked among ${path.length} points`;
  if (!accepted) return "as u > ratio";
  return logRatio >= 0 ? "as ratio ≥ 1" : "as u < ratio";
}

/** `format` writes a value of the parameter `name`. `isOwn` if the step is a student's, and may be wrong. */
export function ledger(
  move: Move,
  name: string,
  format: (value: number) => string,
  isOwn = false,
): Entry[] {
  const { from, proposal, kind, u, logHastings } = move;
  const isJudged = kind !== "draw" && kind !== "slice" && u !== null;
  const isProposed = isJudged || (isOwn && kind !== "draw");
  const factor = kind === "trajectory" ? "momentum" : "Hastings";
  const ratio: Entry = {
    term: "Ratio",
    value: formatExp(move.logRatio),
    detail: !isAdjusted(move)
      ? "of the densities"
      : isOwn
        ? `densities: ${formatExp(move.logPosteriorProposal - move.logPosteriorFrom)}`
        : `with ${factor} × ${formatExp(logHastings)}`,
  };
  const draw: Entry = {
    term: "Uniform draw",
    value: formatNumber(u ?? 0),
    detail: "u, from 0 to 1",
  };
  const level: Entry = {
    term: "Slice level",
    value: formatExp(move.logPosteriorFrom + Math.log(u ?? 0)),
    detail: "u × current density",
  };
  return [
    {
      term: `Current ${name}`,
      value: format(from[name]),
      detail: `density ${formatExp(move.logPosteriorFrom)}`,
    },
    {
      term: `${isProposed ? "Proposed" : "New"} ${name}`,
      value: format(proposal[name] ?? Number.NaN),
      detail: `density ${formatExp(move.logPosteriorProposal)}`,
    },
    ...(isJudged ? [ratio, draw] : []),
    ...(kind === "slice" && u !== null ? [draw, level] : []),
    {
      term: "Verdict",
      value: verdictOf(move),
      detail: reasonFor(move, isOwn),
      tone: move.accepted && !move.divergent ? "good" : "bad",
    },
  ];
}

/** What stands in the ledger before the first step, so that the page doesn't jump at it. */
export function blankLedger(
  name: string,
  start: string,
  logDensity: number,
  place = "Start",
): Entry[] {
  const blank = (term: string): Entry => ({ term, value: "–", detail: "\u00a0" });
  return [
    { term: `${place} ${name}`, value: start, detail: `density ${formatExp(logDensity)}` },
    ...[`Proposed ${name}`, "Ratio", "Uniform draw", "Verdict"].map(blank),
  ];
}
