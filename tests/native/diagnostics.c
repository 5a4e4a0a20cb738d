// Calls every diagnostic on seeded awkward draws, for the sanitizers to watch. Each array has
// exactly the size that mcmc.h asks for, so that one step past its end is caught.
#include "mcmc.h"
#include "numeric/random.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { ROUNDS = 1500, KINDS = 6, SUMMARY_FIELDS = 11 };

typedef struct {
  Random random;
  int count;
  double *draws;
  double *copy;
  double *out;
} Round;

static int below(Round *round, int limit) {
  return random_index(&round->random, limit);
}

static double extreme(Round *round) {
  static const double values[] = {0, -0.0, 1, 1e9, 1e308, -1e308, 5e-324, INFINITY, -INFINITY, NAN};
  return values[below(round, sizeof values / sizeof *values)];
}

static double next_draw(Round *round, int kind, double last) {
  double u = random_uniform(&round->random);
  switch (kind) {
  case 0:
    return last + u - 0.5;
  case 1:
    return u < 0.02 ? u : last;
  case 2:
    return u < 0.01 ? extreme(round) : u;
  case 3:
    return exp(1400 * (u - 0.5));
  case 4:
    return 1e9 * below(round, 2) + 1e-7 * below(round, 200);
  default:
    return u;
  }
}

static double *resized(double *array, int count) {
  free(array);
  return malloc(count > 0 ? sizeof(double) * count : 1);
}

static double *output(Round *round, int count) {
  return round->out = resized(round->out, count);
}

static double *spoilable(Round *round) {
  return memcpy(round->copy, round->draws, sizeof(double) * round->count);
}

static double usually(Round *round, double value) {
  return below(round, 3) ? value : extreme(round);
}

static bool call_each(Round *round, int quantities, int chains, int length) {
  int lags = below(round, 900);
  int points = below(round, 60);
  double ends[] = {0, floor(length / 2.0), length};
  double probabilities[] = {1, 0.5, 0, extreme(round)};
  return mcmc_summarize(spoilable(round), quantities, chains, length,
                        output(round, SUMMARY_FIELDS * quantities)) &&
         mcmc_classic_summary(spoilable(round), chains, length, usually(round, 0.9),
                              output(round, 4)) &&
         mcmc_gelman_rubin(spoilable(round), quantities, chains, length, true,
                           output(round, 2 * quantities + 1)) &&
         mcmc_autocorrelation(spoilable(round), length, lags, output(round, lags)) &&
         mcmc_quantiles(round->draws, ends, 3, probabilities, 4, output(round, 3 * 4)) &&
         mcmc_ranks(round->draws, round->count, output(round, round->count)) &&
         mcmc_spearman(spoilable(round), quantities, chains * length,
                       output(round, quantities * quantities)) &&
         mcmc_density(round->draws, chains, length, usually(round, -INFINITY),
                      usually(round, INFINITY), usually(round, -1), usually(round, 1), points,
                      output(round, points));
}

int main(void) {
  Round round = {0};
  random_seed(&round.random, 1, 0);
  int failures = 0;
  for (int i = 0; i < ROUNDS; i++) {
    int quantities = 1 + below(&round, 3);
    int chains = 1 + below(&round, 6);
    int length = below(&round, below(&round, 3) ? 12 : 700);
    round.count = quantities * chains * length;
    round.draws = resized(round.draws, round.count);
    round.copy = resized(round.copy, round.count);
    double last = 0;
    for (int k = 0; k < round.count; k++)
      last = round.draws[k] = next_draw(&round, i % KINDS, last);
    failures += !call_each(&round, quantities, chains, length);
  }
  free(round.draws);
  free(round.copy);
  free(round.out);
  printf("%d failures\n", failures);
  return 0;
}
