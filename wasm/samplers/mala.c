// The Metropolis-adjusted Langevin algorithm (Roberts and Tweedie 1996): a random-walk step whose
// centre is shifted uphill. That proposal is not symmetric, so it needs the Hastings correction.
#include "chain/dynamics.h"

static bool prepare(Chain *chain) {
  return dynamics_begin(chain, 0.574); // Roberts and Rosenthal 1998
}

static void step(Chain *chain) {
  Dynamics *dynamics = chain->dynamics;
  const Factor *factor = &dynamics->metric.factor;
  State *current = &chain->current, *proposed = &chain->proposed;
  int size = chain->target.dimension;
  double step_size = dynamics->step_size, *noise = dynamics->momentum;

  factor_apply(factor, current->gradient, dynamics->velocity);
  vector_copy(proposed->z, current->z, size);
  vector_add_scaled(proposed->z, step_size * step_size / 2, dynamics->velocity, size);
  if (chain->record)
    record_spread(chain, proposed->z, factor, step_size, STEP_NORMAL, 0);
  random_normals(&chain->random, noise, size);
  factor_apply(factor, noise, dynamics->velocity);
  vector_add_scaled(proposed->z, step_size, dynamics->velocity, size);
  target_gradient(&chain->target, proposed, factor);

  // The way back would need this noise, with its sign changed.
  double forward = vector_dot(noise, noise, size);
  vector_add_scaled(noise, step_size / 2, current->gradient, size);
  vector_add_scaled(noise, step_size / 2, proposed->gradient, size);
  Move move = {MOVE_PROPOSAL, .log_hastings = (forward - vector_dot(noise, noise, size)) / 2};
  accept_or_reject(chain, &move);
  dynamics_tune(chain, dynamics, acceptance_probability(&move));
}

const Sampler mala = {"mala", "Langevin (MALA)", DYNAMICS_OPTIONS "hastings ",
                      10000,  prepare,           step};
