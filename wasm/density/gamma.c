// The gamma distribution, by shape and either rate or scale.
#include "density/common.h"

static bool valid(const double *a) {
  return a[0] > 0 && a[1] > 0;
}

static double log_density(double x, const double *a) {
  double shape = a[0];
  double rate = a[1];
  if (!valid(a) || isnan(x))
    return NAN;
  if (x < 0 || shape == INFINITY || rate * x == INFINITY)
    return -INFINITY;
  // With a large shape the plain formula's terms cancel.
  if (shape > 15 && x > 0)
    return log_poisson_term(shape - 1, rate * x) + log(rate);
  return shape * log(rate) + times_log(shape - 1, x) - rate * x - log_gamma(shape);
}

static void gradient(double x, const double *a, double *out) {
  out[0] = ratio_or_zero(a[0] - 1, x) - a[1];
  out[1] = log(a[1]) + log(x) - digamma(a[0]);
  out[2] = a[0] / a[1] - x;
  gradient_provided(valid(a), out, 2);
}

static double log_cdf(double x, const double *a, bool upper) {
  return provided(valid(a), log_incomplete_gamma(a[0], a[1] * x, upper));
}

static double draw(Random *random, const double *a) {
  return provided(valid(a), random_gamma(random, a[0]) / a[1]);
}

static double centre(const double *a) {
  return provided(valid(a), a[0] / a[1]);
}

// ---- By scale

static double log_density_by_scale(double x, const double *a) {
  return log_density(x / a[1], (double[]){a[0], 1}) - provided(valid(a), log(a[1]));
}

static void gradient_by_scale(double x, const double *a, double *out) {
  gradient(x, (double[]){a[0], 1 / a[1]}, out);
  out[2] = (x / a[1] - a[0]) / a[1];
  gradient_provided(valid(a), out, 2);
}

static double log_cdf_by_scale(double x, const double *a, bool upper) {
  return provided(valid(a), log_incomplete_gamma(a[0], x / a[1], upper));
}

static double draw_by_scale(Random *random, const double *a) {
  return provided(valid(a), random_gamma(random, a[0]) * a[1]);
}

static double centre_by_scale(const double *a) {
  return provided(valid(a), a[0] * a[1]);
}

const Distribution dgamma = {
    .name = "dgamma",
    .label = "gamma",
    .stan = {"gamma", "$1, $2", NULL},
    .argument_count = 2,
    .arguments = {REQUIRED("shape", DOMAIN_POSITIVE), UNIT_SCALE("rate")},
    .lower = 0,
    .upper = INFINITY,
    .alternative = &dgamma_scale,
    FUNCTIONS(),
};

const Distribution dgamma_scale = {
    .name = "dgamma",
    .label = "gamma",
    .stan = {"gamma", "$1, inv($2)", NULL},
    .argument_count = 2,
    .arguments = {REQUIRED("shape", DOMAIN_POSITIVE), UNIT_SCALE("scale")},
    .lower = 0,
    .upper = INFINITY,
    FUNCTIONS(_by_scale),
};
