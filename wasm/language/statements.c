// Turns each statement into a named value or a term of the log posterior.
#include "language/arguments.h"
#include "language/compiler.h"

#include <math.h>
#include <string.h>

// In `a[g] ~ dnorm(b * u, 1)` the right side has a value for each row. It can stand for each group
// when the data in it are the same throughout the group.
static Node *by_level(Compiler *compiler, const Expression *expression, const Symbol *symbol) {
  const Levels *levels = symbol->value.levels;
  Node *node = expression->node;
  Nodes order = graph_order(compiler->graph, &node, 1, THROUGH_ROWS);
  for (int i = 0; i < order.count; i++) {
    const Node *data = order.items[i];
    data = data->operation == OP_GATHER && !data->values ? data->operands[1] : data;
    if (!data->values || data->length != node->length || (node->values && data != node))
      continue;
    for (int row = 0; row < data->length; row++) {
      int level = (int)levels->indices->values[row];
      int first = (int)levels->first_rows->values[level];
      if (data->values[row] != data->values[first] && row != first) {
        (void)REJECT(compiler, expression->place,
                     "`%s[%s]` is one number, but `%s` differs between its rows %d and %d. Use "
                     "only data that are constant within each group here, or drop the index.",
                     symbol->name, levels->labels.items[level], source(compiler, expression),
                     table_row(compiler->model, first), table_row(compiler->model, row));
        return NULL;
      }
    }
  }
  return graph_binary(compiler->graph, OP_GATHER, node, levels->first_rows);
}

// Makes a lowered expression fit what a statement declares: one value, or one for each element.
static Node *fit_to(Compiler *compiler, const Symbol *symbol, const Expression *expression,
                    Shape shape) {
  Node *node = expression->node;
  const Levels *levels = symbol->value.levels;
  if (node->length == 1)
    return node;
  if (levels && levels->indices && shape == SHAPE_ROWS && levels->indices->length == node->length)
    return by_level(compiler, expression, symbol);
  if (levels && node->length == levels->labels.count)
    return node;
  if (levels) {
    (void)REJECT(compiler, expression->place, "`%s` has %d elements, but `%s` has %d values.",
                 symbol->name, levels->labels.count, source(compiler, expression), node->length);
    return NULL;
  }
  Suggestion suggestion = {.written = symbol->name};
  Texts columns = {0};
  for (int i = 0; i < compiler->table->columns.count; i++) {
    PUSH(compiler->scratch, columns, compiler->table->columns.items[i].name);
    suggest(&suggestion, columns.items[i]);
  }
  const char *advice =
      suggestion.best
          ? arena_format(compiler->arena, "Did you mean the column `%s`?", suggestion.best)
      : shape == SHAPE_ROWS
          ? arena_format(compiler->arena,
                         "If it is the response, use its column's name (the columns are %s); if "
                         "it is a formula, write `<-`.",
                         list_names(compiler->arena, columns.items, columns.count))
          : "Give it an index too.";
  (void)REJECT(compiler, symbol->statement->left->place,
               "`%s` is not a column, so it is read as a single parameter, but `%s` has %d values. "
               "%s",
               symbol->name, source(compiler, expression), node->length, advice);
  return NULL;
}

static bool declare_shape(Compiler *compiler, Symbol *symbol) {
  if (!symbol->index)
    return true;
  const Levels *levels = symbol->value.levels = declare_levels(compiler, symbol->index);
  if (levels && levels->labels.count > 1)
    symbol->value.shape = levels->indices ? SHAPE_LEVELS : SHAPE_ELEMENTS;
  return levels;
}

// `mu = dnorm(0, 1)` is valid R, for the density of 0, but is never what was meant.
static bool is_mistaken_prior(const Statement *statement) {
  const Expression *call = statement->right;
  const Distribution *distribution =
      call->kind == EXPRESSION_CALL ? distribution_find(call->name) : NULL;
  if (!distribution || call->operands.count > distribution->argument_count)
    return false;
  for (int k = 0; k < call->operands.count; k++) {
    const char *name = call->operands.items[k] ? call->operands.items[k]->argument_name : NULL;
    if (name && (!strcmp(name, "x") || !strcmp(name, "log")))
      return false;
  }
  const Expression *first = call->operands.count ? call->operands.items[0] : NULL;
  return statement->symbol->column || !first || !first->symbol ||
         first->symbol->kind != VARIABLE_COLUMN;
}

