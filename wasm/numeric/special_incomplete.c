// The incomplete gamma and beta functions. Each works out the log of its smaller tail, and takes
// the other from that.
#include "numeric/special.h"
#include <float.h>
#include <math.h>

// The series and fractions need about 9 sqrt(shape) terms near the centre. From this shape up, an
// asymptotic formula takes over there, whose error is of order shape^(-3/2).
enum { LARGE_SHAPE = 100000, MAX_TERMS = 5000 };

static double tail_or_complement(double log_tail, bool wanted) {
  if (log_tail > 0) // by rounding
    log_tail = 0;
  return wanted ? log_tail : log_diff_exp(0, log_tail);
}

// Lugannani and Rice (1980): P = Phi(w) + phi(w) (1 / w - 1 / u), where u is the standardised
// value and w the signed root of the deviance. At the centre the bracket tends to skewness / 6.
static double saddle_point_tail(double u, double half_deviance, double skewness, bool upper) {
  double w = copysign(sqrt(2 * half_deviance), u);
  double correction = fabs(u) < 1e-5 ? skewness / 6 : 1 / w - 1 / u;
  bool above = u > 0;
  double z = -fabs(w);
  double relative = normal_density_over_cdf(z) * (above ? -correction : correction);
  return tail_or_complement(log_normal_cdf(z) + log1p(relative), upper == above);
}

// b0 + a1 / (b1 + a2 / (b2 + ...)), evaluated forwards by Lentz's method.
typedef struct {
  double value;
  double numerator_ratio, denominator_ratio;
} Fraction;

// Adds the level a / (b + ...). False once that no longer changes the value.
static bool fraction_extend(Fraction *fraction, double a, double b) {
  fraction->numerator_ratio = b + a / fraction->numerator_ratio;
  fraction->denominator_ratio = 1 / (b + a * fraction->denominator_ratio);
  double change = fraction->numerator_ratio * fraction->denominator_ratio;
  fraction->value *= change;
  return fabs(change - 1) > 2 * DBL_EPSILON;
}

// The power series, for x below shape + 1.
static double log_lower_gamma(double shape, double x) {
  double sum = 0;
  double term = 1;
  for (int n = 1; n < MAX_TERMS && term > sum * DBL_EPSILON; n++) {
    term *= x / (shape + n);
    sum += term;
  }
  return log_poisson_term(shape, x) + log1p(sum);
}

// Legendre's continued fraction, for x from shape + 1 up.
static double log_upper_gamma(double shape, double x) {
  double first = x - shape + 1;
  Fraction fraction = {1, 1, 0}; // divided through by its first term, so that nothing overflows
  for (int n = 1; n < MAX_TERMS; n++) {
    if (!fraction_extend(&fraction, n / first * ((shape - n) / first), 1 + 2 * n / first))
      break;
  }
  return log_poisson_term(shape, x) + log(shape) - log(first) - log(fraction.value);
}

double log_incomplete_gamma(double shape, double x, bool upper) {
  if (!(shape > 0) || isnan(x))
    return NAN;
  if (x == INFINITY)
    return tail_or_complement(0, !upper);
  if (x <= 0 || shape == INFINITY)
    return tail_or_complement(0, upper);
  double excess = x - shape;
  if (shape > LARGE_SHAPE && fabs(excess) < 0.5 * shape) {
    double sd = sqrt(shape);
    return saddle_point_tail(excess / sd, -shape * log1p_minus(excess / shape), 2 / sd, upper);
  }
  return excess < 1 ? tail_or_complement(log_lower_gamma(shape, x), !upper)
                    : tail_or_complement(log_upper_gamma(shape, x), upper);
}

// The continued fraction of DiDonato and Morris (1992), for p up to (a + 1) / (a + b + 2). Unlike
// the usual one, it doesn't cancel when a is huge and p is next to 1.
static double log_lower_beta(double a, double b, double p, double q) {
  double shortfall = a * q - b * p + 1;
  double first = a / (a + 1) * shortfall;
  Fraction fraction = {1, 1, 0};
  for (int n = 1; n < MAX_TERMS; n++) {
    double width = a + (2 * n - 1);
    double step = n * ((b - n) * p / width);
    double numerator = (a + (n - 1)) / width * ((a + b + (n - 1)) * p / first) * (step / first);
    double denominator = n + step + (a + n) / (width + 2) * (shortfall + n * (1 + q));
    if (!fraction_extend(&fraction, numerator, denominator / first))
      break;
  }
  // p^a q^b / B(a, b) is the binomial term times a b / (a + b).
  return log_binomial_term(a, b, p, q) - log1p(a / b) + log1p(a) - log(shortfall * fraction.value);
}

double log_incomplete_beta_pq(double a, double b, double p, double q, bool upper) {
  if (!(a > 0 && b > 0) || isnan(p))
    return NAN;
  if (p <= 0 || q <= 0)
    return tail_or_complement(0, upper == (p <= 0));
  if (a == INFINITY || b == INFINITY)
    return a == b ? NAN : tail_or_complement(0, upper == (a > b));
  double excess = b * p - a * q; // (a + b) p - a
  double smaller = a < b ? a : b;
  if (smaller > LARGE_SHAPE && fabs(excess) < 0.5 * smaller) {
    double sd = sqrt(a / (a + b) * b);
    double half_deviance = -a * log1p_minus(excess / a) - b * log1p_minus(-excess / b);
    return saddle_point_tail(excess / sd, half_deviance, 2 * ((b - a) / (a + b)) / sd, upper);
  }
  return excess < q - p ? tail_or_complement(log_lower_beta(a, b, p, q), !upper)
                        : tail_or_complement(log_lower_beta(b, a, q, p), upper);
}

double log_incomplete_beta(double a, double b, double x, bool upper) {
  return log_incomplete_beta_pq(a, b, x, 1 - x, upper);
}
