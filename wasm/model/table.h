// The user's data. A table doesn't change once a model has been compiled against it.
#pragma once

#include "mcmc.h"
#include "program/graph.h"

typedef struct {
  const char *name;
  int rows;
  double *cells;       // NaN where missing
  const char **labels; // NULL for numbers; for text, cells index these
  int label_count;
} Column;

struct Table {
  Arena arena;
  LIST(Column) columns;
  FactorCache cache;
  int owners; // the caller, and each model
};
