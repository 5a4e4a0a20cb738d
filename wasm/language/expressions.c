// Turns names and operators into graph nodes.
#include "language/compiler.h"

#include <stdlib.h>
#include <string.h>

bool match_shape(Compiler *compiler, Value *shape, Value value, const Expression *where) {
  if (!value.node)
    return false;
  if (shape->shape != SHAPE_SCALAR && value.shape != SHAPE_SCALAR) {
    // Groups are not in the order of the rows, even when there are as many.
    bool crossed = shape->shape + value.shape == SHAPE_ROWS + SHAPE_LEVELS;
    if (crossed || shape->node->length != value.node->length) {
      if (shape->shape == SHAPE_ROWS || value.shape == SHAPE_ROWS)
        return REJECT(compiler, where->place,
                      "`%s` mixes a value for each row with a whole vector of parameters. Say "
                      "which element each row takes, as in `a[group]` or `b[1]`.",
                      source(compiler, where));
      return REJECT(compiler, where->place, "`%s` mixes vectors of %d and %d elements.",
                    source(compiler, where), shape->node->length, value.node->length);
    }
    if (shape->shape == SHAPE_LEVELS && value.shape == SHAPE_LEVELS &&
        shape->levels->indices != value.levels->indices)
      return REJECT(compiler, where->place,
                    "`%s` mixes vectors that belong to different groupings.",
                    source(compiler, where));
  }
  if (value.shape > shape->shape)
    *shape = (Value){value.node, value.shape, value.levels, NULL};
  return true;
}

static Value reject_text(Compiler *compiler, const Expression *expression, Value value) {
  if (!value.text)
    return value;
  // Point at the word that keeps a column of numbers from being one, if that is the cause.
  int row = 0, numbers = 0;
  for (int i = value.node->length - 1; i >= 0; i--) {
    char *end;
    (void)strtod(value.text->labels[(int)value.node->values[i]], &end);
    numbers += !*end;
    row = *end ? i : row;
  }
  const char *name = source(compiler, expression);
  const char *word = value.text->labels[(int)value.node->values[row]];
  if (numbers)
    return NO_VALUE(compiler, expression->place,
                    "`%s` is text, not numbers: row %d holds \"%s\". Correct that cell, or write "
                    "`NA` for a missing value.",
                    name, table_row(compiler->model, row), word);
  return NO_VALUE(compiler, expression->place,
                  "`%s` is text (row %d holds \"%s\"), so it can't be used as a number. Use it as "
                  "a group, `a[%s]`, or compare it: `%s == \"%s\"`.",
                  name, table_row(compiler->model, row), word, name, name, word);
}

Value lower_number(Compiler *compiler, Expression *expression) {
  return reject_text(compiler, expression, lower_expression(compiler, expression));
}

static Value compare_text(Compiler *compiler, const Expression *comparison, Expression *column,
                          const Expression *word) {
  Value value = lower_expression(compiler, column);
  if (!value.node)
    return value;
  if (!value.text)
    return NO_VALUE(compiler, word->place, "`%s` holds numbers, so compare it without quotes.",
                    source(compiler, column));
  int label = 0;
  while (label < value.text->label_count && strcmp(value.text->labels[label], word->name) != 0)
    label++;
  if (label == value.text->label_count)
    return NO_VALUE(compiler, word->place, "No row of `%s` holds \"%s\". Its values are %s.",
                    source(compiler, column), word->name,
                    list_names(compiler->arena, value.text->labels, value.text->label_count));
  Graph *graph = compiler->graph;
  Node *equal = graph_binary(graph, OP_EQUAL, value.node, graph_number(graph, label));
  return (Value){.node = *comparison->name == '!' ? graph_unary(graph, OP_NOT, equal) : equal,
                 .shape = value.shape};
}

static bool compares_text(const Expression *binary) {
  return (!strcmp(binary->name, "==") || !strcmp(binary->name, "!=")) &&
         (binary->operands.items[0]->kind == EXPRESSION_STRING ||
          binary->operands.items[1]->kind == EXPRESSION_STRING);
}

