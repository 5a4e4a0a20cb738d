// Sorts a model's parameters by their conditionals, and gives exact posteriors where there are any.
#include "analysis/conjugate.h"

#include "analysis/quadrature.h"

Conjugacy *model_conjugacy(Model *model) {
  if (model->conjugacy)
    return model->conjugacy;
  Conjugacy *conjugacy = NEW(&model->arena, Conjugacy, 1);
  bool *taken = NEW(&model->scratch, bool, model->statements.count);
  find_normal_blocks(model, conjugacy, taken);
  for (int i = 0; i < model->declared.count; i++) {
    const Symbol *symbol = model->declared.items[i];
    ShapeBlock block;
    if (taken[symbol->statement->term.statement])
      continue;
    Arena mark = model->scratch;
    if (find_shape_block(model, symbol, &block))
      PUSH(&model->arena, conjugacy->shapes, block);
    else
      for (int k = 0; k < symbol->leaf->length; k++)
        PUSH(&model->arena, conjugacy->others, symbol->leaf->index + k);
    arena_rewind(&model->scratch, mark);
  }
  return model->conjugacy = conjugacy;
}

// With a single parameter, its conditional is the posterior.
static const Distribution *closed_form(Model *model, double *arguments) {
  Conjugacy *conjugacy = model_conjugacy(model);
  const Distribution *distribution = NULL;
  if (conjugacy->normals.count) {
    NormalBlock *block = conjugacy->normals.items;
    model->graph.point[0] = 0;
    normal_block_factor(block);
    arguments[0] = -block->r[1] / block->r[0];
    arguments[1] = 1 / fabs(block->r[0]);
    distribution = &dnorm;
  } else if (conjugacy->shapes.count && fabs(conjugacy->shapes.items->power) <= 1 &&
             conjugacy->shapes.items->power == round(conjugacy->shapes.items->power)) {
    program_run(conjugacy->shapes.items->program);
    distribution = shape_block_conditional(conjugacy->shapes.items, 0, arguments);
  }
  bool whole = distribution && model->bounds.lower[0] == distribution->lower &&
               model->bounds.upper[0] == distribution->upper;
  return whole && !isnan(distribution->log_cdf(0.5, arguments, false)) ? distribution : NULL;
}

static Marginal evaluate_closed_form(Model *model, const Distribution *distribution,
                                     const double *a, const double *grid, int count) {
  Marginal marginal = {a[0], a[1], new_vector(&model->scratch, count),
                       new_vector(&model->scratch, count)};
  if (distribution == &dbeta) {
    marginal.mean = a[0] / (a[0] + a[1]);
    marginal.sd = sqrt(marginal.mean * (1 - marginal.mean) / (a[0] + a[1] + 1));
  } else if (distribution == &dgamma) {
    marginal.mean = a[0] / a[1];
    marginal.sd = sqrt(a[0]) / a[1];
  } else if (distribution == &dinvgamma) {
    marginal.mean = a[0] > 1 ? a[1] / (a[0] - 1) : NAN;
    marginal.sd = a[0] > 2 ? marginal.mean / sqrt(a[0] - 2) : NAN;
  }
  for (int i = 0; i < count; i++) {
    marginal.density[i] = exp(distribution->log_density(grid[i], a));
    marginal.cdf[i] = exp(distribution->log_cdf(grid[i], a, false));
  }
  return marginal;
}

const char *mcmc_exact_posterior(Model *model, int parameter, const double *grid, int count) {
  if (model_enter(model)->dimension > 2)
    return NULL;
  double arguments[MAX_ARGUMENTS] = {0};
  const Distribution *distribution = model->dimension == 1 ? closed_form(model, arguments) : NULL;
  Marginal marginal;
  if (distribution)
    marginal = evaluate_closed_form(model, distribution, arguments, grid, count);
  else if (!integrate_marginal(model, model_density(model, MCMC_POSTERIOR), parameter,
                               model->dimension == 2 ? 1 - parameter : -1, grid, count, &marginal))
    return NULL;
  Json *json = json_begin(&model->answer);
  json_open(json, NULL, '{');
  json_string(json, "method", distribution ? "closed form" : "quadrature");
  if (distribution) {
    json_string(json, "distribution", distribution->name);
    json_numbers(json, "arguments", arguments, distribution->argument_count);
  }
  json_number(json, "mean", marginal.mean);
  json_number(json, "sd", marginal.sd);
  json_numbers(json, "density", marginal.density, count);
  json_numbers(json, "cdf", marginal.cdf, count);
  json_close(json, '}');
  return json_end(json);
}
