// Special functions, accurate in the tails.
#ifndef NUMERIC_SPECIAL_H
#define NUMERIC_SPECIAL_H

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
// log P(Z <= z) for a standard normal
double log_normal_cdf(double z);
double normal_quantile(double p);
// Logs of the regularised incomplete gamma and beta functions, or of their complements.
double log_incomplete_gamma(double shape, double x, bool upper);
double log_incomplete_beta(double a, double b, double x, bool upper);

#endif
