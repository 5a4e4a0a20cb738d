// Student's t distribution with nu degrees of freedom, shifted by mu and scaled by sigma.
#include "density/common.h"

// log(gamma((nu + 1) / 2) / (gamma(nu / 2) sqrt(nu pi))), by Stirling where the gammas would
// cancel.
static double log_peak(double nu) {
  double half = nu / 2;
  if (nu < 30)
    return log_gamma(half + 0.5) - log_gamma(half) - 0.5 * log(nu * PI);
  return stirling_error(half + 0.5) - stirling_error(half) + half * log1p_minus(1 / nu) -
         LOG_SQRT_2PI;
}

static bool valid(const double *a) {
  return a[0] > 0 && a[2] > 0;
}

static double log_density(double x, const double *a) {
  double nu = a[0];
  if (nu == INFINITY)
    return dnorm.log_density(x, a + 1);
  double log_kernel = -0.5 * (nu + 1) * log1p_square(standardise(x, a + 1) / sqrt(nu));
  return provided(valid(a), log_peak(nu) + log_kernel - log(a[2]));
}

static void gradient(double x, const double *a, double *out) {
  double nu = a[0];
  double z = standardise(x, a + 1);
  double slope = -(1 + 1 / nu) / (1 / z + z / nu);
  double by_location_scale[3];
  location_scale_gradient(z, slope, a + 1, by_location_scale);
  out[0] = by_location_scale[0];
  out[1] = nu == INFINITY ? 0
                          : 0.5 * (digamma((nu + 1) / 2) - digamma(nu / 2) -
                                   log1p_square(z / sqrt(nu)) - (1 + z * slope) / nu);
  out[2] = by_location_scale[1];
  out[3] = by_location_scale[2];
  gradient_provided(valid(a), out, 3);
}

static double log_cdf(double x, const double *a, bool upper) {
  double nu = a[0];
  if (nu == INFINITY)
    return dnorm.log_cdf(x, a + 1, upper);
  double z = standardise(x, a + 1);
  // Both tails together are I(nu / (nu + z^2); nu / 2, 1 / 2).
  double odds = z * z / nu;
  double log_tail =
      log(0.5) + log_incomplete_beta_pq(nu / 2, 0.5, 1 / (1 + odds), 1 / (1 + 1 / odds), false);
  return upper == (z > 0) ? log_tail : log_diff_exp(0, log_tail);
}

static double draw(Random *random, const double *a) {
  double half = a[0] / 2;
  double precision = half == INFINITY ? 1 : random_gamma(random, half) / half;
  return unstandardise(random_normal(random) / sqrt(precision), a + 1);
}

static double centre(const double *a) {
  return provided(valid(a), a[1]);
}

const Distribution dstudent = {
    .name = "dstudent",
    .label = "Student t",
    .stan = {"student_t", "$1, $2, $3", NULL},
    .argument_count = 3,
    .arguments = {REQUIRED("nu", DOMAIN_POSITIVE), LOCATION("mu"), UNIT_SCALE("sigma")},
    .lower = -INFINITY,
    .upper = INFINITY,
    FUNCTIONS(),
};
