// xoshiro256++ (Blackman and Vigna 2021), and the variates that samplers need.
#pragma once

#include <stdint.h>

typedef struct {
  uint64_t state[4];
} Random;

// Streams of one seed are 2^128 draws apart, so they never overlap.
void random_seed(Random *random, uint64_t seed, int stream);

static inline uint64_t rotate_left(uint64_t bits, int by) {
  return (bits << by) | (bits >> (64 - by));
}

static inline uint64_t random_bits(Random *random) {
  uint64_t *s = random->state;
  uint64_t result = rotate_left(s[0] + s[3], 23) + s[0];
  uint64_t shifted = s[1] << 17;
  s[2] ^= s[0];
  s[3] ^= s[1];
  s[1] ^= s[2];
  s[0] ^= s[3];
  s[2] ^= shifted;
  s[3] = rotate_left(s[3], 45);
  return result;
}

// Strictly between 0 and 1.
static inline double random_uniform(Random *random) {
  return ((double)(int64_t)(random_bits(random) >> 12) + 0.5) * 0x1p-52;
}

// One of 0 .. count - 1.
static inline int random_index(Random *random, int count) {
  return (int)(random_uniform(random) * count);
}

double random_normal(Random *random);
// The same numbers as `count` calls of random_normal.
void random_normals(Random *random, double *out, int count);
// With scale 1.
double random_gamma(Random *random, double shape);
double random_beta(Random *random, double a, double b);
// Counts are doubles, since they may be past any integer type.
double random_binomial(Random *random, double size, double prob);
double random_poisson(Random *random, double mean);
