#include "samplers/jumps.h"

#include "samplers/walk.h"

enum { TRIAL_JUMPS = 4, MOST_JUMPS = 16 };

// Below this acceptance rate, trajectories are the better use of the time.
static const double LEAST_ACCEPTANCE = 0.15;

struct Jumper {
  const Metric *metric;
  Walk walk;
  int count; // each iteration, after warm-up
};

Jumper *jumper_new(Chain *chain, const Metric *metric) {
  int size = chain->target.dimension;
  Jumper *jumper = NEW(&chain->arena, Jumper, 1);
  jumper->metric = metric;
  jumper->walk = (Walk){.parameters = every_parameter(chain),
                        .root_scale = 1,
                        .shape = STEP_T,
                        .df = 3 + size / 4.0,
                        .noise = new_vector(&chain->arena, size),
                        .step = new_vector(&chain->arena, size),
                        .mean = metric->centre};
  return jumper;
}

void jump(Chain *chain, Jumper *jumper) {
  Walk *walk = &jumper->walk;
  // They are tried in the last stretch of warm-up, once the metric is final.
  bool on_trial = chain->warming_up && chain->iteration > jumper->metric->last_end &&
                  jumper->metric->last_end > 0;
  int count = on_trial ? TRIAL_JUMPS : chain->warming_up ? 0 : jumper->count;
  if (!count)
    return;
  walk->factor = jumper->metric->factor;
  Tally trajectories = chain->tally;
  double log_proposal = independence_log_density(walk, chain->current.z);
  bool moved = false;
  for (int i = 0; i < count; i++) {
    bool accepted = independence_move(chain, walk, &log_proposal);
    tally_add(&walk->tally, true, accepted);
    moved |= accepted;
  }
  chain->tally = trajectories;
  if (moved)
    target_gradient(&chain->target, &chain->current, &walk->factor);
  if (on_trial) {
    // Enough that the chain has most likely moved, with some to spare for the tails.
    double rate = tally_overall(&walk->tally);
    jumper->count =
        rate < LEAST_ACCEPTANCE ? 0 : (int)fmin(MOST_JUMPS, ceil(3 / (rate * rate)) - 1);
  }
}
