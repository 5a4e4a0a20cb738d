/** The table of panels, a row each: `export * as name from "./file.ts";`. See panel.ts. */
export * as adaptation from "./adaptation.ts";
export * as autocorrelation from "./autocorrelation.ts";
export * as coda from "./coda.ts";
export * as "gelman-rubin" from "./gelman-rubin.ts";
export * as marginals from "./marginals.ts";
export * as pairs from "./pairs.ts";
export * as posterior from "./posterior.ts";
export * as ranks from "./ranks.ts";
export * as "running-quantiles" from "./running-quantiles.ts";
export * as step from "./step/step.ts";
export * as summary from "./summary.ts";
export * as trace from "./trace.ts";
