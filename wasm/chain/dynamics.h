// What the gradient samplers share: the leapfrog integrator, and tuning its step and metric.
#pragma once

#include "chain/metric.h"

#define DYNAMICS_OPTIONS "stepSize metric targetAcceptance "

// A trajectory whose energy has risen by this much has left the posterior for good.
enum { DIVERGENCE = 1000 };

// Dual averaging (Nesterov 2009), as Hoffman and Gelman (2014) apply it to the step size.
typedef struct {
  double count, mean_miss, anchor, average;
} StepTuner;

// Momenta and gradients are in the metric's coordinates, where the mass matrix is the identity.
typedef struct Dynamics {
  Metric metric;
  double step_size;
  bool tune_step;
  StepTuner tuner;
  double *momentum, *velocity;
} Dynamics;

// Begins the chain, and sets chain->dynamics. False after a mistake.
bool dynamics_begin(Chain *chain, double usual_aim);
void leapfrog(Chain *chain, Dynamics *dynamics, State *state, double *momentum, double step);
// Infinite where there is no density.
double energy(const Chain *chain, const State *state, const double *momentum);
// Adds a point to the trajectory in the step's record, unless it has flown off to infinity.
void dynamics_record(Chain *chain, const State *state, const double *momentum, bool before);
// After each iteration; does nothing once warm-up is over.
void dynamics_tune(Chain *chain, Dynamics *dynamics, double acceptance);
