import { ENGINE_LIMITS } from "#embedded/binding";

/** Those of mcmc.h, and those that are checked before anything reaches the engine. */
export const LIMITS = {
  ...ENGINE_LIMITS,
  fileBytes: 50_000_000,
  rows: 1_000_000,
  keptValues: 25_000_000,
  chains: 16,
  linkBytes: 5_000_000,
} as const;

/** 1000000 as "1,000,000". Setting up `Intl` for this would delay a page's first plot by 20 ms. */
export function grouped(count: number): string {
  return String(count).replace(/(?<!\.\d*)\B(?=(\d{3})+(?!\d))/g, ",");
}
