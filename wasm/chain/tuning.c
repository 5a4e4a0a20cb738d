// Tunes a random walk after each move of warm-up.
#include "chain/walk.h"

void walk_tune(Chain *chain, Walk *walk, double acceptance) {
  const Settings *settings = &chain->settings;
  double change = 0; // in the log of the covariance factor
  if (walk->adaptation == ADAPT_LEARNING_RATE) {
    // Steers by the rate since the start, which lags, so it tends to overshoot.
    double miss = tally_overall(&walk->tally) - walk->aim;
    if (fabs(miss) > or_else(settings->adapt_tolerance, 0.0005))
      change = or_else(settings->adapt_rate, 0.05) * miss;
  } else if (walk->adaptation != ADAPT_RAM) {
    // Robbins and Monro (1951): steer by the latest move, with gains that shrink.
    change = 3 * pow(chain->iteration + 3, -0.7) * (acceptance - walk->aim);
  }

  walk->scale = fmin(1e100, fmax(1e-100, walk->scale * exp(change)));
  walk->root_scale = sqrt(walk->scale);
  walk->shown_scale = walk->scale;
  if (walk->adaptation >= ADAPT_COVARIANCE)
    walk->shown_scale *=
        exp(2 * (factor_log_determinant(&walk->factor) - walk->initial_size) / walk->factor.size);
}
