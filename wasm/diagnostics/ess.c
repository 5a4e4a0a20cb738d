// Geyer's (1992) initial monotone sequence, on the autocorrelations over several chains of
// Vehtari, Gelman, Simpson, Carpenter and Bürkner (2021). Only the lags that it reads are computed.
#include "diagnostics/ess.h"

#include "diagnostics/autocovariance.h"

#include <math.h>
#include <stdlib.h>

// How many lags to have next, given the correlation at the last one known. One that goes on falling
// geometrically sinks into the noise at about e^-6. Past the first few, the count at least doubles.
static int lags_to_ask_for(int known, double correlation, int length) {
  if (known == 0 || correlation < 0.05)
    return known + 2;
  double needed = 6 * known / -log(fmin(correlation, 1 - 1e-9));
  return (int)fmin(fmax(needed, 2 * known), length);
}

bool effective_size(const double *centred, int chains, int length, Moments moments, double *out) {
  double variance = moments.within * (length - 1) / length + moments.between;
  *out = NAN;
  if (length < 3 || !(variance > 0))
    return true;
  double *covariances = malloc(sizeof(double) * length);
  if (!covariances)
    return false;

  // Correlations are summed in pairs while the pairs are positive, each no larger than the last.
  double sum = 0;
  double last_pair = INFINITY;
  double even = 1;
  double pair = 2;
  int lag = 0;
  for (int known = 0;; lag += 2) {
    if (lag + 2 > known) {
      int wanted = lags_to_ask_for(known, pair / 2, length);
      known = extend_autocovariances(centred, chains, length, known, wanted, covariances);
      if (known == 0) {
        free(covariances);
        return false;
      }
    }
    even = lag == 0 ? 1 : 1 - (moments.within - covariances[lag]) / variance;
    pair = even + (1 - (moments.within - covariances[lag + 1]) / variance);
    if (lag >= length - 5 || !(pair > 0))
      break;
    last_pair = pair < last_pair ? pair : last_pair;
    sum += last_pair;
  }
  free(covariances);

  // The last even term steadies the estimate for antithetic chains. With no pair to sum, the
  // R package posterior takes the autocorrelation time to be 2, and so does this.
  double time = lag == 0 ? 2 : 2 * sum - 1 + (even > 0 || pair >= 0 ? even : 0);
  double draws = (double)chains * length;
  *out = draws / fmax(time, 1 / log10(draws));
  return true;
}
