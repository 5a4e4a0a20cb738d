// A model's life: compiling it, building its programs on demand, and evaluating them.
#include "model/model.h"

#include "language/compiler.h"
#include "numeric/simd.h"
#include "program/carry.h"
#include "program/total.h"
#include <stdlib.h>
#include <string.h>

Model *mcmc_model_new(void) {
  Model *model = calloc(1, sizeof *model);
  if (!model)
    mcmc_out_of_memory();
  model->problem.arena = model->graph.arena = &model->arena;
  model->graph.scratch = &model->scratch;
  return model;
}

void mcmc_model_free(Model *model) {
  if (!model)
    return;
  mcmc_model_free(model->noncentred);
  mcmc_table_free(model->table);
  arena_free(&model->answer.arena);
  arena_free(&model->scratch);
  arena_free(&model->arena);
  free(model);
}

Model *model_enter(Model *model) {
  arena_free(&model->scratch);
  return model;
}

const char *mcmc_model_compile(Model *model, const char *text, Table *table, int rows) {
  model->table = table;
  table->owners++;
  model->graph.cache = &table->cache;
  model->row_limit = rows;
  model->text = arena_text(&model->arena, text, strlen(text));
  if (parse(model->text, &model->statements, &model->problem) && resolve_names(model) &&
      select_rows(model) && lower_statements(model) && lay_out_parameters(model) &&
      check_terms(model)) {
    model->inputs = NEW(&model->arena, Program *, model->statements.count);
    if (model->noncentre || model->quantities.count > model->dimension)
      model->reporter = program_build(&model->graph, model->reported.items, model->reported.count,
                                      PROGRAM_VECTORISED);
  } else if (strlen(text) <= MOST_TEXT_BYTES) {
    recognise_dialect(model->text, &model->problem);
  }
  return problem_json(&model_enter(model)->problem, &model->answer);
}

static Indices statements_of(Model *model, McmcPart part) {
  Indices chosen = {0};
  for (int s = 0; s < model->statements.count; s++) {
    const Statement *statement = &model->statements.items[s];
    if (statement->kind != STATEMENT_DEFINITION &&
        (part == MCMC_POSTERIOR || statement->term.likelihood == (part == MCMC_LIKELIHOOD)))
      PUSH(&model->scratch, chosen, s);
  }
  return chosen;
}

Node *model_written_sum(Model *model, McmcPart part) {
  Graph *graph = &model->graph;
  Indices chosen = statements_of(model, part);
  Node *sum = graph_number(graph, 0);
  for (int i = 0; i < chosen.count; i++) {
    Node *rows = term_rows(graph, &model->statements.items[chosen.items[i]].term);
    sum = graph_add(graph, sum, graph_unary(graph, OP_SUM, rows));
  }
  return sum;
}

Node *model_fast_sum(Model *model, const int *statements, int count) {
  Total total = {.graph = &model->graph};
  for (int i = 0; i < count; i++)
    total_add_term(&total, &model->statements.items[statements[i]].term);
  return total_finish(&total);
}

const Program *model_density(Model *model, McmcPart part) {
  if (!model->fast[part].program) {
    Indices chosen = statements_of(model, part);
    Node *sum = model_fast_sum(model, chosen.items, chosen.count);
    Program *program = program_build(&model->graph, &sum, 1, PROGRAM_VECTORISED | PROGRAM_GRADIENT);
    model->fast[part] = (FastDensity){program, NAN, 0};
  }
  return model->fast[part].program;
}

const Program *model_carried_density(Model *model) {
  if (!model->carried) {
    Indices all = statements_of(model, MCMC_POSTERIOR);
    Node *sum = carry_logs(&model->graph, model_fast_sum(model, all.items, all.count),
                           model->bounds.lower, model->bounds.upper);
    model->carried = program_build(&model->graph, &sum, 1, PROGRAM_VECTORISED | PROGRAM_GRADIENT);
  }
  return model->carried;
}

