// Hamiltonian Monte Carlo (Duane, Kennedy, Pendleton and Roweth 1987; Neal 2011): flick the point,
// let it slide over minus the log density, and propose where it ends up.
#include "chain/dynamics.h"

#include "numeric/special.h"

static bool prepare(Chain *chain) {
  return dynamics_begin(chain, 0.8);
}

static void step(Chain *chain) {
  Dynamics *dynamics = chain->dynamics;
  State *state = &chain->proposed;
  int size = chain->target.dimension;
  double *momentum = dynamics->momentum, step_size = dynamics->step_size;

  // A fixed length can bring every trajectory back to where it began, so what the user left open
  // varies. On a round posterior a half orbit takes a time of pi.
  double luck = random_uniform(&chain->random), steps = chain->settings.leapfrog_steps;
  if (isnan(steps))
    steps = ceil(luck * fmin(MCMC_MOST_LEAPFROG_STEPS, fmax(3, 1.5 * PI / step_size)));
  else if (dynamics->tune_step)
    step_size *= 0.75 + luck / 2;

  state_copy(&chain->target, state, &chain->current);
  random_normals(&chain->random, momentum, size);
  double first_energy = energy(chain, state, momentum);
  Move move = {MOVE_TRAJECTORY, .log_hastings = vector_dot(momentum, momentum, size) / 2};
  if (chain->record)
    dynamics_record(chain, state, momentum, false);
  for (int i = 0; i < (int)steps && !move.divergent; i++) {
    leapfrog(chain, dynamics, state, momentum, step_size);
    move.divergent = energy(chain, state, momentum) - first_energy > DIVERGENCE;
    if (chain->record)
      dynamics_record(chain, state, momentum, false);
  }
  move.log_hastings -= vector_dot(momentum, momentum, size) / 2;
  if (move.divergent) {
    chain_diverged(chain);
    state->log_density = -INFINITY;
  }
  accept_or_reject(chain, &move);
  dynamics_tune(chain, dynamics, acceptance_probability(&move));
}

const Sampler hmc = {
    "hmc", "Hamiltonian Monte Carlo", DYNAMICS_OPTIONS "leapfrogSteps ", 2500, prepare, step};
