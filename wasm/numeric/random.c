// Seeding, and normal, gamma, beta, binomial and Poisson variates.
#include "numeric/random.h"
#include "numeric/special.h"
#include "numeric/ziggurat.h"
#include <math.h>

// Each rejection loop here accepts over 90% of its tries, so no working generator gets this far.
enum { MAX_TRIES = 100 };
// Counts up to about this are drawn one event at a time.
enum { SMALL_COUNT = 16 };

// SplitMix64 (Steele, Lea and Flood 2014) gives neighbouring seeds unrelated states.
static uint64_t split_mix(uint64_t *counter) {
  *counter += 0x9e3779b97f4a7c15;
  uint64_t bits = *counter;
  bits = (bits ^ (bits >> 30)) * 0xbf58476d1ce4e5b9;
  bits = (bits ^ (bits >> 27)) * 0x94d049bb133111eb;
  return bits ^ (bits >> 31);
}

// The transition is linear over GF(2), so its power 2^128 is a polynomial in it of degree 255.
static void jump(Random *random) {
  static const uint64_t polynomial[4] = {0x180ec6d33cfd0aba, 0xd5a61266f0c9392c, 0xa9582618e03fc9aa,
                                         0x39abdc4529b1661c};
  Random power = *random;
  Random sum = {{0}};
  for (int degree = 0; degree < 256; degree++) {
    uint64_t mask = -((polynomial[degree / 64] >> (degree % 64)) & 1);
    for (int i = 0; i < 4; i++)
      sum.state[i] ^= power.state[i] & mask;
    random_bits(&power);
  }
  *random = sum;
}

void random_seed(Random *random, uint64_t seed, int stream) {
  for (int i = 0; i < 4; i++)
    random->state[i] = split_mix(&seed);
  for (int i = 0; i < stream; i++)
    jump(random);
}

// ---- Normals, by the ziggurat of Marsaglia and Tsang (2000)

// A point across a random layer. The low bits pick the layer, and the high bits are read as a
// signed number, so the two are independent and the sign costs no branch.
static inline double ziggurat_point(Random *random, int *layer) {
  uint64_t bits = random_bits(random);
  *layer = (int)(bits % ZIGGURAT_LAYERS);
  return (double)((int64_t)bits >> 11) * 0x1p-52 * ziggurat_widths[*layer];
}

static inline bool under_next_layer(double x, int layer) {
  return fabs(x) < ziggurat_widths[layer + 1];
}

// A normal beyond `start` (Marsaglia 1964).
static double normal_tail(Random *random, double start) {
  double excess = 0;
  for (int i = 0; i < MAX_TRIES; i++) {
    excess = -log(random_uniform(random)) / start;
    if (-2 * log(random_uniform(random)) > excess * excess)
      break;
  }
  return start + excess;
}

// Finishes the 1.5% of draws whose first point falls in a layer's overhang.
__attribute__((noinline)) static double ziggurat_overhang(Random *random, double x, int layer) {
  for (int i = 0; i < MAX_TRIES && !under_next_layer(x, layer); i++) {
    if (layer == 0)
      return copysign(normal_tail(random, ziggurat_widths[1]), x);
    // The layer's bottom and top, as fractions of the density at x.
    double outer = ziggurat_widths[layer];
    double inner = ziggurat_widths[layer + 1];
    double bottom = exp(0.5 * (x * x - outer * outer));
    double top = exp(0.5 * (x * x - inner * inner));
    if (bottom + random_uniform(random) * (top - bottom) < 1)
      break;
    x = ziggurat_point(random, &layer);
  }
  return x;
}

double random_normal(Random *random) {
  int layer;
  double x = ziggurat_point(random, &layer);
  return under_next_layer(x, layer) ? x : ziggurat_overhang(random, x, layer);
}

