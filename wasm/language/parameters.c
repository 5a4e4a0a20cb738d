// Lays out the parameters in a point, names them, and finds their supports.
#include "language/compiler.h"

#include "program/carry.h"
#include <math.h>

// A square root, or a positive number over something, is a valid scale only where its operand is.
static Node *positive_source(Node *node) {
  for (;;) {
    const Node *first = node->count ? node->operands[0] : NULL;
    if (node->operation == OP_SQRT)
      node = node->operands[0];
    else if (node->operation == OP_DIVIDE && first && first->values && first->length == 1 &&
             first->values[0] > 0)
      node = node->operands[1];
    else
      return node;
  }
}

void require_domain(Compiler *compiler, Node *node, const Distribution *distribution,
                    int argument) {
  Domain domain = distribution->arguments[argument].domain;
  bool probability = domain == DOMAIN_PROBABILITY;
  if (!probability && domain != DOMAIN_SCALE && domain != DOMAIN_POSITIVE &&
      domain != DOMAIN_NONNEGATIVE)
    return;
  node = probability ? node : positive_source(node);
  const Node *indices = node->operation == OP_GATHER ? node->operands[1] : NULL;
  if (indices)
    node = probability ? node->operands[0] : positive_source(node->operands[0]);
  if (node->operation != OP_PARAMETER)
    return;
  Symbol *symbol = compiler->statements.items[node->index].symbol;
  for (int i = 0; i < (indices ? indices : node)->length; i++) {
    int element = indices ? (int)indices->values[i] : i;
    symbol->natural.lower[element] = 0;
    if (probability)
      symbol->natural.upper[element] = 1;
  }
  if (!symbol->used_as)
    symbol->used_as = arena_format(compiler->arena, "the `%s` of `%s`",
                                   distribution->arguments[argument].name, distribution->name);
}

static double constant_or(const Node *node, int row, double otherwise) {
  return node && node->values ? row_of(node->values, node->length, row) : otherwise;
}

// An end that depends on other parameters is left open here, and enforced by the density.
static void prior_support(const Term *term, int element, double *lower, double *upper) {
  const Distribution *distribution = term->distribution;
  *lower = fmax(distribution->lower, constant_or(term->lower, element, -INFINITY));
  *upper = fmin(distribution->upper, constant_or(term->upper, element, INFINITY));
  for (int i = 0; i < distribution->argument_count; i++) {
    if (distribution->arguments[i].domain == DOMAIN_LOWER)
      *lower = fmax(*lower, constant_or(term->arguments[i], element, -INFINITY));
    if (distribution->arguments[i].domain == DOMAIN_UPPER)
      *upper = fmin(*upper, constant_or(term->arguments[i], element, INFINITY));
  }
}

void bound_leaf(const Term *term) {
  Node *leaf = term->x;
  leaf->least = INFINITY;
  leaf->most = -INFINITY;
  for (int i = 0; i < leaf->length; i++) {
    double lower, upper;
    prior_support(term, i, &lower, &upper);
    leaf->least = fmin(leaf->least, lower);
    leaf->most = fmax(leaf->most, upper);
  }
}

static Node *tighten(Graph *graph, Operation operation, Node *end, const double *natural,
                     int length) {
  bool uniform = true;
  for (int i = 1; i < length; i++)
    uniform &= natural[i] == natural[0];
  Node *required = graph_vector(graph, natural, uniform ? 1 : length);
  return end ? graph_binary(graph, operation, end, required) : required;
}

