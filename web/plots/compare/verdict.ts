/** Says who won a race, and no more than its figures can bear. */
import type { Summary } from "../../engine/types.ts";
import { formatNumber } from "../format.ts";

export interface Runner {
  ess: number;
  evaluations: number;
  warnings: string[];
  /** Of the worst parameter, as `ess` is. */
  rhat: number;
  divergences: number;
  /** Of the quantities on the axes. */
  shown: (Summary & { name: string })[];
}

/** An ESS of 400, the least that passes, is known to about 15%, so a smaller lead may be luck. */
const CLEAR_LEAD = 1.5;
/** A loser with warnings, but within these, has an ESS that is good to one digit. */
const ROUGH = { ess: 100, rhat: 1.05 };
/** In Monte Carlo standard errors of the difference. */
const MOST_DISAGREEMENT = 6;

export function verdictOf(sides: Runner[], names: string[]): string {
  const free = sides.findIndex(({ evaluations }) => evaluations === 0);
  if (free >= 0)
    return `No winner: ${names[free]} asks for no density, so its cost is not counted.`;
  const rates = sides.map(({ ess, evaluations }) => ess / evaluations || 0);
  const best = Number(rates[1] > rates[0]);
  const [winner, loser] = [sides[best], sides[1 - best]];
  const lead = rates[best] / rates[1 - best];
  if (winner.warnings.length > 0) {
    return loser.warnings.length > 0
      ? "No winner: both runs have warnings, so neither ESS can be trusted."
      : `No winner: ${names[best]} has the higher ESS, but its warnings make that meaningless.`;
  }
  if (loser.warnings.length > 0) {
    const isRough = loser.ess >= ROUGH.ess && loser.rhat <= ROUGH.rhat && loser.divergences === 0;
    return isRough && lead >= CLEAR_LEAD
      ? `${names[best]} wins, with no warnings and roughly ${Number(lead.toPrecision(1))} times the ESS for the same cost.`
      : `${names[best]} wins: the other run has warnings, so no margin can be given.`;
  }
  const disputed = winner.shown.find(({ name, mean, mcse }) => {
    const other = loser.shown.find((each) => each.name === name);
    return other && Math.abs(mean - other.mean) > MOST_DISAGREEMENT * Math.hypot(mcse, other.mcse);
  });
  if (disputed) return `No winner: the two runs disagree on the mean of \`${disputed.name}\`.`;
  return lead < CLEAR_LEAD
    ? "Too close to call: both get about the same ESS for their cost."
    : `${names[best]} wins, with ${formatNumber(lead, 2)} times the ESS for the same cost.`;
}
