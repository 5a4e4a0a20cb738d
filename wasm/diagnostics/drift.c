// Whether independent walkers are distributed after some transitions as they were before.
//
// If they are, f(after) - f(before) has mean 0 for any f, be the transition reversible or not, and
// however slowly it mixes. Pairing takes in the Monte Carlo error of the starting points.
#include "diagnostics/moments.h"
#include "mcmc.h"
#include "numeric/special.h"

#include <math.h>

// Differences are summed in blocks, since neighbouring starts may come from one Markov chain.
enum { KNOTS = 11, BLOCK = 10, BISECTIONS = 14 };

// In the order of mcmc_drift's answer.
enum { SHIFT, SPREAD, SHIFT_Z, SPREAD_Z, ROSE, FELL, FIGURES };

static const double KNOT_SPACING = 0.5, MOST_SCORE = 3.5, REACH = 40;
// Changes of a score that are smaller than this are rounding.
static const double ROUNDING = 1e-9;

static double knot_score(double knot) {
  return KNOT_SPACING * (knot - (KNOTS - 1) / 2.0);
}

// Roughly the normal score of a value among those that gave the knots. It is bounded, so that heavy
// tails don't upset the test, and continuous, so that the smallest of moves count.
static double score(const double *knots, double value) {
  int k = 0;
  for (int i = 1; i < KNOTS - 1; i++)
    k += value > knots[i];
  double within = value == knots[k] ? 0 : (value - knots[k]) / (knots[k + 1] - knots[k]);
  return fmin(MOST_SCORE, fmax(-MOST_SCORE, knot_score(k + within)));
}

bool mcmc_drift(const double *before, const double *after, int count, double *out) {
  double knots[KNOTS], probabilities[KNOTS], end = count;
  for (int k = 0; k < KNOTS; k++)
    probabilities[k] = exp(log_normal_cdf(knot_score(k)));
  if (!mcmc_quantiles(before, &end, 1, probabilities, KNOTS, knots))
    return false;

  fill(out, FIGURES, 0);
  // Of the score, and of its square.
  double starts[2] = {0}, changes[2] = {0}, block[2] = {0}, squares[2] = {0};
  for (int i = 0; i < count; i++) {
    double from = score(knots, before[i]), to = score(knots, after[i]);
    starts[0] += from / count;
    starts[1] += from * from / count;
    if (fabs(to - from) > ROUNDING) {
      out[to > from ? ROSE : FELL]++;
      block[0] += to - from;
      block[1] += to * to - from * from;
    }
    for (int k = 0; k < 2 && ((i + 1) % BLOCK == 0 || i + 1 == count); k++) {
      changes[k] += block[k];
      squares[k] += block[k] * block[k];
      block[k] = 0;
    }
  }
  double mean = starts[0] + changes[0] / count, square = starts[1] + changes[1] / count;
  out[SHIFT] = changes[0] / count;
  out[SPREAD] = sqrt(fmax(0, square - mean * mean) / (starts[1] - starts[0] * starts[0]));
  // A sum over the root of its own squares has tails no heavier than a normal's if its terms are
  // symmetric (Efron 1969), however few walkers moved.
  for (int k = 0; k < 2; k++)
    out[SHIFT_Z + k] = squares[k] > 0 ? changes[k] / sqrt(squares[k]) : 0;
  return true;
}

double mcmc_drift_chance(double z, int tests) {
  return fmin(1, 2 * tests * exp(log_normal_cdf(-fabs(z))));
}

// If a reversible transition keeps p(x) exp(t h(x)) and walkers start from p, then one that went
// between a and b went from a with log odds t (h(b) - h(a)): a logistic regression through 0.
void mcmc_tilt(const double *before, const double *after, int count, double *out) {
  // Newton's method would crawl among the huge changes that a bad step makes.
  double place = 0, tilt = 0, gain = 0, information = 0;
  for (int step = 1; step <= BISECTIONS; step++) {
    double slope = 0;
    for (int i = 0; i < count; i++)
      if (isfinite(after[i] - before[i]))
        slope += (after[i] - before[i]) * inv_logit(-tilt * (after[i] - before[i]));
    // On the asinh scale, to suit a quantity of any size.
    place += copysign(ldexp(REACH, -step), slope);
    tilt = sinh(place) / sinh(REACH / 2);
  }
  for (int i = 0; i < count; i++) {
    double change = after[i] - before[i], forwards = inv_logit(tilt * change);
    if (!isfinite(change))
      continue;
    gain += log(2) - log1p_exp(-tilt * change);
    information += change * change * forwards * (1 - forwards);
  }
  out[0] = tilt;
  out[1] = 1 / sqrt(information);
  out[2] = gain;
}
