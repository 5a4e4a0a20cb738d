// Means, variances and sums of products of draws.
#include "diagnostics/moments.h"

#include "numeric/simd.h"

#include <float.h>
#include <math.h>

static double sum(const double *values, int count) {
  Pair first = {0, 0};
  Pair second = {0, 0};
  int i = 0;
  for (; i + 4 <= count; i += 4) {
    first += pair_load(values + i);
    second += pair_load(values + i + 2);
  }
  double total = pair_sum(first + second);
  for (; i < count; i++)
    total += values[i];
  return total;
}

double sum_of_products(const double *a, const double *b, int count) {
  Pair first = {0, 0};
  Pair second = {0, 0};
  int i = 0;
  for (; i + 4 <= count; i += 4) {
    first += pair_load(a + i) * pair_load(b + i);
    second += pair_load(a + i + 2) * pair_load(b + i + 2);
  }
  double total = pair_sum(first + second);
  for (; i < count; i++)
    total += a[i] * b[i];
  return total;
}

Moments centre_chains(double *values, int chains, int length) {
  Moments moments = {0, 0, 0};
  for (int c = 0; c < chains; c++, values += length) {
    double mean = sum(values, length) / length;
    for (int i = 0; i + 1 < length; i += 2)
      pair_store(values + i, pair_load(values + i) - mean);
    if (length % 2)
      values[length - 1] -= mean;
    moments.within += sum_of_products(values, values, length) / (length - 1) / chains;

    // Welford's update, over the chains' means.
    double step = mean - moments.mean;
    moments.mean += step / (c + 1);
    moments.between += step * (mean - moments.mean);
  }
  if (chains > 1)
    moments.between /= chains - 1;
  return moments;
}

double rescale(const double *values, int count, double *out) {
  double origin = values[0];
  double unit = DBL_MIN;
  for (int i = 0; i < count; i++) {
    double distance = fabs(values[i] - origin);
    if (distance > unit)
      unit = distance;
  }
  double factor = 1 / unit;
  for (int i = 0; i < count; i++)
    out[i] = (values[i] - origin) * factor;
  return unit;
}

int count_stuck(const double *values, int chains, int length) {
  int stuck = 0;
  for (int c = 0; c < chains; c++, values += length) {
    int i = 1;
    while (i < length && values[i] == values[0])
      i++;
    stuck += i >= length;
  }
  return stuck;
}

bool any_nan(const double *values, int count) {
  for (int i = 0; i < count; i++)
    if (isnan(values[i]))
      return true;
  return false;
}

void fill(double *out, int count, double value) {
  for (int i = 0; i < count; i++)
    out[i] = value;
}
