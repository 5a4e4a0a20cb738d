// The Poisson distribution: lambda^x exp(-lambda) / x!.
#include "density/common.h"

static bool valid(const double *a) {
  return a[0] >= 0;
}

static double log_density(double x, const double *a) {
  return provided(valid(a), is_count(x) ? log_poisson_term(rint(x), a[0]) : outside(x));
}

static void gradient(double x, const double *a, double *out) {
  out[0] = 0;
  out[1] = ratio_or_zero(x, a[0]) - 1;
  gradient_provided(valid(a), out, 1);
}

static double log_cdf(double x, const double *a, bool upper) {
  if (!valid(a))
    return NAN;
  double count = count_at_most(x);
  if (count < 0 || count == INFINITY)
    return log_cdf_beyond(count > 0, upper);
  return log_incomplete_gamma(count + 1, a[0], !upper);
}

static double draw(Random *random, const double *a) {
  return random_poisson(random, a[0]);
}

static double centre(const double *a) {
  return provided(valid(a), a[0]);
}

const Distribution dpois = {
    .name = "dpois",
    .label = "Poisson",
    .stan = {"poisson", "$1", "poisson_log"},
    .argument_count = 1,
    .arguments = {REQUIRED("lambda", DOMAIN_NONNEGATIVE)},
    .lower = 0,
    .upper = INFINITY,
    .discrete = true,
    FUNCTIONS(),
};
