// What is seen of one run of a script, when its step is being recorded.
#pragma once

#include "support/arena.h"
#include <stdbool.h>

enum { SHOWN_VALUES = 4 };

// The last value of an assignment, a condition or a result.
typedef struct {
  int line;
  const char *name; // NULL unless it is an assignment
  double values[SHOWN_VALUES];
  int length, times;
  bool logical;
} LineValue;

// A point, other than the current one, whose density or gradient was asked for.
typedef struct {
  const double *point;
  bool for_gradient;
  // The next comparison of a uniform draw, or of its log, read as u against a ratio. NaN if none.
  double u, log_ratio;
} Asked;

// Zeroed but for its arena, it is ready.
typedef struct {
  Arena *arena;
  LineValue *lines; // in the order of the text; those that never ran have no `times`
  int line_count;
  LIST(Asked) asked;
} Watch;
