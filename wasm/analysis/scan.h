// Scans a density along one axis for humps that climbing from random places would miss.
#pragma once

#include "analysis/peak.h"

enum { MOST_HUMPS = 12 };

typedef struct {
  double z, height;
} Hump;

typedef struct {
  Hump humps[MOST_HUMPS]; // the highest first, the peak's own left out
  int count;
  bool rugged;   // there are several humps
  bool resolved; // a finer scan showed no more of them, or they are far apart for its steps
} Scan;

// Through the peak, on the unconstrained scale, starting with `points` and refining while the line
// is rugged and has had fewer than `most_points`.
Scan scan_axis(Target *target, const Peak *peak, int axis, int points, double most_points);
