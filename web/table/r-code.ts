/** Works out the values in R code that only writes data down: what `dump` and `dput` give. */
import {
  type Argument,
  ATTRIBUTES,
  FUNCTIONS,
  type Item,
  operate,
  type Value,
  vector,
} from "./r-values.ts";
import { checkCellCount, quoted } from "./table.ts";

/** Space or a comment, a number, a quoted text or name, a bare name, or a sign. */
const TOKEN =
  /(\s+|#.*)|(0x[\da-f]+(?:\.[\da-f]*)?(?:p[+-]?\d+)?|(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?)L?|("[^"\\]*(?:\\.[^"\\]*)*"|'[^'\\]*(?:\\.[^'\\]*)*'|`[^`]*`|“[^”]*”)|(?:\w+::)?([\p{L}.][\p{L}\p{M}\d._]*)|<<?-|[\s\S]/iuy;
const ESCAPE =
  /\\(?:u\{?([\da-fA-F]{1,4})\}?|U\{?([\da-fA-F]{1,8})\}?|x([\da-fA-F]{1,2})|([0-7]{1,3})|(.))/g;

const CONSTANTS = new Map<string, Item>([
  ...Object.entries({ TRUE: true, T: true, FALSE: false, F: false, pi: Math.PI }),
  ...Object.entries({ Inf: Infinity, Infinity, NaN: null, NA: null }),
  ...["integer", "real", "character"].map((type) => [`NA_${type}_`, null] as const),
]);
const PRECEDENCE = new Map(Object.entries({ "+": 1, "-": 1, "*": 2, "/": 2, ":": 3, "^": 5 }));
const UNARY_PRECEDENCE = 4;
const DEEPEST = 100;
/** Calls that scripts open with, and that make no data. */
const HOUSEKEEPING = /^(?:library|require|set\.seed|setwd|options)$/;
const PROSE = /model\s*\{|[^=(<[\n"'`]+$(?!\s*[=<])/muy;

/** R writes exact values in hexadecimal: 0x1.8p+1 is 3. */
function numberOf(text: string): number {
  if (!/^0x/i.test(text)) return Number(text);
  const [digits, power = 0] = text.split(/p/i);
  const [whole, fraction = ""] = digits.split(".");
  return (Number(whole + fraction) / 16 ** fraction.length) * 2 ** Number(power);
}

function unquote(text: string): string {
  return text.slice(1, -1).replace(ESCAPE, (_, short, long, byte, octal, letter) => {
    if (letter) return { n: "\n", t: "\t", r: "\r" }[letter as string] ?? letter;
    return String.fromCodePoint(Number.parseInt(octal ?? short ?? long ?? byte, octal ? 8 : 16));
  });
}

interface Token {
  kind: "number" | "text" | "name" | "sign" | "end";
  text: string;
  start: number;
  startsLine: boolean;
}

class Evaluator {
  readonly #variables = new Map<string, Value>();
  #at = 0;
  #token: Token;
  #next: Token;
  /** Where the last token that was used began. */
  #used = 0;
  #brackets = 0;
  #depth = 0;
  #cells = 0;

  constructor(
    private readonly code: string,
    private readonly notes: string[],
  ) {
    this.#token = this.#scan();
    this.#next = this.#scan();
  }

  #scan(): Token {
    for (let startsLine = false; ; ) {
      const start = this.#at;
      TOKEN.lastIndex = start;
      const match = TOKEN.exec(this.code);
      if (!match) return { kind: "end", text: "", start, startsLine: true };
      const [whole, space, number, text, name] = match;
      this.#at += whole.length;
      if (space) startsLine ||= space.includes("\n");
      else if (text) {
        return { kind: text[0] === "`" ? "name" : "text", text: unquote(text), start, startsLine };
      } else {
        const kind = number ? "number" : name ? "name" : "sign";
        return { kind, text: number ?? name ?? whole.replace(/[−–]/, "-"), start, startsLine };
      }
    }
  }

  #advance(): Token {
    const token = this.#token;
    if (token.kind === "end") throw new Error("it ends too soon, and may have been cut off");
    this.#used = token.start;
    this.#token = this.#next;
    this.#next = this.#scan();
    return token;
  }

  /** The sign that comes now, if one does. Outside brackets, a new line is a new statement. */
  get #sign(): string {
    const { kind, text, startsLine } = this.#token;
    return kind === "sign" && (this.#brackets > 0 || !startsLine) ? text : "";
  }

  #take(sign: string): boolean {
    return this.#sign === sign && Boolean(this.#advance());
  }

  #unexpected(token = this.#advance()): Error {
    return new Error(`${quoted(token.text)} was not expected`);
  }

  /** The name before `=` or `<-`, or "". */
  #label(arrow: RegExp): string {
    const isName = this.#token.kind === "name" || this.#token.kind === "text";
    if (!isName || this.#next.kind !== "sign" || !arrow.test(this.#next.text)) return "";
    const { text } = this.#advance();
    this.#advance();
    return text;
  }

  /** Passes over all before the sign `end`, such as the formula or pointer that some data frames carry. */
  #skip(end = /[,)]/): void {
    for (let open = 0; open > 0 || !end.test(this.#sign); this.#advance()) {
      open += Number(/[([{]/.test(this.#sign)) - Number(/[)\]}]/.test(this.#sign));
    }
  }

  #arguments(isWanted: (name: string) => boolean): Argument[] {
    const args: Argument[] = [];
    this.#brackets++;
    while (!this.#take(")")) {
      const name = this.#label(/=/);
      const { text, start } = this.#token;
      if (isWanted(name)) {
        const value = this.#expression(0);
        const isVariable = this.#used === start && this.#variables.get(text) === value;
        args.push({ name, value, symbol: isVariable ? text : undefined });
      } else this.#skip();
      if (!this.#take(",") && this.#sign !== ")") throw this.#unexpected();
    }
    this.#brackets--;
    return args;
  }

  #call(name: string): Value {
    if (HOUSEKEEPING.test(name)) {
      this.#arguments(() => false);
      return vector([]);
    }
    if (!Object.hasOwn(FUNCTIONS, name)) throw new Error(`${quoted(name)} needs R itself`);
    const args = this.#arguments(
      (label) => name !== "structure" || /^(?:\.Data)?$/.test(label) || ATTRIBUTES.has(label),
    );
    return this.#counted(FUNCTIONS[name](args, this.notes));
  }

  /** A few lines of `rep` could otherwise fill the memory. */
  #counted(value: Value): Value {
    this.#cells += value.items.length;
    checkCellCount(this.#cells);
    return value;
  }

  #operand(): Value {
    const token = this.#advance();
    const { kind, text } = token;
    if (kind === "number") return vector([numberOf(text)]);
    if (kind === "text") return vector([text]);
    if (kind === "name") {
      if (this.#take("(")) return this.#call(text);
      const value = this.#variables.get(text);
      if (value) return value;
      if (text === "NULL") return vector([]);
      if (CONSTANTS.has(text)) return vector([CONSTANTS.get(text) ?? null]);
      throw new Error(`${quoted(text)} has not been given a value`);
    }
    if (/[-+]/.test(text)) return operate(text, vector([0]), this.#expression(UNARY_PRECEDENCE));
    const inner = text === "(" ? this.#arguments(() => true) : [];
    if (inner.length !== 1) throw this.#unexpected(token);
    return inner[0].value;
  }

  #expression(weakest: number): Value {
    if (++this.#depth > DEEPEST) throw new Error("it is nested too deeply");
    let value = this.#operand();
    for (let sign = this.#sign; (PRECEDENCE.get(sign) ?? 0) > weakest; sign = this.#sign) {
      this.#advance();
      // Only powers group to the right.
      const right = this.#expression(Math.min(PRECEDENCE.get(sign) ?? 0, UNARY_PRECEDENCE));
      value = this.#counted(operate(sign, value, right));
    }
    this.#depth--;
    return value;
  }

  /** Passes over what stands between the lists of a BUGS file: a title, or the model. */
  #skipProse(): boolean {
    const { kind, text, start, startsLine } = this.#token;
    if (kind !== "name" || this.#variables.has(text) || !(startsLine || start === 0)) return false;
    PROSE.lastIndex = start;
    const prose = PROSE.exec(this.code)?.[0];
    if (!prose) return false;
    while (this.#token.start < start + prose.length) this.#advance();
    if (prose.endsWith("{")) {
      this.#brackets++;
      this.#skip(/}/);
      this.#advance();
      this.#brackets--;
    }
    this.notes.push(`Skipped as not data: ${quoted(this.code.slice(start, this.#token.start))}.`);
    return true;
  }

  run(): Argument[] {
    let results: Argument[] = [];
    try {
      while (this.#token.kind !== "end") {
        if (this.#skipProse()) continue;
        const name = this.#label(/=|<-/);
        const value = this.#expression(0);
        if (!this.#take(";") && !this.#token.startsLine) throw this.#unexpected();
        if (this.#variables.has(name)) {
          results = results.filter((result) => result.name !== name);
          this.notes.push(`${quoted(name)} is given twice. The later value was kept.`);
        }
        const isShown = !name && results.some((result) => result.value === value);
        if (name) this.#variables.set(name, value);
        if (name || (value.items.length > 0 && !isShown)) results.push({ name, value });
      }
    } catch (cause) {
      if (cause instanceof RangeError) throw cause;
      const line = this.code.slice(0, this.#used).split("\n").length;
      throw new Error(
        `This looks like R or BUGS data, but line ${line} can't be read: ${(cause as Error).message}. ` +
          "Correct it, or run it in R and copy what `dput` prints.",
        { cause },
      );
    }
    return results;
  }
}

/** The value of each statement, with the name that it was assigned to. */
export function evaluate(code: string, notes: string[]): Argument[] {
  return new Evaluator(code, notes).run();
}
