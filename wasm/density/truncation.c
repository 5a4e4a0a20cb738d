// The mass, quantiles and draws of any distribution within an interval, from its log CDF.
#include "density/common.h"
#include <string.h>

// Plain draws to try before inverting the CDF, which costs about as much as a few hundred.
enum { REJECTION_TRIES = 32 };

// The x for which P(X <= x) is the mass strictly below `lower`.
static double just_below(const Distribution *distribution, double lower) {
  return distribution->discrete ? ceil(lower - COUNT_TOLERANCE) - 1 : lower;
}

// Width times density, if the density is level across the interval; else NaN.
static double log_mass_of_sliver(const Distribution *distribution, const double *a, double lower,
                                 double upper) {
  double middle = distribution->log_density(lower / 2 + upper / 2, a);
  double unevenness = fabs(distribution->log_density(lower, a) - middle) +
                      fabs(distribution->log_density(upper, a) - middle);
  return provided(unevenness < 1e-4, middle + log(upper - lower));
}

double distribution_log_mass(const Distribution *distribution, const double *a, double lower,
                             double upper) {
  if (!distribution->log_cdf)
    return 0;
  double start = just_below(distribution, lower);
  if (upper == INFINITY)
    return distribution->log_cdf(start, a, true);

  // Subtract within whichever tail the interval is in, where the logs keep their precision.
  double inner = distribution->log_cdf(start, a, false);
  bool in_upper_tail = inner > log(0.5);
  double outer = distribution->log_cdf(in_upper_tail ? start : upper, a, in_upper_tail);
  if (in_upper_tail)
    inner = distribution->log_cdf(upper, a, true);

  if (outer - inner < 1e-5 && !distribution->discrete) {
    double sliver = log_mass_of_sliver(distribution, a, lower, upper);
    if (!isnan(sliver))
      return sliver;
  }
  return inner >= outer ? -INFINITY : log_diff_exp(outer, inner);
}

// Doubles as integers in the same order, so that 64 bisections find any one of them.
static uint64_t to_rank(double x) {
  uint64_t bits;
  memcpy(&bits, &x, sizeof bits);
  return bits >> 63 ? ~bits : bits | 1ULL << 63;
}

static double from_rank(uint64_t rank) {
  uint64_t bits = rank >> 63 ? rank ^ 1ULL << 63 : ~rank;
  double x;
  memcpy(&x, &bits, sizeof x);
  return x;
}

static void narrow_to_support(const Distribution *distribution, const double *a, double *lower,
                              double *upper) {
  double first = distribution->lower;
  double last = distribution->upper;
  for (int i = 0; i < distribution->argument_count; i++) {
    Domain domain = distribution->arguments[i].domain;
    if (domain == DOMAIN_LOWER)
      first = a[i];
    if (domain == DOMAIN_UPPER || domain == DOMAIN_COUNT)
      last = a[i];
  }
  if (*lower < first)
    *lower = first;
  if (*upper > last)
    *upper = last;
  if (distribution->discrete) {
    *lower = just_below(distribution, *lower) + 1;
    *upper = count_at_most(*upper);
  }
}

// The log tail probability that lies a fraction p of the way from its value at start to that at
// end.
static double log_tail_between(const Distribution *distribution, const double *a, double start,
                               double end, double p, bool upper) {
  return log_sum_exp(log1p(-p) + distribution->log_cdf(start, a, upper),
                     log(p) + distribution->log_cdf(end, a, upper));
}

double distribution_quantile(const Distribution *distribution, const double *a, double lower,
                             double upper, double p) {
  narrow_to_support(distribution, a, &lower, &upper);
  double start = just_below(distribution, lower);
  double target = log_tail_between(distribution, a, start, upper, p, false);
  if (isnan(target) || !(lower <= upper))
    return NAN;
  if (p == 0 || p == 1)
    return p == 0 ? lower : upper;
  bool in_upper_tail = target > log(0.5);
  if (in_upper_tail)
    target = log_tail_between(distribution, a, start, upper, p, true);

  // The least x whose CDF reaches the target. A step that meets it but for rounding counts.
  double slack = distribution->discrete ? 1e-13 : 0;
  uint64_t low = to_rank(lower);
  uint64_t high = to_rank(upper);
  while (low < high) {
    uint64_t middle = low + (high - low) / 2;
    double tail = distribution->log_cdf(from_rank(middle), a, in_upper_tail);
    if (in_upper_tail ? tail <= target + slack : tail >= target - slack)
      high = middle;
    else
      low = middle + 1;
  }
  return distribution->discrete ? count_at_most(from_rank(high)) : from_rank(high);
}

double distribution_draw(const Distribution *distribution, const double *a, double lower,
                         double upper, Random *random) {
  for (int i = 0; i < REJECTION_TRIES; i++) {
    double x = distribution->draw(random, a);
    if (isnan(x) || (x >= lower && x <= upper))
      return x;
  }
  return distribution_quantile(distribution, a, lower, upper, random_uniform(random));
}
