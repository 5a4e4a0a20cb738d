/** The colour and dash pattern of each ink. The hues are Okabe and Ito's, for colour-blind readers. */
import type { Ink } from "../figure.ts";

export type Paint = Ink | "surface" | "text" | "grid";

/** On a light page, on a dark page, and the dash pattern. */
type Look = [string, string, number[]?];

const BLUE: Look = ["#0072b2", "#56b4e9"];
const GREEN: Look = ["#00875f", "#3ecf9f"];
const VERMILION: Look = ["#d55e00", "#ff8f4d"];
const PURPLE: Look = ["#a64d9b", "#e39bd6"];
const BLACK: Look = ["#1a2233", "#e7ebf2"];

const dashed = ([light, dark]: Look, ...dash: number[]): Look => [light, dark, dash];

const LOOKS: Record<Exclude<Paint, number>, Look> = {
  prior: dashed(GREEN, 8, 5),
  likelihood: dashed(VERMILION, 2, 3),
  posterior: BLUE,
  exact: BLACK,
  truth: dashed(BLACK, 6, 4),
  data: ["#39445a", "#c9d2e2"],
  proposal: PURPLE,
  accepted: GREEN,
  rejected: VERMILION,
  muted: ["#78839a", "#8d99b0"],
  surface: ["#ffffff", "#161b24"],
  text: ["#465066", "#b9c3d4"],
  grid: ["#ebeef3", "#252e3d"],
};

const CHAINS: Look[] = [
  BLUE,
  dashed(["#d98e00", "#f0b840"], 7, 3),
  dashed(GREEN, 2, 2),
  dashed(["#c4609a", "#e896c4"], 8, 3, 2, 3),
  dashed(["#3ba4dd", "#b3e0fa"], 12, 4),
  dashed(VERMILION, 4, 4),
  dashed(["#6a51c7", "#a796f5"], 1, 4),
  dashed(["#6b6b2a", "#d9d96a"], 10, 3, 2, 3, 2, 3),
];

function lookOf(paint: Paint): Look {
  return typeof paint === "number" ? CHAINS[paint % CHAINS.length] : LOOKS[paint];
}

export function dashOf(ink: Ink): number[] {
  return lookOf(ink)[2] ?? [];
}

export type Palette = (paint: Paint, opacity?: number) => string;

function palette(shade: 0 | 1): Palette {
  return (paint, opacity = 1) => {
    const alpha = Math.round(255 * Math.max(0, Math.min(1, opacity)));
    return lookOf(paint)[shade] + alpha.toString(16).padStart(2, "0");
  };
}

export const LIGHT = palette(0);
export const DARK = palette(1);

export const FONT = 'system-ui, -apple-system, "Segoe UI", Roboto, sans-serif';
