// The negative binomial distribution: the failures before `size` successes, by prob or by mean.
#include "density/common.h"

static double log_probability(double x, double size, double p, double q) {
  if (!is_count(x))
    return outside(x);
  double count = rint(x);
  return log_binomial_term(size, count, p, q) - log1p(count / size);
}

static double log_tail(double x, double size, double p, double q, bool upper) {
  double count = count_at_most(x);
  if (count < 0 || count == INFINITY)
    return log_cdf_beyond(count > 0, upper);
  return log_incomplete_beta_pq(size, count + 1, p, q, upper);
}

static bool valid(const double *a) {
  return a[0] > 0 && a[1] > 0 && a[1] <= 1;
}

static double log_density(double x, const double *a) {
  return provided(valid(a), log_probability(x, a[0], a[1], 1 - a[1]));
}

static void gradient(double x, const double *a, double *out) {
  out[0] = 0;
  out[1] = digamma(x + a[0]) - digamma(a[0]) + log(a[1]);
  out[2] = a[0] / a[1] - ratio_or_zero(x, 1 - a[1]);
  gradient_provided(valid(a), out, 2);
}

static double log_cdf(double x, const double *a, bool upper) {
  return provided(valid(a), log_tail(x, a[0], a[1], 1 - a[1], upper));
}

static double draw(Random *random, const double *a) {
  return provided(valid(a), random_poisson(random, random_gamma(random, a[0]) * (1 - a[1]) / a[1]));
}

static double centre(const double *a) {
  return provided(valid(a), a[0] * (1 - a[1]) / a[1]);
}

// ---- By mu

// Here prob = size / (size + mu), and an infinite size gives the Poisson distribution.
static bool valid_by_mu(const double *a) {
  return a[0] > 0 && a[1] >= 0;
}

// part / (part + rest), where either may be infinite.
static double share(double part, double rest) {
  return part == 0 ? 0 : 1 / (1 + rest / part);
}

static double log_density_by_mu(double x, const double *a) {
  if (a[0] == INFINITY)
    return dpois.log_density(x, a + 1);
  return provided(valid_by_mu(a), log_probability(x, a[0], share(a[0], a[1]), share(a[1], a[0])));
}

static void gradient_by_mu(double x, const double *a, double *out) {
  double size = a[0];
  double mu = a[1];
  out[0] = 0;
  out[1] = size == INFINITY
               ? 0
               : digamma(x + size) - digamma(size) - log1p(mu / size) + (mu - x) / (size + mu);
  out[2] = (ratio_or_zero(x, mu) - 1) * share(size, mu);
  gradient_provided(valid_by_mu(a), out, 2);
}

static double log_cdf_by_mu(double x, const double *a, bool upper) {
  if (a[0] == INFINITY)
    return dpois.log_cdf(x, a + 1, upper);
  return provided(valid_by_mu(a), log_tail(x, a[0], share(a[0], a[1]), share(a[1], a[0]), upper));
}

static double draw_by_mu(Random *random, const double *a) {
  double spread = a[0] == INFINITY ? 1 : random_gamma(random, a[0]) / a[0];
  return provided(valid_by_mu(a), random_poisson(random, a[1] * spread));
}

static double centre_by_mu(const double *a) {
  return provided(valid_by_mu(a), a[1]);
}

const Distribution dnbinom = {
    .name = "dnbinom",
    .label = "negative binomial",
    .stan = {"neg_binomial", "$1, exp(logit($2))", NULL},
    .argument_count = 2,
    .arguments = {REQUIRED("size", DOMAIN_POSITIVE), REQUIRED("prob", DOMAIN_PROBABILITY)},
    .lower = 0,
    .upper = INFINITY,
    .discrete = true,
    .alternative = &dnbinom_mu,
    FUNCTIONS(),
};

const Distribution dnbinom_mu = {
    .name = "dnbinom",
    .label = "negative binomial",
    .stan = {"neg_binomial_2", "$2, $1", "neg_binomial_2_log"},
    .argument_count = 2,
    .arguments = {REQUIRED("size", DOMAIN_POSITIVE), REQUIRED("mu", DOMAIN_NONNEGATIVE)},
    .lower = 0,
    .upper = INFINITY,
    .discrete = true,
    FUNCTIONS(_by_mu),
};
