/** Styles an element's shadow root, light or dark. */

const PREFERS_DARK = "(prefers-color-scheme: dark)";
const sheets = new Map<string, CSSStyleSheet>();

/** Parsed once, however many elements adopt it. */
export function styleSheet(css: string): CSSStyleSheet {
  const sheet = sheets.get(css) ?? new CSSStyleSheet();
  if (!sheets.has(css)) sheet.replaceSync(css);
  sheets.set(css, sheet);
  return sheet;
}

/** Marks `box` as dark by the `theme` attribute of `host`, or else by the reader's setting. */
export function applyTheme(host: Element, box: Element): void {
  const theme = host.getAttribute("theme");
  const isDark = theme === "dark" || (theme !== "light" && matchMedia(PREFERS_DARK).matches);
  box.classList.toggle("dark", isDark);
}

/** Calls `apply` now, and whenever the reader's setting changes. */
export function followTheme(apply: () => void, signal: AbortSignal): void {
  matchMedia(PREFERS_DARK).addEventListener("change", apply, { signal });
  apply();
}
