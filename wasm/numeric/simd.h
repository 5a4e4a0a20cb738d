// Two doubles at a time. Compiler vector extensions let Wasm SIMD and native builds share this.
#pragma once

#include <math.h>
#include <stdint.h>

#define ALWAYS_INLINE static inline __attribute__((always_inline))

typedef double Pair __attribute__((vector_size(16)));
typedef uint64_t PairBits __attribute__((vector_size(16)));
typedef double LoosePair __attribute__((vector_size(16), aligned(8), may_alias));

ALWAYS_INLINE Pair pair_load(const double *from) {
  return *(const LoosePair *)from;
}

ALWAYS_INLINE void pair_store(double *to, Pair value) {
  *(LoosePair *)to = value;
}

// Any scalar that may come from memory joins a pair through these two, never as `pair * scalar`.
// Clang 14 would fuse the load into v128.load64_splat, which it then moves past later stores.
ALWAYS_INLINE Pair pair_of(double value) {
#ifdef __wasm_simd128__
  if (!__builtin_constant_p(value))
    __asm__("" : "+r"(value));
#endif
  return (Pair){value, value};
}

ALWAYS_INLINE Pair pair_from(double first, double second) {
  Pair pair = pair_of(first);
  pair[1] = second;
  return pair;
}

ALWAYS_INLINE double pair_sum(Pair value) {
  return value[0] + value[1];
}

// `condition` is a comparison of pairs.
#define PAIR_SELECT(condition, yes, no)                                                            \
  ((Pair)(((PairBits)(condition) & (PairBits)(yes)) | (~(PairBits)(condition) & (PairBits)(no))))

ALWAYS_INLINE Pair pair_abs(Pair x) {
  return (Pair){fabs(x[0]), fabs(x[1])};
}

// These two pass on a NaN in x.
ALWAYS_INLINE Pair pair_at_least(Pair x, Pair floor) {
#ifdef __wasm_simd128__
  return __builtin_wasm_pmax_f64x2(x, floor);
#else
  return PAIR_SELECT(x < floor, floor, x);
#endif
}

ALWAYS_INLINE Pair pair_at_most(Pair x, Pair ceiling) {
#ifdef __wasm_simd128__
  return __builtin_wasm_pmin_f64x2(x, ceiling);
#else
  return PAIR_SELECT(ceiling < x, ceiling, x);
#endif
}

// log 2 in two parts, the first with so few bits that whole multiples of it are exact.
#define LOG_2_HIGH 0x1.62e42fee00000p-1
#define LOG_2_LOW 0x1.a39ef35793c76p-33

// exp(x) = 2^k exp(r) with |r| <= log(2) / 2, and exp(r) by its series. Relative error below 1e-15.
ALWAYS_INLINE Pair pair_exp(Pair x) {
  x = pair_at_most(pair_at_least(x, pair_of(-746)), pair_of(710));
  // Adding this rounds to a whole number, and leaves it plus the exponent's bias in the low bits.
  const double shifter = 0x1.8p52 + 1023;
  Pair k = (x * 1.4426950408889634 + shifter) - shifter;
  Pair r = (x - k * LOG_2_HIGH) - k * LOG_2_LOW;
  Pair r2 = r * r, r4 = r2 * r2;
  Pair low = (1.0 / 2 + r * (1.0 / 6)) + r2 * (1.0 / 24 + r * (1.0 / 120));
  Pair middle = (1.0 / 720 + r * (1.0 / 5040)) + r2 * (1.0 / 40320 + r * (1.0 / 362880));
  Pair high = (1.0 / 3628800 + r * (1.0 / 39916800)) + r2 * (1.0 / 479001600);
  Pair series = 1 + (r + r2 * (low + r4 * (middle + r4 * high)));
  // 2^k in two halves, so that overflow and gradual underflow come out by themselves.
  Pair half = k * 0.5 + shifter;
  Pair rest = (k - (half - shifter)) + shifter;
  return series * (Pair)((PairBits)half << 52) * (Pair)((PairBits)rest << 52);
}

// log(x) = k log 2 + 2 atanh(s), where x = 2^k m, m is near 1 and s = (m - 1) / (m + 1).
ALWAYS_INLINE Pair pair_log(Pair x) {
  Pair normal = PAIR_SELECT(x < 0x1p-1022, x * 0x1p54, x);
  Pair bias = PAIR_SELECT(x < 0x1p-1022, pair_of(0x1p52 + 1077), pair_of(0x1p52 + 1023));
  PairBits root_half = (PairBits)pair_of(0.70710678118654752);
  PairBits shifted = (PairBits)normal + ((PairBits)pair_of(1) - root_half);
  Pair k = (Pair)((shifted >> 52) | (PairBits)pair_of(0x1p52)) - bias;
  Pair m = (Pair)((shifted & 0xfffffffffffffU) + root_half);
  Pair s = (m - 1) / (m + 1), z = s * s, z2 = z * z, z4 = z2 * z2;
  Pair low = (2.0 / 3 + z * (2.0 / 5)) + z2 * (2.0 / 7 + z * (2.0 / 9));
  Pair high = (2.0 / 11 + z * (2.0 / 13)) + z2 * (2.0 / 15 + z * (2.0 / 17));
  Pair series = low + z4 * (high + z4 * (2.0 / 19));
  Pair result = k * LOG_2_HIGH + (2 * s + (s * z * series + k * LOG_2_LOW));
  result = PAIR_SELECT(x < pair_of(INFINITY), result, x);
  result = PAIR_SELECT(x == 0, pair_of(-INFINITY), result);
  return PAIR_SELECT(x < 0, pair_of(NAN), result);
}

// The second term restores what rounding 1 + x lost.
ALWAYS_INLINE Pair pair_log1p(Pair x) {
  Pair sum = 1 + x;
  return pair_log(sum) + PAIR_SELECT(pair_abs(x) < 0.5, (x - (sum - 1)) / sum, pair_of(0));
}

// These three touch exactly `count` elements.
static inline double vector_dot(const double *a, const double *b, int count) {
  Pair first = {0}, second = {0};
  int i = 0;
  for (; i + 4 <= count; i += 4) {
    first += pair_load(a + i) * pair_load(b + i);
    second += pair_load(a + i + 2) * pair_load(b + i + 2);
  }
  if (i + 2 <= count)
    first += pair_load(a + i) * pair_load(b + i);
  return pair_sum(first + second) + (count & 1 ? a[count - 1] * b[count - 1] : 0);
}

// to += factor * from
static inline void vector_add_scaled(double *to, double factor, const double *from, int count) {
  for (int i = 0; i + 2 <= count; i += 2)
    pair_store(to + i, pair_load(to + i) + factor * pair_load(from + i));
  if (count & 1)
    to[count - 1] += factor * from[count - 1];
}

// For short vectors, where Wasm's memory.copy costs more than the copying.
static inline void vector_copy(double *to, const double *from, int count) {
  for (int i = 0; i + 2 <= count; i += 2)
    pair_store(to + i, pair_load(from + i));
  if (count & 1)
    to[count - 1] = from[count - 1];
}
