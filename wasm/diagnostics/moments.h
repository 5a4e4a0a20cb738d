// Means, variances and sums of products of draws. Chains of one length lie end to end.
#pragma once

#include <stdbool.h>

typedef struct {
  double mean;
  // The mean of the chains' variances, and the variance of their means (0 for one chain).
  double within;
  double between;
} Moments;

// Subtracts from each chain its own mean.
Moments centre_chains(double *values, int chains, int length);
// Writes (value - values[0]) / unit, in [-1, 1], and returns the unit. Sums of their squares
// neither cancel nor overflow, whatever the draws' location and scale.
double rescale(const double *values, int count, double *out);
double sum_of_products(const double *a, const double *b, int count);
// How many chains never move.
int count_stuck(const double *values, int chains, int length);
bool any_nan(const double *values, int count);
void fill(double *out, int count, double value);
