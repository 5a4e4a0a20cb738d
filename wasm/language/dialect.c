// Recognises JAGS, BUGS and Stan in text that has failed to compile.
#include "language/syntax.h"

static const char *const STAN =
    "This looks like Stan. Here a model is only its `~` and `<-` lines, with no blocks, "
    "declarations or loops, and distributions have R's names: `y ~ dnorm(a + b * x, sigma)`.";

static const char *const JAGS =
    "This looks like JAGS or BUGS. Here there is no `model { }`, loop or `[i]`: a line covers "
    "every row, as in `y ~ dnorm(a + b * x, sigma)`. Take care: `dnorm` takes an sd here, not a "
    "precision, so JAGS's `dnorm(0, 0.0001)` becomes `dnorm(0, 100)`.";

static bool is_any(const Token *token, const char *const *words) {
  for (; *words; words++)
    if (token_is(token, *words))
      return true;
  return false;
}

void recognise_dialect(const char *text, Problem *problem) {
  static const char *const blocks[] = {"parameters", "quantities", "functions", NULL};
  static const char *const types[] = {"real", "int", "vector", "array", "matrix", NULL};
  static const char *const densities[] = {"normal",    "cauchy",         "bernoulli_logit",
                                          "student_t", "exponential",    "poisson_log",
                                          "lognormal", "binomial_logit", NULL};
  bool stan = false, structured = false, stan_density = false, row_index = false;
  Token before = scanner_start(text), token = scanner_next(&before);
  while (token.kind != TOKEN_END) {
    Token next = scanner_next(&token);
    while (next.kind == TOKEN_NEWLINE)
      next = scanner_next(&next);
    bool same_line = next.place.line == token.place.line;
    stan |= is_any(&token, blocks) && token_is(&next, "{");
    stan |= is_any(&token, types) && same_line &&
            (next.kind == TOKEN_NAME || (token_is(&next, "<") && token_is(&before, "{")));
    stan_density |= token_is(&before, "~") && is_any(&token, densities);
    structured |= (token_is(&token, "model") && token_is(&next, "{")) ||
                  (token_is(&token, "for") && token_is(&next, "("));
    // Only when `i` is itself the mistake: it may well be a column.
    row_index |= token_is(&before, "[") && token_is(&token, "i") && token_is(&next, "]") &&
                 token.place.start == problem->place.start;
    before = token;
    token = next;
  }
  if (stan || (structured && stan_density))
    problem->message = STAN;
  else if (structured || row_index)
    problem->message = JAGS;
}
