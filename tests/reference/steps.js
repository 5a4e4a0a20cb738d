// Writes steps.json: random deterministic steps, and what R makes of them.
// Run from the repository's root: node tests/reference/steps.js [COUNT [FILE]]
import { execFileSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { generator } from "../support/random.js";

const [count = 400, file = "tests/reference/steps.json"] = process.argv.slice(2);
const { uniform } = generator(14);
const pick = (...choices) => {
  const choice = choices[Math.floor(uniform() * choices.length)];
  return typeof choice === "function" ? choice() : choice;
};
const word = (words) => pick(...words.split(" "));
const variable = () => word("u v w");

const FUNCTIONS =
  "exp log log1p log2 log10 sqrt abs sin cos tanh floor ceiling round sign is.na is.finite " +
  "rev cumsum unname seq_along plogis pnorm dnorm dexp dcauchy dlogis dlnorm";
const OPERATORS = "+ - * / + - * ^ %% %/% < <= > >= == != & |";

/** An expression with one value. */
function scalar(depth) {
  if (depth <= 0) return word('0 1 2 3 -1 0.5 2.25 -1.5 2L 1e-2 TRUE F pi iteration current["b"]');
  const [one, many] = [() => scalar(depth - 1), () => vector(depth - 1)];
  return pick(
    () => `${one()} ${word("+ - * / ^ %% %/%")} ${one()}`,
    () => `${word("- + -")}${one()}`,
    () => `(${test(depth - 1)})`,
    () => `${word("sum prod min max mean sd var length")}(${many()})`,
    () => `${word("sum min max")}(${many()}, ${one()})`,
    () => `(if (${test(depth - 1)}) ${one()} else ${one()})`,
    () => `${word("y current")}[[${word("1 2 3")}]]`,
    () => `${variable()}[1]`,
    () => scalar(0),
  );
}

function test(depth) {
  const comparison = () => `${scalar(depth - 1)} ${word("< <= > >= == !=")} ${scalar(depth - 1)}`;
  return pick(
    comparison,
    comparison,
    () => `${word("any all")}(${vector(depth - 1)} > ${scalar(0)})`,
    () => `${pick("", "!")}${comparison()} ${word("&& ||")} ${comparison()}`,
  );
}

const index = (name) =>
  pick(
    () => word("1 1 -1 -2 0 1.9 TRUE -(1:2) c(1,1)"),
    () => `length(${name})${pick("", ":1")}`,
    () => `is.finite(${name}) & ${name} > ${scalar(0)}`,
  );

function vector(depth) {
  if (depth <= 0) return pick(variable, variable, "y", "current", () => scalar(0));
  const [one, many] = [() => scalar(depth - 1), () => vector(depth - 1)];
  const name = pick(variable, "y", "current");
  return pick(
    () => `${many()} ${word("+ - * / ^ & |")} ${many()}`,
    () => `(${many()}) ${word(OPERATORS)} (${many()})`,
    () => `${word(FUNCTIONS)}(${many()})`,
    () => `${word("- !")}${many()}`,
    () => `c(${many()}, ${pick(one, many, "NA", "Inf", "NULL", () => `k = ${scalar(0)}`)})`,
    () => `${word("1 0 -1 2 0.5 4")}:${word("3 1 -2 2.7 length(y)")}`,
    () => `rep(${many()}, ${pick("2", "0", "each = 2", "length.out = 5", "times = 2, each = 2")})`,
    () => `${name}[${index(name)}]`,
    () => `ifelse((${many()}) > ${one()}, ${many()}, ${many()})`,
    () => `${word("pmin pmax")}(${many()}, ${many()})`,
    () => `dnorm(${many()}, ${many()}, 2, log = TRUE)`,
    () => `${word("dgamma dbeta dweibull dunif")}(${many()}, 1.5, 3${pick("", ", log = T")})`,
    () => `${word("dpois(0:3,2) dbinom(1:2,5,0.3) dnbinom(2,3,mu=2) dgamma(y,2,scale=3)")}`,
    () => `pnorm(${many()}, 1, lower.tail = FALSE, log.p = TRUE)`,
    () => `${word("numeric seq_len")}(${word("0 1 3")})`,
    () => `(current * ${one()})[${pick('"a"', 'c("c", "a")')}]`,
    one,
  );
}

function line(depth, inLoop) {
  const name = variable();
  const assign = () => `${name} ${word("<- <- =")} ${vector(pick(1, 2, 3))}`;
  const block = (loops) =>
    `{\n${line(depth - 1, loops)}${pick("\n", "; ")}${line(depth - 1, loops)}\n}`;
  if (depth <= 0) return assign();
  return pick(
    assign,
    assign,
    () => `${name}[${pick(() => index(name), `length(${name}) + 2`)}] <- ${scalar(2)}`,
    () => `${name} <- current; ${name}["${word("a b c")}"] <- ${scalar(2)}`,
    () => `if (${test(1)}) ${block(inLoop)}${pick("", () => ` else ${line(depth - 1, inLoop)}`)}`,
    () =>
      `for (i in ${word("1:3 y seq_len(0) c(2,1)")}) {\n${line(depth - 1, true)}\n${name} <- ${name} + i\n}`,
    () =>
      `n${depth} <- 0\nwhile (n${depth} < 3) {\nn${depth} <- n${depth} + 1\n${line(depth - 1, true)}\n}`,
    () => (inLoop ? `if (${test(1)}) ${word("break next")}` : assign()),
  );
}

const programs = Array.from({ length: Number(count) }, () =>
  ["u <- 1:4; v <- y / 2; w <- current", line(2, false), line(2, false), line(1, false)].join("\n"),
);

const given = { y: [0.25, -1, 3, 2, 7.5, 0.5], current: { a: 0.5, b: -2, c: 4 } };
const script = `
programs <- jsonlite::fromJSON(file("stdin"))
told <- function(x) list(length = length(x), logical = is.logical(x), values = as.list(sprintf("%.15g", as.numeric(x))))
answers <- lapply(programs, function(text) {
  scope <- list2env(list(y = c(${given.y}), current = c(${Object.entries(given.current).map((pair) => pair.join(" = "))}), iteration = 1L))
  tryCatch({
    suppressWarnings(eval(parse(text = text), scope))
    lapply(list(scope$u, scope$v, scope$w), told)
  }, error = function(e) conditionMessage(e))
})
cat(jsonlite::toJSON(answers, auto_unbox = TRUE))`;
const options = { input: JSON.stringify(programs), maxBuffer: 1e9 };
const answers = JSON.parse(execFileSync("Rscript", ["-e", script], options));
const cases = programs.map((text, i) => {
  const answer = answers[i];
  if (typeof answer === "string") return JSON.stringify({ text, error: answer });
  const ends = answer.map(({ length, logical, values }) => ({
    length,
    logical,
    ends: [...values.slice(0, 4), ...values.slice(-4).reverse()].join(" "),
  }));
  return JSON.stringify({ text, variables: ends });
});
writeFileSync(file, `{"given":${JSON.stringify(given)},"cases":[\n${cases.join(",\n")}\n]}\n`);
