/** The lab that every stored fixture holds. Fixtures are never rewritten: people have such files. */
import { fileURLToPath } from "node:url";

export const fixture = (name) =>
  fileURLToPath(new URL(`../fixtures/share/v1/${name}`, import.meta.url));

export const STATE = {
  model: "y ~ dnorm(μ, 1)  # </script><img src=x onerror=alert(1)>\nμ ~ dnorm(0, 1)",
  data: { y: [1, 2, null, 5], site: ["a", "b", "a", "<b>"] },
  dataName: "trial.csv",
  settings: { sampler: "metropolis", proposalSd: { μ: 1.2 }, draws: 2000, chains: 2, seed: 7 },
  truth: { μ: 2 },
  view: { panels: ["posterior"] },
};

/** Three observations that sum to 8, and a prior worth one more at 0. */
export const POSTERIOR_MEAN = 2;
