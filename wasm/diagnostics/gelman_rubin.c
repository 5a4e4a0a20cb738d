// The potential scale reduction factor of Gelman and Rubin (1992), with the correction for degrees
// of freedom and the multivariate factor of Brooks and Gelman (1998), as coda computes them.
#include "diagnostics/moments.h"
#include "mcmc.h"
#include "numeric/special.h"

#include <math.h>
#include <stdlib.h>

// log P(F > x). With a huge second df, F is a chi-squared over its own df.
static double log_f_tail(double x, double df1, double df2) {
  if (df2 > 4e5)
    return log_incomplete_gamma(df1 / 2, df1 * x / 2, true);
  return log_incomplete_beta(df1 / 2, df2 / 2, df1 * x / (df1 * x + df2), true);
}

// The 97.5% point of F, by the secant method on the log of its tail, which is nearly straight.
static double upper_f_quantile(double df1, double df2) {
  double before = 1.5;
  double excess_before = log_f_tail(before, df1, df2) - log(0.025);
  double x = 1.75;
  for (int i = 0; i < 50 && fabs(x - before) > 1e-9 * x; i++) {
    double excess = log_f_tail(x, df1, df2) - log(0.025);
    double step = excess * (x - before) / (excess_before - excess);
    before = x;
    excess_before = excess;
    x += step;
  }
  return x;
}

// The factor and its limit, from the chains' variances and their means' offsets from the average.
static void shrink_factor(const double *offsets, const double *variances, double within, int chains,
                          double length, double *out) {
  double between = sum_of_products(offsets, offsets, chains) / (chains - 1);
  // The sampling variance of `within`, and its covariance with `between`.
  double within_variance = 0;
  double covariance = 0;
  for (int c = 0; c < chains; c++) {
    double excess = (variances[c] - within) / (chains - 1) / chains;
    within_variance += excess * (variances[c] - within);
    covariance += excess * offsets[c] * offsets[c];
  }
  double within_weight = (length - 1) / length;
  double between_weight = 1 + 1.0 / chains;
  double between_part = between_weight * between;
  double pooled = within_weight * within + between_part;
  double pooled_variance = within_weight * within_weight * within_variance +
                           2 * between_part * between_part / (chains - 1) +
                           2 * within_weight * between_weight * covariance;
  // (df + 3) / (df + 1), in a form that allows df = 2 pooled^2 / pooled_variance to be infinite.
  double correction = 1 + 2 / (2 * pooled * pooled / pooled_variance + 1);
  double f = upper_f_quantile(chains - 1, 2 * within * within / within_variance);
  out[0] = sqrt(correction * pooled / within);
  out[1] = sqrt(correction * (within_weight + f * between_part / within));
}

// Of a positive semi-definite matrix A. Squaring over and over leaves the projection P on the top
// eigenvectors, scaled to a trace of 1, and then trace(A P) is the eigenvalue.
static double largest_eigenvalue(const double *matrix, int size, double *scratch) {
  const double *power = matrix;
  for (int round = 0; round < 32; round++) {
    double *square = scratch + round % 2 * size * size;
    double trace = sum_of_products(power, power, size * size);
    if (trace == 0)
      return 0;
    for (int i = 0; i < size; i++)
      for (int j = 0; j < size; j++)
        square[i * size + j] = sum_of_products(power + i * size, power + j * size, size) / trace;
    power = square;
  }
  return sum_of_products(matrix, power, size * size);
}

// The largest ratio of between-chain to within-chain variance along any direction. Gram-Schmidt
// makes the centred quantities uncorrelated within chains, and their offsets follow along.
// `scratch` is zeroed, and holds three square matrices of side `chains`.
static double largest_variance_ratio(double *centred, double *offsets, int quantities, int chains,
                                     int length, double *scratch) {
  int count = chains * length;
  for (int q = 0; q < quantities; q++) {
    double *column = centred + q * count;
    double *offset = offsets + q * chains;
    double whole = sum_of_products(column, column, count);
    for (int earlier = 0; earlier < q; earlier++) {
      const double *basis = centred + earlier * count;
      double share = sum_of_products(column, basis, count);
      for (int i = 0; i < count; i++)
        column[i] -= share * basis[i];
      for (int c = 0; c < chains; c++)
        offset[c] -= share * offsets[earlier * chains + c];
    }
    double left = sum_of_products(column, column, count);
    if (!(left > 1e-20 * whole))
      return NAN;
    double factor = 1 / sqrt(left);
    for (int i = 0; i < count; i++)
      column[i] *= factor;
    for (int c = 0; c < chains; c++)
      offset[c] *= factor;
    for (int i = 0; i < chains * chains; i++)
      scratch[i] += offset[i / chains] * offset[i % chains];
  }
  return largest_eigenvalue(scratch, chains, scratch + chains * chains) * (count - chains) /
         (chains - 1);
}

bool mcmc_gelman_rubin(double *draws, int quantities, int chains, int length, bool joint,
                       double *out) {
  fill(out, 2 * quantities + 1, NAN);
  if (chains < 2 || length < 2)
    return true;
  double *variances = calloc(chains * (1 + quantities + 3 * chains), sizeof(double));
  if (!variances)
    return false;
  double *offsets = variances + chains;

  for (int q = 0; q < quantities; q++) {
    double *values = draws + q * chains * length;
    bool moves = count_stuck(values, chains, length) < chains;
    rescale(values, chains * length, values);
    double within = 0;
    for (int c = 0; c < chains; c++) {
      Moments moments = centre_chains(values + c * length, 1, length);
      offsets[q * chains + c] = moments.mean;
      variances[c] = moments.within;
      within += moments.within / chains;
    }
    centre_chains(offsets + q * chains, 1, chains);
    if (moves && within > 0)
      shrink_factor(offsets + q * chains, variances, within, chains, length, out + 2 * q);
    else
      joint = false;
  }
  if (joint && quantities > 1) {
    double *scratch = offsets + quantities * chains;
    double ratio = largest_variance_ratio(draws, offsets, quantities, chains, length, scratch);
    // The paper has 1 + 1 / chains where coda has 1 + 1 / quantities.
    out[2 * quantities] = sqrt(1 - 1.0 / length + (1 + 1.0 / quantities) * ratio);
  }
  free(variances);
  return true;
}
