// The normal distribution, by its mean and standard deviation.
#include "density/common.h"

static double log_density(double x, const double *a) {
  double z = standardise(x, a);
  return -0.5 * z * z - log(a[1]) - LOG_SQRT_2PI;
}

static void gradient(double x, const double *a, double *out) {
  double z = standardise(x, a);
  location_scale_gradient(z, -z, a, out);
}

static double log_cdf(double x, const double *a, bool upper) {
  double z = standardise(x, a);
  return log_normal_cdf(upper ? -z : z);
}

static double draw(Random *random, const double *a) {
  return unstandardise(random_normal(random), a);
}

const Distribution dnorm = {
    .name = "dnorm",
    .label = "normal",
    .stan = {"normal", "$1, $2", NULL},
    .argument_count = 2,
    .arguments = {LOCATION("mean"), UNIT_SCALE("sd")},
    LOCATION_SCALE_FAMILY,
};
