// Says why a density is zero: at compile time where constants alone decide it, and for a bad start.
#include "language/compiler.h"

#include <math.h>

static const char *number(Model *model, double value) {
  if (isnan(value))
    return "undefined (NaN)";
  if (isinf(value))
    return value > 0 ? "infinite" : "minus infinity";
  return arena_format(&model->arena, "%.10g", value);
}

// What a value of this domain has to be, if it isn't.
static const char *domain_fault(Domain domain, double value) {
  switch (domain) {
  case DOMAIN_SCALE:
  case DOMAIN_POSITIVE:
    return value > 0 && isfinite(value) ? NULL : "a positive number";
  case DOMAIN_NONNEGATIVE:
    return value >= 0 && isfinite(value) ? NULL : "0 or more";
  case DOMAIN_PROBABILITY:
    return value >= 0 && value <= 1 ? NULL : "between 0 and 1";
  case DOMAIN_COUNT:
    return value >= 0 && fabs(value - round(value)) < 1e-7 ? NULL : "a whole number, 0 or more";
  case DOMAIN_REAL:
    return isfinite(value) ? NULL : "a finite number";
  default:
    return isnan(value) ? "a number" : NULL;
  }
}

static const char *const UNDEFINED_HINT =
    " Look for the log or root of zero or a negative number, or a division by zero, such as by the "
    "sd of a constant column.";

static const char *explain_arguments(Model *model, const Distribution *distribution,
                                     const double *inputs, bool complete) {
  for (int i = 0; i < distribution->argument_count; i++) {
    const Argument *argument = &distribution->arguments[i];
    const char *fault = domain_fault(argument->domain, inputs[i]);
    if (distribution == &dstudent && i == 0 && inputs[i] == INFINITY)
      continue;
    if (argument->domain >= DOMAIN_LOWER && isinf(inputs[i]) && distribution->log_cdf)
      fault = "finite; use `dflat` for a prior without ends";
    if (fault && (complete || !isnan(inputs[i])))
      return arena_format(&model->arena, "the `%s` of `%s` is %s, but it must be %s.%s",
                          argument->name, distribution->name, number(model, inputs[i]), fault,
                          isfinite(inputs[i]) || argument->domain >= DOMAIN_LOWER ? ""
                                                                                  : UNDEFINED_HINT);
  }
  return NULL;
}

const char *explain_density(Model *model, const Statement *statement, double x,
                            const double *inputs, bool complete) {
  const Distribution *distribution = statement->term.distribution;
  const char *fault = explain_arguments(model, distribution, inputs, complete);
  if (fault)
    return fault;
  double lower = fmax(distribution->lower, inputs[TERM_LOWER]);
  double upper = fmin(distribution->upper, inputs[TERM_UPPER]);
  for (int i = 0; i < distribution->argument_count; i++) {
    Domain domain = distribution->arguments[i].domain;
    lower = domain == DOMAIN_LOWER ? fmax(lower, inputs[i]) : lower;
    upper = domain == DOMAIN_UPPER || domain == DOMAIN_COUNT ? fmin(upper, inputs[i]) : upper;
  }
  if (lower > upper || (lower == upper && !distribution->discrete))
    return arena_format(&model->arena,
                        "no value lies between the lower end, %s, and the upper end, %s. The "
                        "lower one must come first, and be smaller.",
                        number(model, lower), number(model, upper));
  if (isnan(x) && !complete)
    return NULL;
  bool whole = !distribution->discrete || fabs(x - round(x)) <= 1e-7 * fmax(1, fabs(x));
  if (isfinite(x) && x >= lower && x <= upper && whole)
    return NULL;

  const char *value =
      arena_format(&model->arena, "`%s` is %s", source(model, statement->left), number(model, x));
  if (!isfinite(x))
    return arena_format(&model->arena, "%s.%s", value, UNDEFINED_HINT);
  const char *advice =
      statement->symbol ? "" : " Correct the data, or choose a distribution that allows it.";
  if (x < lower || x > upper)
    return arena_format(&model->arena, "%s, outside the support: `%s` allows nothing %s %s here.%s",
                        value, distribution->name, x < lower ? "below" : "above",
                        number(model, x < lower ? lower : upper), advice);
  return arena_format(&model->arena, "%s, but `%s` is for counts, which are whole numbers.%s",
                      value, distribution->name, advice);
}

const char *name_row(Model *model, const Statement *statement, int row, int length) {
  if (statement->symbol && statement->symbol->value.levels)
    return arena_format(&model->arena, ", for `%s`",
                        model->quantities.items[statement->symbol->leaf->index + row]);
  if (length == model->rows && statement->term.likelihood)
    return arena_format(&model->arena, ", row %d", table_row(model, row));
  return length > 1 ? arena_format(&model->arena, ", element %d", row + 1) : "";
}