void random_normals(Random *random, double *out, int count) {
  // The copy's address never escapes, so it stays in registers.
  Random local = *random;
  for (int i = 0; i < count; i++) {
    int layer;
    double x = ziggurat_point(&local, &layer);
    if (__builtin_expect(!under_next_layer(x, layer), 0)) {
      *random = local;
      x = ziggurat_overhang(random, x, layer);
      local = *random;
    }
    out[i] = x;
  }
  *random = local;
}

// ---- Gammas, by the method of Marsaglia and Tsang (2000)

static double gamma_from_one_up(Random *random, double shape) {
  double d = shape - 1.0 / 3;
  double c = 1 / (3 * sqrt(d));
  for (int i = 0; i < MAX_TRIES; i++) {
    double z = random_normal(random);
    double t = c * z;
    if (t <= -1)
      continue;
    // The second test is the paper's z^2 / 2 + d (1 - v + log v) with v = (1 + t)^3, expanded so
    // that it doesn't cancel when the shape is huge.
    double u = random_uniform(random);
    if (u < 1 - 0.0331 * (z * z) * (z * z) ||
        log(u) < 0.5 * z * z + d * (3 * log1p_minus(t) - t * t * (3 + t)))
      return d * ((1 + t) * (1 + t) * (1 + t));
  }
  return d;
}

// Gamma(shape) is Gamma(shape + 1) U^(1 / shape), which for a tiny shape fits only as a log.
static double log_gamma_variate(Random *random, double shape) {
  double boosted = gamma_from_one_up(random, shape + 1);
  return log(boosted) + log(random_uniform(random)) / shape;
}

double random_gamma(Random *random, double shape) {
  if (!(shape > 0))
    return NAN;
  return shape < 1 ? exp(log_gamma_variate(random, shape)) : gamma_from_one_up(random, shape);
}

double random_beta(Random *random, double a, double b) {
  if (!(a > 0 && b > 0))
    return NAN;
  if (a < 1 || b < 1) {
    double log_first = log_gamma_variate(random, a);
    return inv_logit(log_first - log_gamma_variate(random, b));
  }
  double first = gamma_from_one_up(random, a);
  return 1 / (1 + gamma_from_one_up(random, b) / first);
}

// ---- Counts, by splitting at an order statistic (Devroye 1986, chapter X)

double random_binomial(Random *random, double size, double prob) {
  if (!(size >= 0 && size < INFINITY && prob >= 0 && prob <= 1))
    return NAN;
  // Count the uniforms below prob. Their median is a beta variate, and settles half of them.
  double count = 0;
  while (size > SMALL_COUNT && prob > 0 && prob < 1) {
    double rank = ceil(size / 2);
    double median = random_beta(random, rank, size + 1 - rank);
    if (median < prob) {
      count += rank;
      size -= rank;
      prob = (prob - median) / (1 - median);
    } else {
      size = rank - 1;
      prob /= median;
    }
  }
  if (size > SMALL_COUNT)
    return prob > 0 ? count + size : count;
  for (int i = 0; i < size; i++)
    count += random_uniform(random) < prob;
  return count;
}

double random_poisson(Random *random, double mean) {
  if (!(mean >= 0 && mean < INFINITY))
    return mean > 0 ? mean : NAN;
  // Count a unit-rate process's events up to time `mean`. The time of the k-th is Gamma(k), so a
  // pass leaves about an eighth of the time, and a few hundred passes exhaust any double.
  double count = 0;
  for (int i = 0; i < 10 * MAX_TRIES && mean > SMALL_COUNT; i++) {
    double rank = floor(0.875 * mean);
    double time = gamma_from_one_up(random, rank);
    if (time > mean)
      return count + random_binomial(random, rank - 1, mean / time);
    count += rank;
    mean -= time;
  }
  double threshold = exp(-mean);
  double product = random_uniform(random);
  for (int i = 0; i < 10 * MAX_TRIES && product > threshold; i++) {
    product *= random_uniform(random);
    count++;
  }
  return count;
}
