// `auto`: looks at the model's structure and at its peak, and hands the chain to another sampler.
#include "analysis/conjugate.h"
#include "samplers/sampler.h"

enum { EDGE_PROBES = 64, MOST_SLICED = 30 };

// A normal prior is sampled in standard units unless the data are this many times as precise.
static const double STRONG_DATA = 4;

// Below this shape, a gamma or beta density's log or logit has a long tail.
static const double SMALL_SHAPE = 1;

static const Sampler *implied_by_options(const Settings *settings) {
  for (int i = 0; i < settings->given.count; i++) {
    const char *option = settings->given.items[i];
    if (sampler_reads(&automatic, option) ||
        (sampler_reads(&nuts, option) && sampler_reads(&metropolis, option)))
      continue;
    const Sampler *const readers[] = {&metropolis, &nuts, &hmc, &gibbs};
    for (size_t k = 0; k < sizeof readers / sizeof *readers; k++)
      if (sampler_reads(readers[k], option))
        return readers[k];
  }
  return NULL;
}

// Gibbs is exact and quick, but crawls when what it draws separately is strongly correlated.
static bool suits_gibbs(Model *model, const Survey *survey) {
  const Conjugacy *conjugacy = model_conjugacy(model);
  const Peak *peak = survey->peaks.items;
  if (conjugacy->others.count || conjugacy->normals.count > 1 || survey->peaks.count > 1 ||
      !peak->definite)
    return false;
  for (int i = 0; i < model->declared.count; i++)
    for (int k = 1; k < MAX_ARGUMENTS; k++)
      if (model->declared.items[i]->statement->term.arguments[k] &&
          !model->declared.items[i]->statement->term.arguments[k]->values)
        return false;
  for (int b = 0; b < conjugacy->shapes.count; b++) {
    const Node *leaf = conjugacy->shapes.items[b].symbol->leaf;
    for (int i = leaf->index; i < leaf->index + leaf->length; i++) {
      double conditional = factor_conditional(&model->scratch, &peak->factor, &i, 1).values[0];
      if (conditional * conditional < 0.5 * factor_covariance(&peak->factor, i, i))
        return false;
    }
  }
  return true;
}

// Gradients know nothing of jumps, or of ends of the support that move with a parameter.
static bool has_jumps(const Program *program) {
  for (int i = 0; i < program->count; i++) {
    const Instruction *in = &program->instructions[i];
    if ((in->operation >= OP_MODULO && in->operation <= OP_NOT) || in->operation == OP_INSIDE)
      return true;
    for (int k = 1; k < in->count && in->operation == OP_DENSITY; k++)
      if (in->distribution->arguments[k - 1].domain >= DOMAIN_COUNT && in->operands[k].adjoints)
        return true;
  }
  return false;
}

static bool has_edge_nearby(Model *model, Survey *survey) {
  const Peak *peak = survey->peaks.items;
  State trial = state_new(&model->scratch, &survey->target);
  double *noise = new_vector(&model->scratch, model->dimension);
  Random random;
  random_seed(&random, 0, 0);
  for (int probe = 0; probe < EDGE_PROBES; probe++) {
    random_normals(&random, noise, model->dimension);
    factor_apply(&peak->factor, noise, trial.z);
    vector_add_scaled(trial.z, 1, peak->state.z, model->dimension);
    target_evaluate(&survey->target, &trial);
    if (trial.log_density == -INFINITY)
      return true;
  }
  return false;
}

// Where a normal prior's sd is a parameter and the data say little, the posterior is a funnel. Over
// one prior sd the prior alone bends the log density by 1; the rest of the bend is the data's.
static bool is_funnel(Model *model, Survey *survey, const Symbol *symbol) {
  const Term *term = &symbol->statement->term;
  if (term->distribution != &dnorm || term->lower || term->arguments[1]->values)
    return false;
  const State *centre = &survey->peaks.items[0].state;
  State trial = state_new(&model->scratch, &survey->target);
  int length = symbol->leaf->length, weak = 0;
  for (int i = 0; i < length; i++) {
    vector_copy(model->graph.point, centre->x, model->dimension);
    double sd = program_output(model_inputs(model, term->statement), 1, i);
    double bend = 2 * centre->log_density;
    for (int side = -1; side <= 1; side += 2) {
      vector_copy(trial.z, centre->z, model->dimension);
      trial.z[symbol->leaf->index + i] += side * sd;
      target_evaluate(&survey->target, &trial);
      bend -= trial.log_density;
    }
    weak += bend < 1 + STRONG_DATA;
  }
  return 2 * weak >= length;
}

