// Special functions, accurate in the tails.
#pragma once

#include <stdbool.h>

#define PI 3.14159265358979323846
#define LOG_SQRT_2PI 0.91893853320467274178

// log |gamma(x)|
double log_gamma(double x);
double digamma(double x);
double inv_logit(double x);
// log(1 + exp(x))
double log1p_exp(double x);
// log(exp(a) + exp(b))
double log_sum_exp(double a, double b);
// log(exp(a) - exp(b)), for a >= b
double log_diff_exp(double a, double b);
// log(1 + x^2)
double log1p_square(double x);
// log(1 + x) - x
double log1p_minus(double x);

// log gamma(x + 1) less Stirling's approximation to it, for x > 0
double stirling_error(double x);
// Logs of Poisson and binomial probabilities, for any real counts from 0 up. Wherever both p and
// q = 1 - p are asked for, it is so that the smaller keeps its precision.
double log_poisson_term(double count, double mean);
double log_binomial_term(double successes, double failures, double p, double q);

// log P(Z <= z) for a standard normal
double log_normal_cdf(double z);
// The standard normal's density over its CDF: the derivative of log_normal_cdf.
double normal_density_over_cdf(double z);
double normal_quantile(double p);
// Logs of the regularised incomplete gamma and beta functions, or of their complements.
double log_incomplete_gamma(double shape, double x, bool upper);
double log_incomplete_beta(double a, double b, double x, bool upper);
double log_incomplete_beta_pq(double a, double b, double p, double q, bool upper);
