// A random-walk proposal over some of the parameters, and the ways of tuning it.
#ifndef SAMPLERS_WALK_H
#define SAMPLERS_WALK_H

#include "samplers/sampler.h"

#define PROPOSAL_OPTIONS                                                                           \
  "proposalSd logScale proposalCov proposalScale proposalShape proposalDf hastings "
#define WALK_OPTIONS PROPOSAL_OPTIONS "adapt adaptRate adaptTolerance targetAcceptance "

typedef struct Walk {
  Indices parameters;
  Factor factor; // the step's covariance is scale * L L'
  double scale, root_scale;
  StepShape shape;
  double df;
  double *noise, *step; // the latest step, before and after the factor; neither is scaled

  Adaptation adaptation;
  double aim; // the acceptance rate to tune for
  double *mean;
  double initial_size, shown_scale; // `shown_scale` also counts how the factor has grown
  Tally tally;
} Walk;

// What the settings ask for, with a guess from the posterior's curvature for what they leave open.
// NULL after a mistake.
Walk *walk_new(Chain *chain, Indices parameters, const char *method);
Indices every_parameter(Chain *chain);
// A guess at one parameter's sd when the others are held fixed.
double conditional_sd(Chain *chain, int parameter);
// Fills walk->noise and walk->step.
void walk_draw(Chain *chain, Walk *walk);

// metropolis.c: proposes one step of the walk, judges it and, in warm-up, tunes the walk.
void metropolis_move(Chain *chain, Walk *walk);
// The samplers that are Metropolis with a particular tuning share these.
bool metropolis_prepare(Chain *chain);
void metropolis_step(Chain *chain);

// independence.c: the walk's step taken from walk->mean, wherever the chain is. `log_proposal`
// holds the proposal's log density, up to a constant, at the current point. True if accepted.
bool independence_move(Chain *chain, Walk *walk, double *log_proposal);
double independence_log_density(Walk *walk, const double *z);

// tuning.c
void walk_tune(Chain *chain, Walk *walk, double acceptance);
// adaptive.c: moves walk->mean and the factor towards the chain's own mean and covariance.
void tune_covariance(Chain *chain, Walk *walk);
// ram.c
void tune_robustly(Chain *chain, Walk *walk, double acceptance);

#endif
