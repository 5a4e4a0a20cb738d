// The logistic distribution, whose CDF is inv_logit(z).
#include "density/common.h"

static double log_density(double x, const double *a) {
  double z = standardise(x, a);
  return -fabs(z) - 2 * log1p_exp(-fabs(z)) - log(a[1]);
}

static void gradient(double x, const double *a, double *out) {
  double z = standardise(x, a);
  location_scale_gradient(z, -tanh(z / 2), a, out);
}

static double log_cdf(double x, const double *a, bool upper) {
  double z = standardise(x, a);
  return -log1p_exp(upper ? z : -z);
}

static double draw(Random *random, const double *a) {
  double u = random_uniform(random);
  return unstandardise(log(u / (1 - u)), a);
}

const Distribution dlogis = {
    .name = "dlogis",
    .label = "logistic",
    .stan = {"logistic", "$1, $2", NULL},
    .argument_count = 2,
    .arguments = {LOCATION("location"), UNIT_SCALE("scale")},
    LOCATION_SCALE_FAMILY,
};