static Value lower_binary(Compiler *compiler, Expression *binary, Value left) {
  static const struct {
    const char *text;
    Operation operation;
    bool swapped, negated;
  } operators[] = {
      {"+", OP_ADD, false, false},      {"-", OP_SUBTRACT, false, false},
      {"*", OP_MULTIPLY, false, false}, {"/", OP_DIVIDE, false, false},
      {"^", OP_POWER, false, false},    {"**", OP_POWER, false, false},
      {"%%", OP_MODULO, false, false},  {"%/%", OP_QUOTIENT, false, false},
      {"<", OP_LESS, false, false},     {">", OP_LESS, true, false},
      {"<=", OP_AT_MOST, false, false}, {">=", OP_AT_MOST, true, false},
      {"==", OP_EQUAL, false, false},   {"!=", OP_EQUAL, false, true},
      {"&", OP_AND, false, false},      {"&&", OP_AND, false, false},
      {"|", OP_OR, false, false},       {"||", OP_OR, false, false},
  };
  Value right = lower_number(compiler, binary->operands.items[1]), result = {0};
  if (!match_shape(compiler, &result, left, binary) ||
      !match_shape(compiler, &result, right, binary))
    return (Value){0};
  for (size_t i = 0; i < sizeof operators / sizeof *operators; i++) {
    if (strcmp(binary->name, operators[i].text) != 0)
      continue;
    bool swapped = operators[i].swapped;
    result.node = graph_binary(compiler->graph, operators[i].operation,
                               swapped ? right.node : left.node, swapped ? left.node : right.node);
    if (operators[i].negated)
      result.node = graph_unary(compiler->graph, OP_NOT, result.node);
    return result;
  }
  return NO_VALUE(compiler, binary->place,
                  "`:` only declares a vector, as in `b[1:4] ~ dnorm(0, 1)`. For an interaction, "
                  "multiply: `b * x * z`.");
}

static bool continues_chain(const Expression *expression) {
  return expression->kind == EXPRESSION_OPERATOR && expression->operands.count == 2 &&
         !compares_text(expression);
}

static Value lower_chain(Compiler *compiler, Expression *top) {
  Expression *step = top;
  while (continues_chain(step))
    step = step->operands.items[0];
  Value value = lower_number(compiler, step);
  while (step != top && value.node) {
    step = step->parent;
    value = lower_binary(compiler, step, value);
    step->node = value.node;
  }
  return value;
}

static Value lower_operator(Compiler *compiler, Expression *expression) {
  Expression *first = expression->operands.items[0];
  if (continues_chain(expression))
    return lower_chain(compiler, expression);
  if (expression->operands.count == 2) {
    Expression *second = expression->operands.items[1];
    bool word_first = first->kind == EXPRESSION_STRING;
    return compare_text(compiler, expression, word_first ? second : first,
                        word_first ? first : second);
  }
  if (*expression->name == '(')
    return lower_expression(compiler, first);
  Value value = lower_number(compiler, first);
  if (value.node && *expression->name != '+')
    value.node =
        graph_unary(compiler->graph, *expression->name == '-' ? OP_NEGATE : OP_NOT, value.node);
  return value;
}

static Value lower_kind(Compiler *compiler, Expression *expression) {
  switch (expression->kind) {
  case EXPRESSION_STRING:
    return NO_VALUE(compiler, expression->place,
                    "\"%s\" is text. Name a column without quotes, or in backticks if it has a "
                    "space; text only goes in a comparison, as in `group == \"control\"`.",
                    expression->name);
  case EXPRESSION_OPERATOR:
    return lower_operator(compiler, expression);
  case EXPRESSION_CALL:
    return lower_call(compiler, expression);
  case EXPRESSION_INDEX:
    return lower_index(compiler, expression);
  default:
    if (expression->symbol)
      return expression->symbol->value;
    return (Value){.node = graph_number(compiler->graph, expression->number)};
  }
}

Value lower_expression(Compiler *compiler, Expression *expression) {
  Value value = lower_kind(compiler, expression);
  expression->node = value.node;
  return value;
}
