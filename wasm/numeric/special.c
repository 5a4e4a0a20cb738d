// Functions on the log scale, the gamma function's relatives, and the normal CDF and its inverse.
#include "numeric/special.h"
#include <math.h>

#define SQRT_HALF 0.70710678118654752440
#define LOG_2 0.69314718055994530942
#define POLYNOMIAL(coefficients, x)                                                                \
  polynomial(coefficients, sizeof(coefficients) / sizeof(double), x)

// Stirling's series is exact to double precision from here up. Below, lgamma doesn't cancel.
enum { STIRLING_START = 15 };
// Below this, the normal CDF nears underflow, and its asymptotic series is exact.
enum { FAR_NORMAL_TAIL = -35 };

// Coefficients run from the constant up.
static double polynomial(const double *coefficients, int count, double x) {
  double sum = coefficients[count - 1];
  for (int i = count - 2; i >= 0; i--)
    sum = sum * x + coefficients[i];
  return sum;
}

double inv_logit(double x) {
  double odds = exp(-fabs(x));
  return (x < 0 ? odds : 1) / (1 + odds);
}

double log1p_exp(double x) {
  return (x > 0 ? x : 0) + log1p(exp(-fabs(x)));
}

double log_sum_exp(double a, double b) {
  if (a == b) // equal infinities have no difference
    return a + LOG_2;
  return (a > b ? a : b) + log1p(exp(-fabs(a - b)));
}

// The switch between the two forms is Maechler's (2012).
double log_diff_exp(double a, double b) {
  if (b == -INFINITY)
    return a;
  double gap = b - a;
  return a + (gap > -LOG_2 ? log(-expm1(gap)) : log1p(-exp(gap)));
}

double log1p_square(double x) {
  return fabs(x) > 1e100 ? 2 * log(fabs(x)) : log1p(x * x);
}

double log1p_minus(double x) {
  if (!(fabs(x) < 0.2))
    return log1p(x) - x;
  // With r = x / (2 + x), log(1 + x) = 2 (r + r^3 / 3 + r^5 / 5 + ...) and x = 2 r + r x.
  static const double series[] = {2.0 / 3,  2.0 / 5,  2.0 / 7,  2.0 / 9,
                                  2.0 / 11, 2.0 / 13, 2.0 / 15, 2.0 / 17};
  double r = x / (2 + x);
  return r * (r * r * POLYNOMIAL(series, r * r) - x);
}

// ---- The gamma function

double log_gamma(double x) {
  return lgamma(x);
}

double digamma(double x) {
  if (x <= 0) {
    double angle = PI * (x - floor(x));
    return angle == 0 ? NAN : digamma(1 - x) - PI * cos(angle) / sin(angle);
  }
  double shift = 0;
  while (x < 10) {
    shift += 1 / x;
    x += 1;
  }
  // Bernoulli numbers B(2k) / 2k
  static const double series[] = {1.0 / 12,  -1.0 / 120,     1.0 / 252, -1.0 / 240,
                                  1.0 / 132, -691.0 / 32760, 1.0 / 12};
  double inverse_square = 1 / (x * x);
  return log(x) - 0.5 / x - inverse_square * POLYNOMIAL(series, inverse_square) - shift;
}

double stirling_error(double x) {
  if (x < STIRLING_START)
    return lgamma(x + 1) - (x + 0.5) * log(x) + x - LOG_SQRT_2PI;
  static const double series[] = {1.0 / 12, -1.0 / 360, 1.0 / 1260, -1.0 / 1680, 1.0 / 1188};
  return POLYNOMIAL(series, 1 / (x * x)) / x;
}

// ---- Loader (2000), "Fast and accurate computation of binomial probabilities"

// count log(count / mean) + mean - count. The caller gives excess = mean - count unrounded.
static double deviance(double count, double mean, double excess) {
  if (fabs(excess) < 0.5 * count)
    return -count * log1p_minus(excess / count);
  double ratio = count / mean;
  return count * (isnormal(ratio) ? log(ratio) : log(count) - log(mean)) + excess;
}

double log_poisson_term(double count, double mean) {
  if (count == 0 || mean == INFINITY)
    return -mean;
  if (count < STIRLING_START)
    return count * log(mean) - mean - lgamma(count + 1);
  return -stirling_error(count) - deviance(count, mean, mean - count) - 0.5 * log(count) -
         LOG_SQRT_2PI;
}