// Compiles the same text again, with its funnels in standard units (Papaspiliopoulos, Roberts and
// Sköld 2007). Leaves the chain as it is if there are none.
static void open_funnels(Chain *chain, Survey *survey) {
  Model *model = chain->model;
  bool *chosen = NEW(&model->scratch, bool, model->statements.count);
  Texts names = {0};
  for (int i = 0; i < model->declared.count; i++) {
    const Symbol *symbol = model->declared.items[i];
    chosen[symbol->statement->term.statement] = is_funnel(model, survey, symbol);
    if (chosen[symbol->statement->term.statement])
      PUSH(&chain->arena, names, symbol->name);
  }
  if (!names.count)
    return;
  if (!model->noncentred || !model->noncentred->reporter) {
    mcmc_model_free(model->noncentred);
    model->noncentred = NULL;
    model->noncentred = mcmc_model_new();
    bool *kept = NEW(&model->noncentred->arena, bool, model->statements.count);
    for (int s = 0; s < model->statements.count; s++)
      kept[s] = chosen[s];
    model->noncentred->noncentre = kept;
    if (mcmc_model_compile(model->noncentred, model->text, model->table, model->row_limit))
      return;
  }
  if (!model_survey(model->noncentred)->peaks.count)
    return;
  chain->target.model = model->noncentred;
  CHAIN_NOTE(chain,
             "The data say little about each of %s, so auto samples them in units of their prior "
             "sd (non-centred), which removes the funnel.",
             list_names(&chain->arena, names.items, names.count));
}

// That tail is 1 / shape long, so a shape that is a parameter makes a funnel of it. Drawn in
// logarithmically, the tail only shifts with the shape, and keeps its width.
static void compress_tails(Chain *chain) {
  Model *model = chain->target.model;
  bool *compressed = NEW(&chain->arena, bool, model->dimension);
  vector_copy(model->graph.point, model_survey(model)->peaks.items->state.x, model->dimension);
  for (int d = 0; d < model->declared.count; d++) {
    const Node *leaf = model->declared.items[d]->leaf;
    const Term *term = &model->declared.items[d]->statement->term;
    const Distribution *prior = term->distribution;
    int shapes = prior == &dbeta ? 2 : prior == &dgamma || prior == &dgamma_scale;
    for (int k = 0; k < shapes && !term->lower; k++) {
      const Program *inputs =
          term->arguments[k]->values ? NULL : model_inputs(model, term->statement);
      for (int i = 0; inputs && i < leaf->length; i++) {
        if (program_output(inputs, k, i) < SMALL_SHAPE) {
          compressed[leaf->index + i] = true;
          chain->target.compressed = compressed;
        }
      }
    }
  }
}

static const Sampler *choose(Chain *chain) {
  Model *model = chain->model;
  const Sampler *implied = implied_by_options(&chain->settings);
  if (implied) {
    CHAIN_NOTE(chain, "auto chose %s, as the options given are for that sampler.", implied->name);
    return implied;
  }
  Survey *survey = model_survey(model);
  if (!survey->peaks.count)
    return &slice;
  if (suits_gibbs(model, survey)) {
    CHAIN_NOTE(chain, "auto chose gibbs, as every parameter has a known conditional distribution.");
    return &gibbs;
  }
  bool rough =
      model->dimension <= MOST_SLICED &&
      (survey->crowded || has_jumps(survey->target.program) || has_edge_nearby(model, survey));
  if (rough)
    CHAIN_NOTE(
        chain,
        "auto chose slice sampling, along directions learnt in warm-up, as the density has %s.",
        survey->crowded ? "many small peaks that gradients can't see past"
                        : "jumps or hard edges that gradients can't see");
  else
    CHAIN_NOTE(
        chain,
        "auto chose nuts, with its metric and step size tuned in warm-up, finer steps where "
        "the posterior curves sharply, and independence proposals in between where they work.");
  if (!chain->settings.start && chain->settings.init != INIT_MODE)
    open_funnels(chain, survey);
  compress_tails(chain);
  chain->settings.automatic = true;
  return rough ? &slice : &nuts;
}

static bool prepare(Chain *chain) {
  chain->sampler = choose(chain);
  if (!chain->settings.start && chain->settings.init != INIT_MODE)
    CHAIN_NOTE(chain, "Chains start at random points around the highest peak that a search found.");
  return chain->sampler->prepare(chain);
}

const Sampler automatic = {"auto", "Automatic", "", 2500, prepare, NULL};
