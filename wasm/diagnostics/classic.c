// Autocorrelation, standard errors and the HPD interval, as the R package coda defines them.
#include "diagnostics/autocovariance.h"
#include "diagnostics/moments.h"
#include "diagnostics/runs.h"
#include "mcmc.h"

#include <math.h>
#include <stdlib.h>

// Above 10 log10(n) for any n that an int can hold.
enum { ORDER_LIMIT = 100 };

bool mcmc_autocorrelation(double *values, int count, int lags, double *out) {
  fill(out, lags, NAN);
  if (count < 2 || lags < 1)
    return true;
  rescale(values, count, values);
  centre_chains(values, 1, count);
  double *covariances = malloc(sizeof(double) * count);
  int known = covariances ? extend_autocovariances(values, 1, count, 0, lags, covariances) : 0;
  for (int lag = 0; lag < lags && lag < known; lag++)
    out[lag] = covariances[lag] / covariances[0];
  free(covariances);
  return known > 0;
}

// The spectral density at frequency 0 of the autoregression with the least AIC, among those fitted
// to a chain's autocovariances by the Levinson-Durbin recursion.
static double spectrum_at_zero(const double *covariances, int highest_order, int length) {
  double coefficients[ORDER_LIMIT] = {0};
  double innovation = covariances[0];
  // 1 minus the sum of the coefficients.
  double gain = 1;
  double least_aic = INFINITY;
  double spectrum = NAN;
  for (int order = 0;; order++) {
    double aic = length * log(innovation) + 2 * order;
    if (aic < least_aic) {
      least_aic = aic;
      spectrum = innovation * length / (length - order - 1) / (gain * gain);
    }
    if (order == highest_order)
      return spectrum;

    double partial = covariances[order + 1];
    for (int i = 0; i < order; i++)
      partial -= coefficients[i] * covariances[order - i];
    partial /= innovation;
    for (int low = 0, high = order - 1; low <= high; low++, high--) {
      double updated = coefficients[low] - partial * coefficients[high];
      coefficients[high] -= partial * coefficients[low];
      coefficients[low] = updated;
    }
    coefficients[order] = partial;
    innovation *= 1 - partial * partial;
    gain *= 1 - partial;
  }
}

// The first of the shortest intervals between sorted draws that are `probability` n places apart.
static void shortest_interval(Runs runs, double probability, double *sorted, double *ends) {
  int count = 0;
  for (int i = 0; i < runs.count; i++) {
    fill(sorted + count, runs.items[i].repeats, runs.items[i].value);
    count += runs.items[i].repeats;
  }
  int gap = (int)fmax(1, fmin(count - 1, rint(count * probability)));
  int best = 0;
  for (int i = 1; i + gap < count; i++)
    if (sorted[i + gap] - sorted[i] < sorted[best + gap] - sorted[best])
      best = i;
  ends[0] = sorted[best];
  ends[1] = sorted[best + gap];
}

// `covariances` has room for a chain's length.
static bool standard_errors(double *draws, int chains, int length, double *covariances,
                            double *out) {
  int count = chains * length;
  bool stuck = count_stuck(draws, chains, length) > 0;
  double unit = rescale(draws, count, draws);
  out[0] = unit * sqrt(centre_chains(draws, 1, count).within / count);
  if (stuck || length < 3)
    return true;

  centre_chains(draws, chains, length);
  int highest_order = (int)fmin(length - 1, 10 * log10(length));
  double spectrum = 0;
  for (int c = 0; c < chains; c++) {
    if (!extend_autocovariances(draws + c * length, 1, length, 0, highest_order + 1, covariances))
      return false;
    spectrum += spectrum_at_zero(covariances, highest_order, length) / chains;
  }
  out[1] = unit * sqrt(spectrum / count);
  return true;
}

bool mcmc_classic_summary(double *draws, int chains, int length, double probability, double *out) {
  int count = chains * length;
  fill(out, 4, NAN);
  if (count < 2 || any_nan(draws, count))
    return true;
  Run *room = malloc(sizeof(Run) * count);
  void *scratch = malloc(sizeof(Run) * count);
  bool done = room && scratch;
  if (done) {
    shortest_interval(sort_runs(draws, count, room, scratch), probability, scratch, out + 2);
    done = standard_errors(draws, chains, length, scratch, out);
  }
  free(room);
  free(scratch);
  return done;
}
