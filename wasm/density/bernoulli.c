// The Bernoulli distribution: 1 with probability prob, else 0.
#include "density/common.h"

static bool valid(const double *a) {
  return is_probability(a[0]);
}

static double log_density(double x, const double *a) {
  if (!valid(a))
    return NAN;
  if (!is_count(x) || x > 1.5)
    return outside(x);
  return x > 0.5 ? log(a[0]) : log1p(-a[0]);
}

static void gradient(double x, const double *a, double *out) {
  out[0] = 0;
  out[1] = ratio_or_zero(x, a[0]) - ratio_or_zero(1 - x, 1 - a[0]);
  gradient_provided(valid(a), out, 1);
}

static double log_cdf(double x, const double *a, bool upper) {
  return dbinom.log_cdf(x, (double[]){1, a[0]}, upper);
}

static double draw(Random *random, const double *a) {
  return provided(valid(a), random_uniform(random) < a[0]);
}

static double centre(const double *a) {
  return provided(valid(a), a[0]);
}

const Distribution dbern = {
    .name = "dbern",
    .label = "Bernoulli",
    .stan = {"bernoulli", "$1", "bernoulli_logit"},
    .argument_count = 1,
    .arguments = {REQUIRED("prob", DOMAIN_PROBABILITY)},
    .lower = 0,
    .upper = 1,
    .discrete = true,
    FUNCTIONS(),
};
