// Answers requests about distributions and random numbers, one a line, for density.test.js.
// A request is two words and some numbers; an answer is a line of numbers.
#include "density/distribution.h"
#include "numeric/special.h"
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { MAX_NUMBERS = 64, MAX_LINE = 4096, SEED = 1 };

static bool is(const char *word, const char *expected) {
  return strcmp(word, expected) == 0;
}

static void put(double value) {
  printf("%.17g ", value);
}

static int ascending(const void *a, const void *b) {
  return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

static void put_sorted_draws(const Distribution *distribution, const double *a, double lower,
                             double upper, int count) {
  Random random;
  random_seed(&random, SEED, 0);
  double *draws = malloc(count * sizeof(double));
  for (int i = 0; i < count; i++)
    draws[i] = distribution_draw(distribution, a, lower, upper, &random);
  qsort(draws, count, sizeof(double), ascending);
  for (int i = 0; i < count; i++)
    put(draws[i]);
  free(draws);
}

// The numbers are the distribution's arguments, then the request's own.
static void answer_distribution(const char *request, const Distribution *distribution,
                                const double *a) {
  const double *x = a + distribution->argument_count;
  if (is(request, "density")) {
    put(distribution->log_density(x[0], a));
  } else if (is(request, "gradient")) {
    double *gradient = malloc((1 + distribution->argument_count) * sizeof(double));
    distribution->gradient(x[0], a, gradient);
    for (int i = 0; i <= distribution->argument_count; i++)
      put(gradient[i]);
    free(gradient);
  } else if (is(request, "cdf")) {
    put(distribution->log_cdf(x[0], a, false));
    put(distribution->log_cdf(x[0], a, true));
  } else if (is(request, "centre")) {
    put(distribution->centre(a));
  } else if (is(request, "mass")) {
    put(distribution_log_mass(distribution, a, x[0], x[1]));
  } else if (is(request, "quantile")) {
    put(distribution_quantile(distribution, a, x[0], x[1], x[2]));
  } else if (is(request, "draws")) {
    put_sorted_draws(distribution, a, x[0], x[1], (int)x[2]);
  }
}

// The stream's state as eight 32-bit halves, low bits first.
static void put_stream(uint64_t seed, int stream) {
  Random random;
  random_seed(&random, seed, stream);
  for (int i = 0; i < 4; i++)
    printf("%" PRIu32 " %" PRIu32 " ", (uint32_t)random.state[i],
           (uint32_t)(random.state[i] >> 32));
}

// How many of `count` normals differ between the two ways to draw them, then how many are below
// each limit.
static void put_normal_counts(int count, const double *limits, int limit_count) {
  enum { BATCH = 100 };
  Random batched;
  random_seed(&batched, SEED, 0);
  Random single = batched;
  int mismatches = 0;
  int below[MAX_NUMBERS] = {0};
  for (int done = 0; done < count; done += BATCH) {
    double normals[BATCH];
    random_normals(&batched, normals, BATCH);
    for (int i = 0; i < BATCH; i++) {
      mismatches += normals[i] != random_normal(&single);
      for (int j = 0; j < limit_count; j++)
        below[j] += normals[i] < limits[j];
    }
  }
  put(mismatches);
  for (int j = 0; j < limit_count; j++)
    put(below[j]);
}

static void answer_numeric(const char *request, const double *x, int count) {
  if (is(request, "stream"))
    put_stream((uint64_t)x[0], (int)x[1]);
  else if (is(request, "normals"))
    put_normal_counts((int)x[0], x + 1, count - 1);
  else if (is(request, "normal_quantile"))
    put(normal_quantile(x[0]));
  else if (is(request, "digamma"))
    put(digamma(x[0]));
}

int main(void) {
  char line[MAX_LINE];
  while (fgets(line, sizeof line, stdin)) {
    const char *request = strtok(line, " \n");
    char *name = strtok(NULL, " \n");
    double numbers[MAX_NUMBERS] = {0};
    int count = 0;
    for (char *word; count < MAX_NUMBERS && (word = strtok(NULL, " \n"));)
      numbers[count++] = strtod(word, NULL);

    // A star after a name asks for its alternative.
    char *star = strchr(name, '*');
    if (star)
      *star = '\0';
    const Distribution *distribution = distribution_find(name);
    if (distribution)
      answer_distribution(request, star ? distribution->alternative : distribution, numbers);
    else
      answer_numeric(request, numbers, count);
    putchar('\n');
  }
  return 0;
}
