#include "chain/refine.h"

enum { MOST_HALVINGS = 9 };

// The change in energy that one step may make. Well-tuned steps stay below it.
static const double TOLERANCE = 2;

struct Refiner {
  Dynamics *dynamics;
  State saved;
  double *saved_momentum;
};

Refiner *refiner_new(Chain *chain, Dynamics *dynamics) {
  Refiner *refiner = NEW(&chain->arena, Refiner, 1);
  *refiner = (Refiner){dynamics, state_new(&chain->arena, &chain->target),
                       new_vector(&chain->arena, chain->target.dimension)};
  return refiner;
}

static void copy_phase(Chain *chain, State *to, double *to_momentum, const State *from,
                       const double *from_momentum) {
  state_copy(&chain->target, to, from);
  vector_copy(to_momentum, from_momentum, chain->target.dimension);
}

// Takes the step in 2^halvings parts. True if that kept the energy.
static bool integrate(Chain *chain, Refiner *refiner, State *state, double *momentum, double step,
                      int halvings) {
  double before = energy(chain, state, momentum);
  for (int part = 0; part < 1 << halvings && state->log_density > -INFINITY; part++)
    leapfrog(chain, refiner->dynamics, state, momentum, step / (1 << halvings));
  return fabs(energy(chain, state, momentum) - before) <= TOLERANCE;
}

Outcome refined_leapfrog(Chain *chain, Refiner *refiner, State *state, double *momentum,
                         double step) {
  State *saved = &refiner->saved;
  copy_phase(chain, saved, refiner->saved_momentum, state, momentum);
  int halvings = 0;
  while (!integrate(chain, refiner, state, momentum, step, halvings)) {
    // Ending outside the support at an ordinary speed is meeting its edge, not flying off.
    bool edge =
        state->log_density == -INFINITY && vector_dot(momentum, momentum, chain->target.dimension) <
                                               DIVERGENCE + 10.0 * chain->target.dimension;
    if (halvings++ == MOST_HALVINGS)
      return edge ? STEP_BLOCKED : STEP_DIVERGED;
    copy_phase(chain, state, momentum, saved, refiner->saved_momentum);
  }
  // The step is reversible only if the way back would choose the same split, and no coarser one.
  for (int coarser = 0; coarser < halvings; coarser++) {
    copy_phase(chain, saved, refiner->saved_momentum, state, momentum);
    if (integrate(chain, refiner, saved, refiner->saved_momentum, -step, coarser))
      return STEP_BLOCKED;
  }
  return halvings ? STEP_SPLIT : STEP_WHOLE;
}
