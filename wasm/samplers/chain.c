// A chain's life: its options, and the one loop that both step and run go through.
#include "samplers/audit.h"

#include <stdlib.h>
#include <string.h>

enum { WARMUP_READINGS = 500, READINGS_PER_E_FOLD = 30 };

Chain *mcmc_chain_new(Model *model, int index) {
  Chain *chain = calloc(1, sizeof *chain);
  if (!chain)
    mcmc_out_of_memory();
  *chain = (Chain){.problem = {.arena = &chain->arena},
                   .model = model,
                   .index = index,
                   .settings = settings_new(),
                   .sampler = &automatic,
                   .target = {.model = model},
                   .aim = NAN};
  return chain;
}

void mcmc_chain_free(Chain *chain) {
  if (!chain)
    return;
  arena_free(&chain->answer.arena);
  arena_free(&chain->arena);
  free(chain);
}

bool mcmc_chain_set(Chain *chain, const char *option, const char *word, const double *values,
                    int count) {
  if (strcmp(option, "sampler") != 0)
    return settings_set(&chain->settings, &chain->arena, chain->model->dimension, option, word,
                        values, count);
  const Sampler *sampler = word ? sampler_find(word) : NULL;
  chain->sampler = sampler ? sampler : chain->sampler;
  return sampler;
}

static void note_unread_options(Chain *chain) {
  Settings *settings = &chain->settings;
  for (int i = 0; i < settings->given.count; i++)
    if (!sampler_reads(chain->sampler, settings->given.items[i]))
      CHAIN_NOTE(chain, "`%s` has no effect on the sampler `%s`.", settings->given.items[i],
                 chain->sampler->name);
  if (!sampler_reads(chain->sampler, "hastings"))
    settings->hastings = 1;
  if (settings->hastings == 0)
    CHAIN_WARN(
        chain,
        "The Hastings correction is switched off. That is a mistake: wherever a proposal is not "
        "symmetric, the draws come from the wrong distribution. Switch it back on.");
}

const char *mcmc_chain_start(Chain *chain) {
  Settings *settings = &chain->settings;
  model_enter(chain->model);
  settings->warmup = or_else(settings->warmup, 0);
  settings->thin = or_else(settings->thin, 1);
  random_seed(&chain->random, (uint64_t)(int64_t)or_else(settings->seed, 1), chain->index);
  if (chain->sampler->prepare(chain)) {
    note_unread_options(chain);
    chain->audit = audit_new(chain);
    chain->readings = NEW(&chain->arena, Reading, MOST_READINGS);
    chain->divergent_points =
        new_vector(&chain->arena, (chain->sampler == &nuts || chain->sampler == &hmc) *
                                      MOST_DIVERGENT_POINTS * chain->model->dimension);
    // Thinning counts from the end of warm-up, in both directions.
    chain->until_kept = fmod(settings->warmup + settings->thin - 1, settings->thin) + 1;
    chain->target.evaluations = 0;
  }
  model_enter(chain->target.model);
  return problem_json(&chain->problem, &chain->answer);
}

void chain_quantities(const Chain *chain, const double *x, double *out) {
  model_report(chain->target.model, x, out, 1);
}

void chain_diverged(Chain *chain) {
  if (chain->warming_up)
    return;
  int dimension = chain->model->dimension;
  if (chain->divergences < MOST_DIVERGENT_POINTS)
    vector_copy(chain->divergent_points + (size_t)chain->divergences * dimension, chain->current.x,
                dimension);
  chain->divergences++;
}

static void take_reading(Chain *chain) {
  double warmup = chain->settings.warmup, iteration = chain->iteration;
  audit_state(chain, chain->audit);
  if (chain->reading_count < MOST_READINGS)
    chain->readings[chain->reading_count++] =
        (Reading){iteration, tally_overall(&chain->tally), chain->scale ? *chain->scale : NAN};
  chain->next_reading = iteration < warmup
                            ? fmin(warmup, iteration + ceil(warmup / WARMUP_READINGS))
                            : iteration + ceil((iteration - warmup + 1) / READINGS_PER_E_FOLD);
}

// True if this iteration is one that thinning keeps.
static inline bool advance(Chain *chain) {
  chain->iteration++;
  chain->warming_up = chain->iteration <= chain->settings.warmup;
  chain->sampler->step(chain);
  if (chain->iteration >= chain->next_reading)
    take_reading(chain);
  if (--chain->until_kept > 0)
    return false;
  chain->until_kept = chain->settings.thin;
  return true;
}

const char *mcmc_chain_step(Chain *chain) {
  record_begin(chain);
  advance(chain);
  return record_end(chain);
}

int mcmc_chain_run(Chain *chain, int iterations, double *out, int stride) {
  int kept = 0;
  chain->record = NULL;
  for (int i = 0; i < iterations; i++)
    if (advance(chain))
      model_report(chain->target.model, chain->current.x, out + kept++, stride);
  return kept;
}
