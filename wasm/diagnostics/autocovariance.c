// Autocovariances: directly for a few lags, and by fast Fourier transforms of blocks for many.
#include "diagnostics/autocovariance.h"

#include "diagnostics/moments.h"
#include "numeric/simd.h"
#include "numeric/special.h"

#include <math.h>
#include <stdlib.h>

enum { LAGS_AT_ONCE = 8, MOST_DIRECT_LAGS = 40 };

// Adds one chain's sums of products at `lags` lags from `first` on, reading each draw once.
static void add_products(const double *chain, int length, int first, int lags, double *out) {
  const double *later = chain + first;
  int overlap = length - first;
  Pair sums[LAGS_AT_ONCE] = {{0}};
  int i = 0;
  for (; i + LAGS_AT_ONCE < overlap; i += 2) {
    Pair now = pair_load(chain + i);
    // Unrolled, the sums stay in registers.
#pragma unroll
    for (int k = 0; k < LAGS_AT_ONCE; k++)
      sums[k] += now * pair_load(later + i + k);
  }
  double totals[LAGS_AT_ONCE];
#pragma unroll
  for (int k = 0; k < LAGS_AT_ONCE; k++)
    totals[k] = pair_sum(sums[k]);
  for (int k = 0; k < lags; k++)
    out[first + k] += totals[k] + sum_of_products(chain + i, later + i + k, overlap - i - k);
}

// Two complex numbers, which carry four chains through a transform: for z = a + ib, the real part
// of z's autocovariance is the sum of a's and b's.
typedef struct {
  LoosePair real;
  LoosePair imaginary;
} Complex;

typedef struct {
  double real;
  double imaginary;
} Root;

// The first half of the roots of unity of order 2 * count, in bit-reversed order.
static void make_roots(Root *roots, int count) {
  roots[0] = (Root){1, 0};
  for (int made = 1; made < count; made *= 2) {
    Root turn = {cos(PI / 2 / made), -sin(PI / 2 / made)};
    for (int i = 0; i < made; i++)
      roots[made + i] = (Root){roots[i].real * turn.real - roots[i].imaginary * turn.imaginary,
                               roots[i].real * turn.imaginary + roots[i].imaginary * turn.real};
  }
}

static Complex turned(Complex z, Root root) {
  Pair real = pair_of(root.real), imaginary = pair_of(root.imaginary);
  return (Complex){z.real * real - z.imaginary * imaginary,
                   z.real * imaginary + z.imaginary * real};
}

static void butterfly(Complex *a, Complex *b) {
  Complex sum = {a->real + b->real, a->imaginary + b->imaginary};
  *b = (Complex){a->real - b->real, a->imaginary - b->imaginary};
  *a = sum;
}

// Cooley-Tukey, two halvings at a time, for `size` a power of 4. Frequencies come out bit-reversed.
static void transform(Complex *z, int size, const Root *roots, int branch) {
  int quarter = size / 4;
  Root outer = roots[branch];
  Root left = roots[2 * branch];
  Root right = roots[2 * branch + 1];
  for (Complex *at = z; at < z + quarter; at++) {
    Complex a = at[0];
    Complex b = at[quarter];
    Complex c = turned(at[2 * quarter], outer);
    Complex d = turned(at[3 * quarter], outer);
    butterfly(&a, &c);
    butterfly(&b, &d);
    b = turned(b, left);
    d = turned(d, right);
    butterfly(&a, &b);
    butterfly(&c, &d);
    at[0] = a;
    at[quarter] = b;
    at[2 * quarter] = c;
    at[3 * quarter] = d;
  }
  for (int part = 0; quarter > 1 && part < 4; part++)
    transform(z + part * quarter, quarter, roots, 4 * branch + part);
}

// Undoes `transform` but for a factor of `size`. It runs once, on the sum over all blocks.
static void transform_back(Complex *z, int size, const Root *roots) {
  for (int half = 1; half < size; half *= 2)
    for (int start = 0, branch = 0; start < size; start += 2 * half, branch++)
      for (Complex *at = z + start; at < z + start + half; at++) {
        butterfly(at, at + half);
        at[half] = turned(at[half], (Root){roots[branch].real, -roots[branch].imaginary});
      }
}

// Transforms `count` draws from each of up to four chains, padded with zeros to 2 * block. The
// padding makes the first halving a copy.
static void transform_block(const double *draws, int chains, int length, int count, int block,
                            const Root *roots, Complex *z) {
  for (int i = 0; i < block; i++) {
    Complex entry = {{0, 0}, {0, 0}};
    if (i < count)
      entry = (Complex){pair_from(draws[i], chains > 1 ? draws[length + i] : 0),
                        pair_from(chains > 2 ? draws[2 * length + i] : 0,
                                  chains > 3 ? draws[3 * length + i] : 0)};
    z[i] = z[block + i] = entry;
  }
  transform(z, block, roots, 0);
  transform(z + block, block, roots, 1);
}

// Adds conj(a) b, times `sign`.
static void add_cross_spectrum(const Complex *a, const Complex *b, int count, double sign,
                               Complex *sum) {
  for (int i = 0; i < count; i++) {
    sum[i].real += sign * (a[i].real * b[i].real + a[i].imaginary * b[i].imaginary);
    sum[i].imaginary += sign * (a[i].real * b[i].imaginary - a[i].imaginary * b[i].real);
  }
}

// Sums of products at the first `lags` <= `block` lags, in O(n log block). Such a lag pairs a block
// only with itself and the next, whose shift by `block` flips the sign of the odd frequencies.
static bool products_by_transform(const double *centred, int chains, int length, int block,
                                  int lags, double *out) {
  int size = 2 * block;
  Root *roots = calloc(block, sizeof(Root));
  Complex *spectrum = calloc(size, (length > block ? 3 : 2) * sizeof(Complex));
  bool allocated = roots && spectrum;
  if (allocated) {
    make_roots(roots, block);
    for (int c = 0; c < chains; c += 4)
      for (int start = 0, turn = 0; start < length; start += block, turn = 1 - turn) {
        Complex *now = spectrum + (1 + turn) * size;
        transform_block(centred + c * length + start, chains - c, length, length - start, block,
                        roots, now);
        add_cross_spectrum(now, now, size, 1, spectrum);
        if (start == 0)
          continue;
        const Complex *before = spectrum + (2 - turn) * size;
        add_cross_spectrum(before, now, block, 1, spectrum);
        add_cross_spectrum(before + block, now + block, block, -1, spectrum + block);
      }
    transform_back(spectrum, size, roots);
    for (int lag = 0; lag < lags; lag++)
      out[lag] = pair_sum(spectrum[lag].real) / size;
  }
  free(roots);
  free(spectrum);
  return allocated;
}

int extend_autocovariances(const double *centred, int chains, int length, int known, int wanted,
                           double *out) {
  int first = known;
  wanted = wanted < length ? wanted : length;
  if (wanted <= MOST_DIRECT_LAGS) {
    while (known < wanted) {
      int lags = length - known < LAGS_AT_ONCE ? length - known : LAGS_AT_ONCE;
      fill(out + known, lags, 0);
      for (int c = 0; c < chains; c++)
        add_products(centred + c * length, length, known, lags, out);
      known += lags;
    }
  } else {
    int block = 64;
    while (block < wanted)
      block *= 4;
    first = 0;
    known = block < length ? block : length;
    if (!products_by_transform(centred, chains, length, block, known, out))
      return 0;
  }
  for (int lag = first; lag < known; lag++)
    out[lag] /= (double)chains * length;
  return known;
}
