// DE-MCz (ter Braak and Vrugt 2008): a step is the difference of two past states, so it takes on
// the posterior's own scale and shape. Each chain keeps its own archive, so chains stay
// independent.
#include "chain/chain.h"

enum { MOST_ADDED = 1000 };

// Shares of the steps that use the whole difference, which jumps between peaks, and that are
// snooker.
static const double FULL_JUMPS = 0.1, SNOOKER = 0.1;
static const double JITTER = 0.01; // in posterior sds

typedef struct {
  double *states;
  int count;
  double every; // iterations between additions
  Factor width;
  double *noise, *jitter;
} Archive;

static const double *pick(Chain *chain, const Archive *archive, int *avoid) {
  int range = archive->count;
  int index = *avoid < 0 ? random_index(&chain->random, range)
                         : (*avoid + 1 + random_index(&chain->random, range - 1)) % range;
  *avoid = index;
  return archive->states + (size_t)index * chain->target.dimension;
}

static bool prepare(Chain *chain) {
  if (!chain_begin_walk(chain))
    return false;
  Target *target = &chain->target;
  int size = target->dimension, seeds = size < 20 ? 10 * size + 10 : size + 190;
  Archive *archive = chain->sampler_state = NEW(&chain->arena, Archive, 1);
  *archive = (Archive){.states = new_vector(&chain->arena, (seeds + MOST_ADDED) * size),
                       .count = seeds,
                       .every = ceil(chain->settings.warmup / MOST_ADDED),
                       .width = chain_approximation(chain, false, NULL),
                       .noise = new_vector(&chain->arena, size),
                       .jitter = new_vector(&chain->arena, size)};
  for (int k = 0; k < seeds; k++) {
    double *state = archive->states + (size_t)k * size;
    draw_dispersed(chain, k, state);
    for (int i = 0; i < size; i++)
      state[i] = from_own_scale(state[i], target->scale.lower[i], target->scale.upper[i]);
  }
  return true;
}

// Moves along the line through a third state, by the difference projected onto that line. Returns
// the log Hastings ratio. Lengths are taken in units of the posterior's width.
static double propose_snooker(Chain *chain, Archive *archive, const double *a, const double *b) {
  int size = chain->target.dimension, any = -1;
  const double *anchor = pick(chain, archive, &any), *current = chain->current.z;
  for (int i = 0; i < size; i++) {
    archive->noise[i] = current[i] - anchor[i];
    archive->jitter[i] = a[i] - b[i];
  }
  factor_solve(&archive->width, archive->noise);
  factor_solve(&archive->width, archive->jitter);
  double squared = vector_dot(archive->noise, archive->noise, size);
  double stretch = (1.2 + random_uniform(&chain->random)) *
                   (squared > 0 ? vector_dot(archive->jitter, archive->noise, size) / squared : 0);
  for (int i = 0; i < size; i++)
    chain->proposed.z[i] = current[i] + stretch * (current[i] - anchor[i]);
  return (size - 1) * log(fabs(1 + stretch));
}

static void step(Chain *chain) {
  Archive *archive = chain->sampler_state;
  int size = chain->target.dimension, last = -1;
  const double *a = pick(chain, archive, &last), *b = pick(chain, archive, &last);
  double choice = random_uniform(&chain->random);
  Move move = {MOVE_PROPOSAL, .log_hastings = 0};
  if (choice < SNOOKER) {
    move.log_hastings = propose_snooker(chain, archive, a, b);
  } else {
    double share = choice > 1 - FULL_JUMPS ? 1 : 2.38 / sqrt(2 * size);
    random_normals(&chain->random, archive->noise, size);
    factor_apply(&archive->width, archive->noise, archive->jitter);
    for (int i = 0; i < size; i++)
      chain->proposed.z[i] =
          chain->current.z[i] + share * (a[i] - b[i]) + JITTER * archive->jitter[i];
  }
  target_evaluate(&chain->target, &chain->proposed);
  accept_or_reject(chain, &move);

  if (chain->warming_up && fmod(chain->iteration, archive->every) == 0)
    vector_copy(archive->states + (size_t)archive->count++ * size, chain->current.z, size);
}

const Sampler differential_evolution = {
    "de", "Differential evolution", "logScale hastings ", 10000, prepare, step};
