// The improper flat prior: log density 0 from lower to upper, never normalised.
#include "density/common.h"

static double log_density(double x, const double *a) {
  return provided(a[0] < a[1], x >= a[0] && x <= a[1] ? 0 : outside(x));
}

static void gradient(double x, const double *a, double *out) {
  out[0] = out[1] = out[2] = provided(a[0] < a[1] && !isnan(x), 0);
}

const Distribution dflat = {
    .name = "dflat",
    .label = "flat",
    .argument_count = 2,
    .arguments = {{"lower", DOMAIN_LOWER, true, -INFINITY},
                  {"upper", DOMAIN_UPPER, true, INFINITY}},
    .lower = -INFINITY,
    .upper = INFINITY,
    .log_density = log_density,
    .gradient = gradient,
};
