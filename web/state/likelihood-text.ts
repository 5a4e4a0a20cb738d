/**
 * The part of a model's text that says how the data arise. It is read without the engine, because
 * the answer is needed at once, and for half-typed text too.
 */

const TOKEN =
  /#.*|`[^`\n]*`|"[^"\n]*"|'[^'\n]*'|(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?|[\p{L}._][\p{L}\p{M}\p{N}._]*|<-|[+<>=!]=|\S|\n/giu;
const NUMBER = /^\.?\d/;
const NAME = /^(?:[\p{L}_`]|\.(?!\d))/u;
const OPERATOR = /^(?:[-+*/^~<>=!&|:%]|<-|.=)$/;

interface Statement {
  /** The same whatever the spacing, comments and way of writing numbers. */
  text: string;
  sign: string | undefined;
  /** The first name on the left: `a` in `a[g]`, `p` in `logit(p)`. */
  subject: string | undefined;
  /** Whether the left is that name alone, or one indexed. */
  isPlain: boolean;
  names: string[];
}

function namesIn(tokens: string[]): string[] {
  return tokens
    .filter((token, i) => NAME.test(token) && tokens[i + 1] !== "(" && tokens[i + 1] !== "=")
    .map((name) => name.replaceAll("`", ""));
}

function toStatement(written: string[]): Statement {
  const at = written.findIndex((token) => ["~", "<-", "=", "+="].includes(token));
  const tokens = written.map((token, i) => {
    if (i === at && token === "=") return "<-";
    return NUMBER.test(token) ? String(Number(token)) : token;
  });
  return {
    text: tokens.join(" "),
    sign: tokens[at],
    subject: namesIn(tokens.slice(0, at))[0],
    isPlain: NAME.test(tokens[0]) && (at === 1 || tokens[1] === "["),
    names: namesIn(tokens),
  };
}

function statementsOf(model: string): Statement[] {
  const statements: string[][] = [[]];
  let depth = 0;
  for (const [token] of model.matchAll(TOKEN)) {
    const current = statements[statements.length - 1];
    if (token.startsWith("#")) continue;
    if (token === "(" && current.join() === "alist") current.pop();
    else if (token === "\n" && (depth > 0 || OPERATOR.test(current.at(-1) ?? ""))) continue;
    else if (depth === 0 && "\n,;)".includes(token)) statements.push([]);
    else {
      depth = Math.max(0, depth + Number("([".includes(token)) - Number(")]".includes(token)));
      current.push(token);
    }
  }
  return statements.filter(({ length }) => length > 0).map(toStatement);
}

/** Some statements and the definitions behind them: their text, and every name that they read. */
export interface Excerpt {
  text: string;
  names: Set<string>;
}

export class LikelihoodText {
  readonly #definitions = new Map<string | undefined, Statement[]>();
  readonly #likelihood: Statement[];

  constructor(model: string, columns: string[]) {
    const statements = statementsOf(model);
    for (const each of statements.filter(({ sign }) => sign === "<-")) {
      this.#definitions.set(each.subject, [...(this.#definitions.get(each.subject) ?? []), each]);
    }
    const observed = (isColumn: (name: string) => boolean): Statement[] =>
      statements.filter((statement) => {
        const { sign, subject = "", isPlain } = statement;
        if (sign === "+=") return [...this.#follow([statement]).names].some(isColumn);
        return sign === "~" && (!isPlain || isColumn(subject) || this.#definitions.has(subject));
      });
    const exact = observed((name) => columns.includes(name));
    // As in the engine, letter case is overlooked only if nothing would be observed otherwise.
    const lowered = columns.map((name) => name.toLowerCase());
    this.#likelihood = exact[0] ? exact : observed((name) => lowered.includes(name.toLowerCase()));
  }

  /** The likelihood, as a function of the `given` names, whose own definitions are left out. */
  likelihood(given?: Set<string>): Excerpt {
    return this.#follow(this.#likelihood, given);
  }

  /** Empty for a name that has no definition. */
  definition(name: string): Excerpt {
    return this.#follow(this.#definitions.get(name) ?? []);
  }

  #follow(start: Statement[], given = new Set<string>()): Excerpt {
    const found = new Set(start);
    const names = new Set<string>();
    for (const statement of found) {
      for (const name of statement.names) {
        names.add(name);
        if (!given.has(name)) for (const each of this.#definitions.get(name) ?? []) found.add(each);
      }
    }
    const lines = Array.from(found, ({ text }) => text);
    return { text: lines.sort().join("\n"), names };
  }
}
