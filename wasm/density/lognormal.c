// The log-normal distribution: log(x) is normal with mean meanlog and sd sdlog.
#include "density/common.h"

static bool valid(const double *a) {
  return !isnan(a[0]) && a[1] > 0;
}

static double log_density(double x, const double *a) {
  if (x <= 0)
    return provided(valid(a), -INFINITY);
  double log_x = log(x);
  return dnorm.log_density(log_x, a) - log_x;
}

static void gradient(double x, const double *a, double *out) {
  dnorm.gradient(log(x), a, out);
  out[0] = (out[0] - 1) / x;
}

static double log_cdf(double x, const double *a, bool upper) {
  return dnorm.log_cdf(x <= 0 ? -INFINITY : log(x), a, upper);
}

static double draw(Random *random, const double *a) {
  return exp(dnorm.draw(random, a));
}

static double centre(const double *a) {
  return provided(valid(a), exp(a[0] + 0.5 * a[1] * a[1]));
}

const Distribution dlnorm = {
    .name = "dlnorm",
    .label = "log-normal",
    .stan = {"lognormal", "$1, $2", NULL},
    .argument_count = 2,
    .arguments = {LOCATION("meanlog"), UNIT_SCALE("sdlog")},
    .lower = 0,
    .upper = INFINITY,
    FUNCTIONS(),
};
