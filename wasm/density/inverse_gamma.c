// The inverse gamma distribution: 1 / x is gamma, with this scale as its rate.
#include "density/common.h"

static bool valid(const double *a) {
  return a[0] > 0 && a[1] > 0;
}

static double log_density(double x, const double *a) {
  if (x <= 0 || x == INFINITY)
    return provided(valid(a), -INFINITY);
  return dgamma.log_density(1 / x, a) - 2 * log(x);
}

static void gradient(double x, const double *a, double *out) {
  dgamma.gradient(1 / x, a, out);
  out[0] = provided(valid(a), (a[1] / x - a[0] - 1) / x);
}

static double log_cdf(double x, const double *a, bool upper) {
  return dgamma.log_cdf(x <= 0 ? INFINITY : 1 / x, a, !upper);
}

static double draw(Random *random, const double *a) {
  return 1 / dgamma.draw(random, a);
}

static double centre(const double *a) {
  if (a[0] > 1)
    return provided(valid(a), a[1] / (a[0] - 1));
  return distribution_quantile(&dinvgamma, a, 0, INFINITY, 0.5);
}

const Distribution dinvgamma = {
    .name = "dinvgamma",
    .label = "inverse gamma",
    .stan = {"inv_gamma", "$1, $2", NULL},
    .argument_count = 2,
    .arguments = {REQUIRED("shape", DOMAIN_POSITIVE), REQUIRED("scale", DOMAIN_SCALE)},
    .lower = 0,
    .upper = INFINITY,
    FUNCTIONS(),
};