// count log(p), which is 0 for a count of 0 whatever p is.
static double log_power(double count, double p, double q) {
  return count == 0 ? 0 : count * (p < 0.5 ? log(p) : log1p(-q));
}

double log_binomial_term(double successes, double failures, double p, double q) {
  if (successes == 0 || failures == 0)
    return log_power(successes, p, q) + log_power(failures, q, p);
  double size = successes + failures;
  if (size < 2 * STIRLING_START) {
    double log_choose = lgamma(size + 1) - lgamma(successes + 1) - lgamma(failures + 1);
    return log_choose + log_power(successes, p, q) + log_power(failures, q, p);
  }
  double excess = failures * p - successes * q; // size p - successes
  return stirling_error(size) - stirling_error(successes) - stirling_error(failures) -
         deviance(successes, size * p, excess) - deviance(failures, size * q, -excess) +
         0.5 * (log(size) - log(successes) - log(failures)) - LOG_SQRT_2PI;
}

// ---- The standard normal

static double log_normal_density(double z) {
  return -0.5 * z * z - LOG_SQRT_2PI;
}

double normal_density_over_cdf(double z) {
  if (!(z < FAR_NORMAL_TAIL))
    return exp(log_normal_density(z)) / (0.5 * erfc(-z * SQRT_HALF));
  static const double series[] = {1, -1, 3, -15, 105, -945, 10395};
  return -z / POLYNOMIAL(series, 1 / (z * z));
}

double log_normal_cdf(double z) {
  if (z < FAR_NORMAL_TAIL)
    return log_normal_density(z) - log(normal_density_over_cdf(z));
  double tail = 0.5 * erfc(fabs(z) * SQRT_HALF);
  return z > 0 ? log1p(-tail) : log(tail);
}

// The rational approximations of Wichura (1988), algorithm AS 241, good to 16 digits.
double normal_quantile(double p) {
  static const double centre[2][8] = {
      {3.3871328727963666080, 133.14166789178437745, 1971.5909503065514427, 13731.693765509461125,
       45921.953931549871457, 67265.770927008700853, 33430.575583588128105, 2509.0809287301226727},
      {1, 42.313330701600911252, 687.18700749205790830, 5394.1960214247511077,
       21213.794301586595867, 39307.895800092710610, 28729.085735721942674, 5226.4952788528545610}};
  static const double near_tail[2][8] = {
      {1.42343711074968357734, 4.63033784615654529590, 5.76949722146069140550,
       3.64784832476320460504, 1.27045825245236838258, 2.41780725177450611770e-1,
       2.27238449892691845833e-2, 7.74545014278341407640e-4},
      {1, 2.05319162663775882187, 1.67638483018380384940, 6.89767334985100004550e-1,
       1.48103976427480074590e-1, 1.51986665636164571966e-2, 5.47593808499534494600e-4,
       1.05075007164441684324e-9}};
  static const double far_tail[2][8] = {
      {6.65790464350110377720, 5.46378491116411436990, 1.78482653991729133580,
       2.96560571828504891230e-1, 2.65321895265761230930e-2, 1.24266094738807843860e-3,
       2.71155556874348757815e-5, 2.01033439929228813265e-7},
      {1, 5.99832206555887937690e-1, 1.36929880922735805310e-1, 1.48753612908506148525e-2,
       7.86869131145613259100e-4, 1.84631831751005468180e-5, 1.42151175831644588870e-7,
       2.04426310338993978564e-15}};

  double offset = p - 0.5;
  if (fabs(offset) <= 0.425) {
    double r = 0.180625 - offset * offset;
    return offset * POLYNOMIAL(centre[0], r) / POLYNOMIAL(centre[1], r);
  }
  if (p == 0 || p == 1)
    return copysign(INFINITY, offset);
  double r = sqrt(-log(offset < 0 ? p : 1 - p));
  const double (*tail)[8] = r <= 5 ? near_tail : far_tail;
  r -= r <= 5 ? 1.6 : 5;
  return copysign(POLYNOMIAL(tail[0], r) / POLYNOMIAL(tail[1], r), offset);
}
