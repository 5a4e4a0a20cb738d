/** The table of panels, a row each: `export * as name from "./file.ts";`. See panel.ts. */
export {};
