// The Cauchy distribution: 1 / (pi scale (1 + z^2)).
#include "density/common.h"

static double log_density(double x, const double *a) {
  double z = standardise(x, a);
  return -log1p_square(z) - log(PI * a[1]);
}

static void gradient(double x, const double *a, double *out) {
  double z = standardise(x, a);
  location_scale_gradient(z, -2 / (z + 1 / z), a, out);
}

static double log_cdf(double x, const double *a, bool upper) {
  double z = standardise(x, a);
  double tail = atan(1 / fabs(z)) / PI;
  return upper == (z > 0) ? log(tail) : log1p(-tail);
}

static double draw(Random *random, const double *a) {
  double angle = PI * random_uniform(random);
  return unstandardise(cos(angle) / sin(angle), a);
}

const Distribution dcauchy = {
    .name = "dcauchy",
    .label = "Cauchy",
    .stan = {"cauchy", "$1, $2", NULL},
    .argument_count = 2,
    .arguments = {LOCATION("location"), UNIT_SCALE("scale")},
    LOCATION_SCALE_FAMILY,
};
