// The uniform distribution from min to max, both included.
#include "density/common.h"

static bool valid(const double *a) {
  return a[0] < a[1];
}

static double log_density(double x, const double *a) {
  return provided(valid(a), x >= a[0] && x <= a[1] ? -log(a[1] - a[0]) : outside(x));
}

static void gradient(double x, const double *a, double *out) {
  out[0] = provided(!isnan(x), 0);
  out[1] = 1 / (a[1] - a[0]);
  out[2] = -out[1];
  gradient_provided(valid(a), out, 2);
}

static double log_cdf(double x, const double *a, bool upper) {
  if (!valid(a))
    return NAN;
  if (x <= a[0] || x >= a[1])
    return log_cdf_beyond(x >= a[1], upper);
  return log((upper ? a[1] - x : x - a[0]) / (a[1] - a[0]));
}

static double draw(Random *random, const double *a) {
  return provided(valid(a), a[0] + (a[1] - a[0]) * random_uniform(random));
}

static double centre(const double *a) {
  return provided(valid(a), a[0] / 2 + a[1] / 2);
}

const Distribution dunif = {
    .name = "dunif",
    .label = "uniform",
    .stan = {"uniform", "$1, $2", NULL},
    .argument_count = 2,
    .arguments = {{"min", DOMAIN_LOWER, true, 0}, {"max", DOMAIN_UPPER, true, 1}},
    .lower = -INFINITY,
    .upper = INFINITY,
    FUNCTIONS(),
};