static bool lower_definition(Compiler *compiler, Statement *statement) {
  Symbol *symbol = statement->symbol;
  Expression *left = statement->left, *right = statement->right;
  if (is_mistaken_prior(statement))
    return REJECT(compiler, statement->place,
                  "A distribution takes `~`, not `=` or `<-`: write `%s ~ %s`. (For the value of "
                  "a density, name its first argument: `x = …`.)",
                  source(compiler, left), source(compiler, right));
  bool linked = left->kind == EXPRESSION_CALL;
  Value value =
      linked || symbol->index ? lower_number(compiler, right) : lower_expression(compiler, right);
  if (!value.node || !declare_shape(compiler, symbol))
    return false;
  Graph *graph = compiler->graph;
  if (symbol->index) {
    Node *node = fit_to(compiler, symbol, right, value.shape);
    if (!node)
      return false;
    int count = symbol->value.levels->labels.count;
    if (node->length < count)
      node = graph_binary(graph, OP_GATHER, node,
                          graph_vector(graph, new_vector(compiler->arena, count), count));
    value = symbol->value;
    value.node = node;
  }
  if (linked)
    value.node = graph_unary(graph, strcmp(left->name, "log") ? OP_INV_LOGIT : OP_EXP, value.node);
  symbol->value = value;
  return true;
}

static bool lower_truncation(Compiler *compiler, Statement *statement, Value *shape) {
  static const char *const names[] = {"lower", "upper", NULL};
  Expression *call = statement->truncation, **ends = statement->inputs + TERM_LOWER;
  if (!match_arguments(compiler->problem, call, names, ends))
    return false;
  if (call->operands.count == 1 && ends[0] && !ends[0]->argument_name)
    return REJECT(compiler, call->place,
                  "Say which end this is: `T(%s, )` for a lower limit, `T(, %s)` for an upper one.",
                  source(compiler, ends[0]), source(compiler, ends[0]));
  for (int i = 0; i < 2; i++)
    if (ends[i] && !match_shape(compiler, shape, lower_number(compiler, ends[i]), call))
      return false;
  statement->term.lower = ends[0] ? ends[0]->node : graph_number(compiler->graph, -INFINITY);
  statement->term.upper = ends[1] ? ends[1]->node : graph_number(compiler->graph, INFINITY);
  return true;
}

static bool lower_observed(Compiler *compiler, Statement *statement, Value *shape) {
  Expression *left = statement->left;
  if (!match_shape(compiler, shape, lower_number(compiler, left), left))
    return false;
  statement->term.x = left->node;
  statement->term.likelihood = true;
  if (left->node->values)
    return true;
  const Expression *subject = subject_of(left, false);
  if (subject && subject->symbol && subject->symbol->statement)
    return REJECT(compiler, left->place,
                  "`%s` is defined on line %d, so it can't have a prior too. Keep one of the two.",
                  subject->name, subject->symbol->statement->place.line);
  return REJECT(compiler, left->place,
                "The left of `~` must be data or a parameter's bare name, not `%s`. Give a new "
                "parameter this prior and define the old one from it, as in `s <- exp(log_s)`.",
                source(compiler, left));
}

static bool declare_leaf(Compiler *compiler, Symbol *symbol) {
  if (!declare_shape(compiler, symbol))
    return false;
  int length = symbol->value.levels ? symbol->value.levels->labels.count : 1;
  compiler->model->dimension += length;
  if (compiler->model->dimension > MCMC_MOST_PARAMETERS)
    return REJECT(compiler, symbol->statement->left->place,
                  "The model has too many parameters: the limit is %s parameters.",
                  arena_grouped(compiler->arena, MCMC_MOST_PARAMETERS));
  int statement = symbol->statement->number;
  symbol->leaf = symbol->value.node =
      graph_leaf(compiler->graph, OP_PARAMETER, statement, NULL, length);
  symbol->leaf->index = statement; // until the parameters are laid out
  symbol->natural =
      (Bounds){new_vector(compiler->arena, length), new_vector(compiler->arena, length)};
  for (int i = 0; i < length; i++) {
    symbol->natural.lower[i] = -INFINITY;
    symbol->natural.upper[i] = INFINITY;
  }
  return true;
}

