// The beta distribution: x^(shape1 - 1) (1 - x)^(shape2 - 1) / B(shape1, shape2).
#include "density/common.h"

// At the end of the support that `shape` governs.
static double log_density_at_edge(double shape, double other_shape) {
  return times_log(shape - 1, 0) + log(other_shape);
}

static bool valid(const double *a) {
  return a[0] > 0 && a[1] > 0;
}

static double log_density(double x, const double *a) {
  if (!valid(a) || isnan(x))
    return NAN;
  if (x < 0 || x > 1 || a[0] + a[1] == INFINITY)
    return -INFINITY;
  if (a[0] >= 1 && a[1] >= 1)
    return log_binomial_term(a[0] - 1, a[1] - 1, x, 1 - x) + log(a[0] + a[1] - 1);
  if (x == 0)
    return log_density_at_edge(a[0], a[1]);
  if (x == 1)
    return log_density_at_edge(a[1], a[0]);
  return log_binomial_term(a[0], a[1], x, 1 - x) + log(a[0]) + log(a[1]) - log(a[0] + a[1]) -
         log(x) - log1p(-x);
}

static void gradient(double x, const double *a, double *out) {
  double digamma_sum = digamma(a[0] + a[1]);
  out[0] = ratio_or_zero(a[0] - 1, x) - ratio_or_zero(a[1] - 1, 1 - x);
  out[1] = log(x) + digamma_sum - digamma(a[0]);
  out[2] = log1p(-x) + digamma_sum - digamma(a[1]);
  gradient_provided(valid(a), out, 2);
}

static double log_cdf(double x, const double *a, bool upper) {
  return log_incomplete_beta(a[0], a[1], x, upper);
}

static double draw(Random *random, const double *a) {
  return random_beta(random, a[0], a[1]);
}

static double centre(const double *a) {
  return provided(valid(a), a[0] / (a[0] + a[1]));
}

const Distribution dbeta = {
    .name = "dbeta",
    .label = "beta",
    .stan = {"beta", "$1, $2", NULL},
    .argument_count = 2,
    .arguments = {REQUIRED("shape1", DOMAIN_POSITIVE), REQUIRED("shape2", DOMAIN_POSITIVE)},
    .lower = 0,
    .upper = 1,
    FUNCTIONS(),
};
