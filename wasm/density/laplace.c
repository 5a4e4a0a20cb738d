// The Laplace or double exponential distribution: exp(-|z|) / (2 scale).
#include "density/common.h"

static double log_density(double x, const double *a) {
  double z = standardise(x, a);
  return -fabs(z) - log(2 * a[1]);
}

static void gradient(double x, const double *a, double *out) {
  double z = standardise(x, a);
  location_scale_gradient(z, -ratio_or_zero(z, fabs(z)), a, out);
}

static double log_cdf(double x, const double *a, bool upper) {
  double z = standardise(x, a);
  double log_tail = log(0.5) - fabs(z);
  return upper == (z > 0) ? log_tail : log_diff_exp(0, log_tail);
}

static double draw(Random *random, const double *a) {
  double u = random_uniform(random);
  return unstandardise(u < 0.5 ? log(2 * u) : -log(2 * (1 - u)), a);
}

const Distribution dlaplace = {
    .name = "dlaplace",
    .label = "Laplace",
    .stan = {"double_exponential", "$1, $2", NULL},
    .argument_count = 2,
    .arguments = {LOCATION("mu"), UNIT_SCALE("scale")},
    LOCATION_SCALE_FAMILY,
};
