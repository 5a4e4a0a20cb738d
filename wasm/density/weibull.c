// The Weibull distribution: P(X > x) = exp(-(x / scale)^shape).
#include "density/common.h"

static bool valid(const double *a) {
  return a[0] > 0 && a[1] > 0;
}

static double log_density(double x, const double *a) {
  if (!valid(a) || isnan(x))
    return NAN;
  double z = x / a[1];
  if (z < 0 || z == INFINITY)
    return -INFINITY;
  return log(a[0] / a[1]) + times_log(a[0] - 1, z) - pow(z, a[0]);
}

static void gradient(double x, const double *a, double *out) {
  double shape = a[0];
  double z = x / a[1];
  double power = pow(z, shape);
  out[0] = ratio_or_zero(shape - 1, x) - shape / a[1] * pow(z, shape - 1);
  out[1] = 1 / shape + log(z) * (1 - power);
  out[2] = shape * (power - 1) / a[1];
  gradient_provided(valid(a), out, 2);
}

static double log_cdf(double x, const double *a, bool upper) {
  if (!valid(a) || isnan(x))
    return NAN;
  if (x <= 0)
    return log_cdf_beyond(false, upper);
  double power = pow(x / a[1], a[0]);
  if (upper)
    return -power;
  // Far down, the CDF is the power itself, which may have underflowed.
  return power < 1e-20 ? a[0] * log(x / a[1]) : log_diff_exp(0, -power);
}

static double draw(Random *random, const double *a) {
  return provided(valid(a), a[1] * pow(-log(random_uniform(random)), 1 / a[0]));
}

static double centre(const double *a) {
  return provided(valid(a), a[1] * exp(log_gamma(1 + 1 / a[0])));
}

const Distribution dweibull = {
    .name = "dweibull",
    .label = "Weibull",
    .stan = {"weibull", "$1, $2", NULL},
    .argument_count = 2,
    .arguments = {REQUIRED("shape", DOMAIN_POSITIVE), UNIT_SCALE("scale")},
    .lower = 0,
    .upper = INFINITY,
    FUNCTIONS(),
};