const Program *model_inputs(Model *model, int statement) {
  if (!model->inputs[statement]) {
    Node *inputs[MAX_OPERANDS];
    term_inputs(&model->statements.items[statement].term, inputs);
    model->inputs[statement] = program_build(&model->graph, inputs, MAX_OPERANDS, PROGRAM_PLAIN);
  }
  program_run(model->inputs[statement]);
  return model->inputs[statement];
}

void read_inputs(const Program *inputs, int row, double *out) {
  for (int i = 0; i < MAX_OPERANDS; i++) {
    double absent = i == TERM_LOWER ? -INFINITY : INFINITY;
    out[i] = inputs->outputs[i].values ? program_output(inputs, i, row) : absent;
  }
}

bool model_improper(const Model *model, int parameter) {
  const Term *term = &model->owners[parameter]->statement->term;
  if (term->distribution->log_cdf)
    return false;
  bool open_below = isinf(model->bounds.lower[parameter]) && term->arguments[0]->values &&
                    (!term->lower || term->lower->values);
  bool open_above = isinf(model->bounds.upper[parameter]) && term->arguments[1]->values &&
                    (!term->upper || term->upper->values);
  return open_below || open_above;
}

void model_report(Model *model, const double *point, double *out, int stride) {
  const Program *reporter = model->reporter;
  if (!reporter) {
    for (int i = 0; i < model->dimension; i++)
      out[i * stride] = point[i];
    return;
  }
  vector_copy(model->graph.point, point, model->dimension);
  program_run(reporter);
  for (int k = 0; k < model->reported.count; k++)
    for (int i = 0; i < reporter->outputs[k].length; i++, out += stride)
      *out = reporter->outputs[k].values[i];
}

void mcmc_quantities(Model *model, const double *point, double *out) {
  model_report(model, point, out, 1);
}

void mcmc_log_density(Model *model, const double *point, double *out) {
  if (!model->as_written) {
    Node *parts[] = {model_written_sum(model, MCMC_PRIOR),
                     model_written_sum(model, MCMC_LIKELIHOOD)};
    model->as_written = program_build(&model->graph, parts, 2, PROGRAM_PLAIN);
  }
  vector_copy(model->graph.point, point, model->dimension);
  program_run(model->as_written);
  // Where a density is undefined, as under a negative sd, the model has no mass.
  for (int part = 0; part < 2; part++) {
    double value = program_output(model->as_written, part, 0);
    out[part] = isnan(value) ? -INFINITY : value;
  }
}

double model_log_density(Model *model, McmcPart part, const double *point) {
  const Program *program = model_density(model, part);
  if (!within(part == MCMC_LIKELIHOOD ? &model->natural : &model->bounds, point, model->dimension))
    return -INFINITY;
  vector_copy(model->graph.point, point, model->dimension);
  double value = program_run(program);
  if (!isfinite(value))
    return isnan(value) ? -INFINITY : value;
  // The constant is a difference, so it is taken again at any point where that loses fewer digits.
  FastDensity *fast = &model->fast[part];
  if (isnan(fast->constant) || fast->taken_at > 1e3 * (1 + fabs(value))) {
    double parts[2];
    mcmc_log_density(model, point, parts);
    double written = part == MCMC_POSTERIOR ? parts[0] + parts[1] : parts[part];
    if (!isfinite(written))
      return written;
    *fast = (FastDensity){fast->program, written - value, fabs(value)};
  }
  return value + fast->constant;
}

void mcmc_log_densities(Model *model, McmcPart part, const double *points, int count, double *out) {
  model_enter(model);
  for (int i = 0; i < count; i++)
    out[i] = model_log_density(model, part, points + (size_t)i * model->dimension);
}

void mcmc_gradient(Model *model, const double *point, bool as_written, double *out) {
  if (as_written && !model->gradient_as_written) {
    Node *sum = model_written_sum(model_enter(model), MCMC_POSTERIOR);
    model->gradient_as_written = program_build(&model->graph, &sum, 1, PROGRAM_GRADIENT);
  }
  const Program *program =
      as_written ? model->gradient_as_written : model_density(model, MCMC_POSTERIOR);
  vector_copy(model->graph.point, point, model->dimension);
  program_run(program);
  program_reverse(program);
  vector_copy(out, model->graph.gradient, model->dimension);
}
