/** The functions of models and steps that base R lacks. */

const DENSITY = "if (log) value else exp(value)";

const FUNCTIONS: Record<string, string> = {
  logit: "(x) qlogis(x)",
  inv_logit: "(x) plogis(x)",
  log_sum_exp: `(...) {
  top <- pmax(...)
  total <- Reduce("+", lapply(list(...), function(x) exp(x - top)))
  ifelse(is.finite(top), top + log(total), top)
}`,
  dflat: `(x, lower = -Inf, upper = Inf, log = FALSE) {
  value <- log(x >= lower & x <= upper)
  ${DENSITY}
}`,
  dbern: "(x, prob, log = FALSE) dbinom(x, 1, prob, log = log)",
  pbern: "(q, prob, ...) pbinom(q, 1, prob, ...)",
  rbern: "(n, prob) rbinom(n, 1, prob)",
  dstudent: `(x, nu, mu = 0, sigma = 1, log = FALSE) {
  value <- dt((x - mu) / sigma, nu, log = TRUE) - log(sigma)
  ${DENSITY}
}`,
  pstudent: "(q, nu, mu = 0, sigma = 1, ...) pt((q - mu) / sigma, nu, ...)",
  rstudent: "(n, nu, mu = 0, sigma = 1) rnorm(n, mu, sigma / sqrt(rgamma(n, nu / 2, nu / 2)))",
  dlaplace: `(x, mu = 0, scale = 1, log = FALSE) {
  value <- -abs(x - mu) / scale - log(2 * scale)
  ${DENSITY}
}`,
  plaplace: `(q, mu = 0, scale = 1, lower.tail, log.p) {
  z <- (if (lower.tail) q - mu else mu - q) / scale
  value <- ifelse(z < 0, z - log(2), log1p(-exp(-abs(z)) / 2))
  if (log.p) value else exp(value)
}`,
  rlaplace: "(n, mu = 0, scale = 1) rnorm(n, mu, scale * sqrt(2 * rexp(n)))",
  dinvgamma: `(x, shape, scale, log = FALSE) {
  value <- dgamma(1 / x, shape, rate = scale, log = TRUE) - 2 * log(abs(x))
  ${DENSITY}
}`,
  pinvgamma: `(q, shape, scale, lower.tail, log.p) {
  pgamma(1 / pmax(q, 0), shape, rate = scale, lower.tail = !lower.tail, log.p = log.p)
}`,
  rinvgamma: "(n, shape, scale) 1 / rgamma(n, shape, rate = scale)",
  log_mass: `(cdf, lower, upper, ...) {
  # The log of the probability between two ends, from the tail that keeps more digits.
  tail <- function(q, left) match.fun(cdf)(q, ..., lower.tail = left, log.p = TRUE)
  near <- pmin(tail(upper, TRUE), tail(lower, FALSE))
  beyond <- ifelse(near == tail(upper, TRUE), tail(lower, TRUE), tail(upper, FALSE))
  near + log1p(-exp(beyond - near))
}`,
  if_possible: `(log_density) {
  # Outside the support, as with a negative sd, R warns and gives NaN. The log density is -Inf.
  value <- suppressWarnings(log_density)
  if (is.finite(value)) value else -Inf
}`,
  gradient: `(point) {
  # Of the log posterior, by central differences.
  slopes <- point
  for (i in seq_along(point)) {
    h <- replace(0 * point, i, 1e-6 * max(abs(point[i]), 1e-3))
    slopes[i] <- (log_posterior(point + h) - log_posterior(point - h)) / (2 * h[i])
  }
  slopes
}`,
};

export const FUNCTION_NAMES = Object.keys(FUNCTIONS);

/** Definitions of those that the code calls, or passes by name. */
export function functionsFor(code: string): string[] {
  const calls = code.replace(/^\s*#.*/gm, "");
  const used = FUNCTION_NAMES.filter((name) =>
    new RegExp(`(?<![\\w.])${name}\`?\\s*\\(|\\("${name}",`).test(calls),
  );
  return used.map((name) => `${name} <- function${FUNCTIONS[name]}`);
}
