/** Writes quantities as an author's prose does, such as μ for `mu`, wherever a lab names them. */
import type { LabView } from "../state/state.ts";

/** Names that a sentence can't be using as ordinary words: Greek letters, and `b0` or `log_sd`. */
const NO_WORD =
  /[\d_.]|^(alpha|beta|gamma|delta|epsilon|eta|theta|kappa|lambda|mu|nu|xi|pi|rho|sigma|tau|phi|psi|omega)$/;
/** Code in backticks, or a name with any index. A name before "(" is a function's. */
const MENTION = /`([^`]*)`|([\p{L}_](?:[\p{L}\d_]|\.(?=[\p{L}\d]))*)(\[[^\]]*\]|\()?/gu;
const ENDS_A_PHRASE = /^($|[:,.)]| [·=(])/;
const BEGINS_A_PHRASE = /(^|[(,:] ?|· |\b(of|for|log|against) )$/;

/**
 * `a[3]` follows `a`. A name that is also a word, as `a` and `rate` are, is replaced only where it
 * stands as a phrase of its own. Code that is more than a name stays as it was typed.
 */
export function withSymbols(text: string, symbols: LabView["symbols"]): string {
  if (!symbols) return text;
  const symbolOf = (name: string): string | undefined => {
    const [, base, index = ""] = /^([^[]*)(\[[^\]]*\])?$/.exec(name) ?? [];
    if (Object.hasOwn(symbols, name)) return symbols[name];
    return Object.hasOwn(symbols, base) ? symbols[base] + index : undefined;
  };
  return text.replace(MENTION, (whole, code, name, index, at) => {
    if (code !== undefined) return symbolOf(code) ?? whole;
    const standsAlone =
      BEGINS_A_PHRASE.test(text.slice(0, at)) && ENDS_A_PHRASE.test(text.slice(at + whole.length));
    return ((index || standsAlone || NO_WORD.test(name)) && symbolOf(whole)) || whole;
  });
}