static bool find_support(Compiler *compiler, Symbol *symbol) {
  Model *model = compiler->model;
  Term *term = &symbol->statement->term;
  int length = symbol->leaf->length;
  bool narrowed = false, probability = false;
  for (int i = 0, at = symbol->leaf->index; i < length; i++, at++) {
    double lower, upper;
    prior_support(term, i, &lower, &upper);
    model->natural.lower[at] = symbol->natural.lower[i];
    model->natural.upper[at] = symbol->natural.upper[i];
    model->bounds.lower[at] = fmax(lower, symbol->natural.lower[i]);
    model->bounds.upper[at] = fmin(upper, symbol->natural.upper[i]);
    narrowed |= model->bounds.lower[at] > lower || model->bounds.upper[at] < upper;
    probability |= symbol->natural.upper[i] == 1;
    if (lower < upper && model->bounds.lower[at] >= model->bounds.upper[at])
      return REJECT(compiler, symbol->statement->place,
                    "`%s` is used as %s, so it must be %s, but this prior allows no such value.",
                    symbol->name, symbol->used_as, probability ? "between 0 and 1" : "positive");
  }
  if (narrowed) {
    term->lower = tighten(compiler->graph, OP_PMAX, term->lower, symbol->natural.lower, length);
    term->upper = tighten(compiler->graph, OP_PMIN, term->upper, symbol->natural.upper, length);
    NOTE(compiler, "`%s` is used as %s, so it is kept %s: its prior is truncated there.",
         symbol->name, symbol->used_as, probability ? "between 0 and 1" : "positive");
  }
  return true;
}

static void add_quantities(Model *model, Variable *variable) {
  Texts labels = variable->labels;
  for (int i = 0; i < (labels.count ? labels.count : 1); i++) {
    model->owners[model->quantities.count] = variable;
    PUSH(&model->arena, model->quantities,
         labels.count ? arena_format(&model->arena, "%s[%s]", variable->name, labels.items[i])
                      : variable->name);
  }
  PUSH(&model->arena, model->reported, variable->value);
}

// Whether it is one number however few rows are in use, so that the draws keep their columns.
static bool is_scalar_definition(const Expression *expression, const bool *scalar_statement) {
  for (; expression; expression = expression->operands.items[0]) {
    const Symbol *symbol = expression->symbol;
    if (symbol && symbol->kind == VARIABLE_COLUMN)
      return symbol->column->rows == 1;
    if (symbol)
      return scalar_statement[symbol->statement->number];
    if (!expression->operands.count || is_reduction(expression))
      return true;
    for (int k = 1; k < expression->operands.count; k++)
      if (!is_scalar_definition(expression->operands.items[k], scalar_statement))
        return false;
    if (expression->kind == EXPRESSION_INDEX)
      return true;
  }
  return true;
}

static void report_definitions(Compiler *compiler) {
  bool *scalar = NEW(compiler->scratch, bool, compiler->statements.count);
  for (int i = 0; i < compiler->order.count; i++) {
    const Statement *statement = &compiler->statements.items[compiler->order.items[i]];
    scalar[compiler->order.items[i]] =
        statement->symbol && !statement->symbol->index &&
        statement->symbol->value.node->length == 1 &&
        (statement->kind != STATEMENT_DEFINITION || is_scalar_definition(statement->right, scalar));
  }
  for (int s = 0; s < compiler->statements.count; s++) {
    const Symbol *symbol = compiler->statements.items[s].symbol;
    if (scalar[s] && symbol && symbol->kind == VARIABLE_DEFINITION && !symbol->value.node->values)
      add_quantities(compiler->model, symbol->variable);
  }
}

bool lay_out_parameters(Compiler *compiler) {
  Model *model = compiler->model;
  Arena *arena = compiler->arena;
  int dimension = model->dimension;
  if (!dimension)
    return REJECT(compiler, compiler->statements.items[0].place,
                  "The model has no parameter to sample. Replace a number by a name and give it a "
                  "prior, such as `mu ~ dnorm(0, 10)`.");
  model->owners = NEW(arena, Variable *, dimension + compiler->statements.count);
  model->bounds = (Bounds){new_vector(arena, dimension), new_vector(arena, dimension)};
  model->natural = (Bounds){new_vector(arena, dimension), new_vector(arena, dimension)};
  compiler->graph->dimension = dimension;
  compiler->graph->point = new_vector(arena, INPUT_KINDS * dimension);
  compiler->graph->gradient = new_vector(arena, INPUT_KINDS * dimension);
  for (int s = 0; s < compiler->statements.count; s++) {
    Symbol *symbol = compiler->statements.items[s].symbol;
    if (!symbol || symbol->kind != VARIABLE_PARAMETER)
      continue;
    symbol->leaf->index = model->quantities.count;
    add_quantities(model, symbol->variable);
    PUSH(arena, compiler->declared, symbol);
    if (!find_support(compiler, symbol))
      return false;
  }
  report_definitions(compiler);
  return true;
}