static bool lower_prior(Compiler *compiler, Statement *statement, Shape shape) {
  Symbol *symbol = statement->symbol;
  Term *term = &statement->term;
  Graph *graph = compiler->graph;
  if (!declare_leaf(compiler, symbol))
    return false;
  Node **inputs[] = {term->arguments, term->arguments + 1, term->arguments + 2, &term->lower,
                     &term->upper};
  for (int i = 0; i < MAX_OPERANDS; i++) {
    if (!statement->inputs[i])
      continue;
    *inputs[i] = fit_to(compiler, symbol, statement->inputs[i], shape);
    if (!*inputs[i])
      return false;
  }
  if (term->distribution->discrete)
    return REJECT(compiler, statement->place,
                  "`%s` is not a column, so it is a parameter, and a parameter can't have the "
                  "discrete prior `%s`. If it is data, check its name against the columns; if "
                  "not, use a continuous prior such as `dgamma`, `dbeta` or `dunif`.",
                  symbol->name, term->distribution->name);
  term->x = symbol->leaf;
  bound_leaf(term);
  for (int i = 0; i < compiler->noncentred.count; i++) {
    if (strcmp(compiler->noncentred.items[i], symbol->name) != 0)
      continue;
    Node *deviation = graph_multiply(graph, term->arguments[1], symbol->leaf);
    symbol->value.node = graph_add(graph, term->arguments[0], deviation);
    term->arguments[0] = graph_number(graph, 0);
    term->arguments[1] = graph_number(graph, 1);
  }
  return true;
}

static bool lower_distributed(Compiler *compiler, Statement *statement) {
  Expression *right = statement->right;
  Value shape = {0};
  if (!statement->symbol && !lower_observed(compiler, statement, &shape))
    return false;
  if (!lower_distribution(compiler, right, false, statement->inputs, &statement->term, &shape))
    return false;
  if (statement->truncation && !lower_truncation(compiler, statement, &shape))
    return false;
  if (statement->symbol)
    return lower_prior(compiler, statement, shape.shape);
  if (statement->term.x->length == 1 && shape.shape != SHAPE_SCALAR) {
    // One observed value stands for every row; give it that length, as plots expect.
    Graph *graph = compiler->graph;
    int length = shape.node->length;
    Node *zeros = graph_vector(graph, new_vector(compiler->arena, length), length);
    statement->term.x = graph_binary(graph, OP_ADD, statement->term.x, zeros);
  }
  return true;
}

static bool mentions_data(const Statement *statement, const bool *statement_reads) {
  for (int i = 0; i < statement->leaves.count; i++) {
    const Symbol *symbol = statement->leaves.items[i]->symbol;
    if (symbol && symbol->kind == VARIABLE_COLUMN)
      return true;
    if (symbol && symbol->kind == VARIABLE_DEFINITION && statement_reads[symbol->statement->number])
      return true;
  }
  return false;
}

bool lower_statements(Compiler *compiler) {
  bool *reads_data = NEW(compiler->scratch, bool, compiler->statements.count);
  for (int i = 0; i < compiler->order.count; i++) {
    int index = compiler->order.items[i];
    Statement *statement = &compiler->statements.items[index];
    reads_data[index] = mentions_data(statement, reads_data);
    if (statement->kind == STATEMENT_DEFINITION) {
      lower_definition(compiler, statement);
    } else if (statement->kind == STATEMENT_DISTRIBUTED) {
      lower_distributed(compiler, statement);
    } else {
      statement->term.x = lower_number(compiler, statement->right).node;
      statement->term.likelihood = reads_data[index];
    }
    if (compiler->problem->message)
      return false;
  }
  return true;
}