// A density that is 0 or infinite at the end of its support is so for whole ranges of parameters.
static const char *explain_edge(Model *model, const Statement *statement, double x) {
  const Term *term = &statement->term;
  const Distribution *distribution = term->distribution;
  if (distribution->discrete || (x != distribution->lower && x != distribution->upper))
    return NULL;
  double a[MAX_ARGUMENTS] = {0};
  for (int i = 0; i < distribution->argument_count; i++)
    a[i] = term->arguments[i]->values ? term->arguments[i]->values[0] : 2;
  if (isfinite(distribution->log_density(x, a)))
    return NULL;
  return arena_format(&model->arena,
                      "`%s` is exactly %g, the very end of the support of `%s`, where its density "
                      "is zero or infinite. Correct the data, or choose another distribution.",
                      source(model, statement->left), x, distribution->name);
}

static bool check_distribution(Model *model, const Statement *statement) {
  const Term *term = &statement->term;
  Node *nodes[MAX_OPERANDS];
  term_inputs(term, nodes);
  if (term->distribution->arguments[0].domain == DOMAIN_COUNT && !nodes[0]->values)
    return REJECT(model, statement->inputs[0]->place,
                  "The `%s` of `%s` is a whole number, so it must be data or a constant. "
                  "Parameters are continuous.",
                  term->distribution->arguments[0].name, term->distribution->name);
  int length = term_length(term);
  for (int row = 0; row < length; row++) {
    double inputs[MAX_OPERANDS];
    const char *fault = NULL;
    Place place = statement->place;
    for (int i = 0; i < MAX_OPERANDS; i++) {
      bool constant = nodes[i] && nodes[i]->values;
      inputs[i] = constant ? row_of(nodes[i]->values, nodes[i]->length, row) : NAN;
      if (!fault && constant && isnan(inputs[i]) && statement->inputs[i])
        fault = arena_format(&model->arena, "`%s` is undefined (NaN).%s",
                             source(model, statement->inputs[i]), UNDEFINED_HINT);
      if (i < term->distribution->argument_count && constant && statement->inputs[i] &&
          domain_fault(term->distribution->arguments[i].domain, inputs[i]) &&
          place.start == statement->place.start)
        place = statement->inputs[i]->place;
    }
    double x = term->x->values ? row_of(term->x->values, term->x->length, row) : NAN;
    if (!fault)
      fault = explain_density(model, statement, x, inputs, false);
    if (!fault && term->x->values && isnan(x))
      fault = arena_format(&model->arena, "`%s` is undefined (NaN).%s",
                           source(model, statement->left), UNDEFINED_HINT);
    if (!fault)
      fault = explain_edge(model, statement, x);
    if (fault)
      return REJECT(model, place, "In `%s`%s: %s", quote(&model->arena, statement->place),
                    name_row(model, statement, row, length), fault);
  }
  return true;
}

void model_warn(Model *model, const char *message) {
  PUSH(&model->arena, model->warnings, message);
  PUSH(&model->arena, model->notes, message);
}

// A line that nothing else uses and that names no column is the likeliest misspelt response.
static void warn_unobserved(Model *model, bool any_likelihood) {
  Texts unused = {0};
  for (int i = 0; i < model->table->columns.count; i++) {
    const char *name = model->table->columns.items[i].name;
    if (!((const Symbol *)map_get(&model->names, hash_text(name)))->used || !any_likelihood)
      PUSH(&model->scratch, unused, name);
  }
  for (int i = 0; i < model->declared.count && unused.count; i++) {
    const Symbol *symbol = model->declared.items[i];
    Suggestion suggestion = {.written = symbol->name};
    for (int j = 0; j < unused.count && !symbol->used; j++)
      suggest(&suggestion, unused.items[j]);
    if (!suggestion.best)
      continue;
    const char *message = arena_format(
        &model->arena,
        "%s`%s` on line %d is not a column, so it is sampled as a parameter; did you "
        "mean `%s`?",
        any_likelihood ? ""
                       : "The data are never observed, so the draws come from the prior alone. ",
        symbol->name, symbol->statement->place.line, suggestion.best);
    model_warn(model, message);
    return;
  }
  if (!any_likelihood && unused.count)
    model_warn(model,
               arena_format(&model->arena,
                            "The data are never observed, so the draws come from the prior alone. "
                            "Put a column on the left of `~`; the columns are %s.",
                            list_names(&model->arena, unused.items, unused.count)));
}

bool check_terms(Model *model) {
  bool any_likelihood = false;
  for (int s = 0; s < model->statements.count; s++) {
    const Statement *statement = &model->statements.items[s];
    if (statement->kind == STATEMENT_DISTRIBUTED && !check_distribution(model, statement))
      return false;
    if (statement->kind == STATEMENT_DISTRIBUTED)
      check_precision(model, statement);
    any_likelihood |= statement->term.likelihood;
    const Expression *right = statement->right;
    if (statement->kind == STATEMENT_TARGET && right->kind == EXPRESSION_CALL &&
        distribution_find(right->name) && right->node->operation == OP_EXP)
      model_warn(model,
                 arena_format(&model->arena,
                              "`target +=` adds a log density, but `%s` is the density itself. "
                              "Add `log = TRUE` to it.",
                              source(model, right)));
  }
  warn_unobserved(model, any_likelihood);
  for (int i = 0; i < model->declared.count && any_likelihood; i++) {
    const Symbol *symbol = model->declared.items[i];
    if (!symbol->used)
      NOTE(model, "No other line uses `%s`, so it is simply drawn from its own distribution.",
           symbol->name);
  }
  return true;
}
