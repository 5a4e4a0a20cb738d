// The binomial distribution: the successes in `size` trials.
#include "density/common.h"

static bool valid(const double *a) {
  return is_count(a[0]) && is_probability(a[1]);
}

static double log_density(double x, const double *a) {
  if (!valid(a))
    return NAN;
  double failures = rint(a[0]) - rint(x);
  if (!is_count(x) || failures < 0)
    return outside(x);
  return log_binomial_term(rint(x), failures, a[1], 1 - a[1]);
}

static void gradient(double x, const double *a, double *out) {
  out[0] = 0;
  out[1] = 0;
  out[2] = ratio_or_zero(x, a[1]) - ratio_or_zero(a[0] - x, 1 - a[1]);
  gradient_provided(valid(a), out, 2);
}

static double log_cdf(double x, const double *a, bool upper) {
  if (!valid(a))
    return NAN;
  double size = rint(a[0]);
  double count = count_at_most(x);
  if (count < 0 || count >= size)
    return log_cdf_beyond(count >= size, upper);
  return log_incomplete_beta(count + 1, size - count, a[1], !upper);
}

static double draw(Random *random, const double *a) {
  return provided(valid(a), random_binomial(random, rint(a[0]), a[1]));
}

static double centre(const double *a) {
  return provided(valid(a), a[0] * a[1]);
}

const Distribution dbinom = {
    .name = "dbinom",
    .label = "binomial",
    .stan = {"binomial", "$1, $2", "binomial_logit"},
    .argument_count = 2,
    .arguments = {REQUIRED("size", DOMAIN_COUNT), REQUIRED("prob", DOMAIN_PROBABILITY)},
    .lower = 0,
    .upper = INFINITY,
    .discrete = true,
    FUNCTIONS(),
};
