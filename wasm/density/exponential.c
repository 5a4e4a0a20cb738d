// The exponential distribution: rate exp(-rate x).
#include "density/common.h"

static bool valid(const double *a) {
  return a[0] > 0;
}

static double log_density(double x, const double *a) {
  return provided(valid(a), x >= 0 ? log(a[0]) - a[0] * x : outside(x));
}

static void gradient(double x, const double *a, double *out) {
  out[0] = -a[0];
  out[1] = 1 / a[0] - x;
  gradient_provided(valid(a), out, 1);
}

static double log_cdf(double x, const double *a, bool upper) {
  double log_survival = x <= 0 ? 0 : -a[0] * x;
  return provided(valid(a), upper ? log_survival : log_diff_exp(0, log_survival));
}

static double draw(Random *random, const double *a) {
  return provided(valid(a), -log(random_uniform(random)) / a[0]);
}

static double centre(const double *a) {
  return provided(valid(a), 1 / a[0]);
}

const Distribution dexp = {
    .name = "dexp",
    .label = "exponential",
    .stan = {"exponential", "$1", NULL},
    .argument_count = 1,
    .arguments = {UNIT_SCALE("rate")},
    .lower = 0,
    .upper = INFINITY,
    FUNCTIONS(),
};
