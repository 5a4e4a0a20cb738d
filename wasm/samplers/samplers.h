// The samplers, and the moves that they borrow from each other. A sampler is a file and a row here.
#pragma once

#include "chain/walk.h"

// In the order of the menu.
#define SAMPLERS(ROW)                                                                              \
  ROW(automatic)                                                                                   \
  ROW(metropolis)                                                                                  \
  ROW(componentwise)                                                                               \
  ROW(gibbs)                                                                                       \
  ROW(independence)                                                                                \
  ROW(adaptive)                                                                                    \
  ROW(ram)                                                                                         \
  ROW(differential_evolution)                                                                      \
  ROW(slice)                                                                                       \
  ROW(mala)                                                                                        \
  ROW(hmc)                                                                                         \
  ROW(nuts)                                                                                        \
  ROW(custom)

#define DECLARE_SAMPLER(name) extern const Sampler name;
SAMPLERS(DECLARE_SAMPLER)
// All of them; ends with NULL.
extern const Sampler *const samplers[];

// metropolis.c: proposes one step of the walk, judges it and, in warm-up, tunes the walk.
void metropolis_move(Chain *chain, Walk *walk);
// The samplers that are Metropolis with a particular tuning share these.
bool metropolis_prepare(Chain *chain);
void metropolis_step(Chain *chain);

// independence.c: the walk's step taken from walk->mean, wherever the chain is. `log_proposal`
// holds the proposal's log density, up to a constant, at the current point. True if accepted.
bool independence_move(Chain *chain, Walk *walk, double *log_proposal);
double independence_log_density(Walk *walk, const double *z);

// adaptive.c: moves walk->mean and the factor towards the chain's own mean and covariance.
void tune_covariance(Chain *chain, Walk *walk);
// ram.c
void tune_robustly(Chain *chain, Walk *walk, double acceptance);

// slice.c: along a direction over `count` consecutive parameters, which `first` lists, with a first
// bracket of `width` times that. Returns how far it moved, in multiples of the direction.
double slice_move(Chain *chain, const int *first, const double *direction, int count, double width);
