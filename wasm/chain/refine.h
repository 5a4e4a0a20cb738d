// A leapfrog step that splits itself where the posterior curves sharply, after the within-orbit
// adaptation of Bou-Rabee, Carpenter, Kleppe and Liu (2025). It turns most divergences into a few
// slow steps.
#pragma once

#include "chain/dynamics.h"

typedef enum {
  STEP_WHOLE,
  STEP_SPLIT,
  STEP_BLOCKED,  // it met the edge of the support, or couldn't be retraced; the trajectory ends
  STEP_DIVERGED, // no split was fine enough
} Outcome;

typedef struct Refiner Refiner;

Refiner *refiner_new(Chain *chain, Dynamics *dynamics);
Outcome refined_leapfrog(Chain *chain, Refiner *refiner, State *state, double *momentum,
                         double step);
