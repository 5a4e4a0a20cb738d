// Changes the coordinates that a chain moves in, where those of the model make a funnel.
#include "analysis/analysis.h"
#include "chain/chain.h"
#include "language/compile.h"

// A normal prior is sampled in standard units unless the data are this many times as precise.
static const double STRONG_DATA = 4;

// Below this shape, a gamma or beta density's log or logit has a long tail.
static const double SMALL_SHAPE = 1;

// Where a normal prior's sd is a parameter and the data say little, the posterior is a funnel. Over
// one prior sd the prior alone bends the log density by 1; the rest of the bend is the data's.
static bool is_funnel(Model *model, Survey *survey, const Variable *variable) {
  const Term *term = variable->prior;
  if (term->distribution != &dnorm || term->lower || term->arguments[1]->values)
    return false;
  const State *centre = &survey->peaks.items[0].state;
  State trial = state_new(&model->scratch, &survey->target);
  int length = variable->leaf->length, weak = 0;
  for (int i = 0; i < length; i++) {
    vector_copy(model->graph.point, centre->x, model->dimension);
    double sd = program_output(model_inputs(model, term), 1, i);
    double bend = 2 * centre->log_density;
    for (int side = -1; side <= 1; side += 2) {
      vector_copy(trial.z, centre->z, model->dimension);
      trial.z[variable->leaf->index + i] += side * sd;
      target_evaluate(&survey->target, &trial);
      bend -= trial.log_density;
    }
    weak += bend < 1 + STRONG_DATA;
  }
  return 2 * weak >= length;
}

// Compiles the same text again, with its funnels in standard units (Papaspiliopoulos, Roberts and
// Sköld 2007).
void chain_open_funnels(Chain *chain) {
  Analysis *analysis = chain->analysis;
  Model *model = analysis->model;
  Texts names = {0};
  for (int i = 0; i < model->parameters.count; i++)
    if (is_funnel(model, model_survey(analysis), model->parameters.items[i]))
      PUSH(&chain->arena, names, model->parameters.items[i]->name);
  if (!names.count)
    return;
  if (!analysis->noncentred)
    analysis->noncentred = analysis_new(&model->arena);
  Model *variant = analysis->noncentred->model;
  // One that has no reporter was cut short, by a mistake or by running out of memory.
  if (!variant->reporter) {
    model_free(variant);
    if (!compile(variant, model->text, model->table, model->row_limit, names, &(Problem){0}, NULL))
      return;
  }
  if (!model_survey(analysis->noncentred)->peaks.count)
    return;
  chain->sampled = analysis->noncentred;
  CHAIN_NOTE(chain,
             "The data say little about each of %s, so auto samples them in units of their prior "
             "sd (non-centred), which removes the funnel.",
             list_names(&chain->arena, names.items, names.count));
}

// That tail is 1 / shape long, so a shape that is a parameter makes a funnel of it. Drawn in
// logarithmically, the tail only shifts with the shape, and keeps its width.
void chain_compress_tails(Chain *chain) {
  Model *model = chain->sampled->model;
  bool *compressed = NEW(&chain->arena, bool, model->dimension);
  vector_copy(model->graph.point, model_survey(chain->sampled)->peaks.items->state.x,
              model->dimension);
  for (int d = 0; d < model->parameters.count; d++) {
    const Node *leaf = model->parameters.items[d]->leaf;
    const Term *term = model->parameters.items[d]->prior;
    const Distribution *prior = term->distribution;
    int shapes = prior == &dbeta ? 2 : prior == &dgamma || prior == &dgamma_scale;
    for (int k = 0; k < shapes && !term->lower; k++) {
      const Program *inputs = term->arguments[k]->values ? NULL : model_inputs(model, term);
      for (int i = 0; inputs && i < leaf->length; i++) {
        if (program_output(inputs, k, i) < SMALL_SHAPE) {
          compressed[leaf->index + i] = true;
          chain->target.compressed = compressed;
        }
      }
    }
  }
}
