// The independence sampler (Tierney 1994): every proposal comes from one fixed distribution,
// wherever the chain is. It works when that distribution is like the posterior, with heavier tails.
#include "samplers/walk.h"

// The log density of the proposal at z, up to a constant.
static double log_proposal(Walk *walk, const double *z) {
  int size = walk->parameters.count;
  double *u = walk->noise, widest = 0;
  for (int i = 0; i < size; i++)
    u[i] = (z[i] - walk->mean[i]) / walk->root_scale;
  factor_solve(&walk->factor, u);
  double squares = vector_dot(u, u, size);
  if (walk->shape == STEP_NORMAL)
    return -squares / 2;
  if (walk->shape == STEP_T)
    return -(walk->df + size) / 2 * log1p(squares / walk->df);
  for (int i = 0; i < size; i++)
    widest = fmax(widest, fabs(u[i]));
  return widest <= sqrt(3) * (1 + 1e-9) ? 0 : -INFINITY;
}

static bool prepare(Chain *chain) {
  Settings *settings = &chain->settings;
  // Left to itself it works unconstrained, where a bell shape fits best, and refits in warm-up.
  bool given = settings->proposal_sd || settings->proposal_cov || settings->hessian != UNSET ||
               settings->log_scale;
  settings->adapt = given ? ADAPT_NONE : ADAPT_COVARIANCE;
  settings->proposal_shape = choice_or(settings->proposal_shape, STEP_T);
  settings->proposal_scale = or_else(settings->proposal_scale, 1);
  if (!(given ? chain_begin_walk(chain) : chain_begin_unconstrained(chain)))
    return false;
  Walk *walk = chain->sampler_state = walk_new(chain, every_parameter(chain), NULL);
  if (!walk)
    return false;
  chain_approximation(chain, settings->hessian != UNSET, walk->mean);
  chain->scale = NULL;
  chain->aim = NAN;
  if (walk->shape == STEP_UNIFORM)
    PUSH(&chain->arena, chain->warnings,
         "A uniform independence proposal never leaves its box, so the posterior is cut off there. "
         "Use a Student-t proposal.");
  return true;
}

static void step(Chain *chain) {
  Walk *walk = chain->sampler_state;
  walk_draw(chain, walk);
  for (int i = 0; i < chain->target.dimension; i++)
    chain->proposed.z[i] = walk->mean[i] + walk->root_scale * walk->step[i];
  if (chain->record)
    record_spread(chain, walk->mean, &walk->factor, walk->root_scale, walk->shape, walk->df);

  target_evaluate(&chain->target, &chain->proposed);
  Move move = {MOVE_PROPOSAL, .log_hastings = log_proposal(walk, chain->current.z) -
                                              log_proposal(walk, chain->proposed.z)};
  accept_or_reject(chain, &move);

  if (chain->warming_up && walk->adaptation != ADAPT_NONE)
    tune_covariance(chain, walk);
}

const Sampler independence = {
    "independence", "Independence sampler", PROPOSAL_OPTIONS, 10000, prepare, step};
