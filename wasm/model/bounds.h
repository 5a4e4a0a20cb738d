// The ends of each parameter's range.
#pragma once

#include <stdbool.h>

typedef struct {
  double *lower, *upper;
} Bounds;

static inline bool within(const Bounds *bounds, const double *point, int count) {
  bool inside = true;
  for (int i = 0; i < count; i++)
    inside &= (point[i] >= bounds->lower[i]) & (point[i] <= bounds->upper[i]);
  return inside;
}
