// Declares Stan's data and variables, and writes statements into its blocks.
#include "export/stan.h"

#include "density/common.h"
#include <limits.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

const char *stan_at(Stan *stan, const char *code, const char *index) {
  const char *done = "";
  for (const char *mark; (mark = strstr(code, ELEMENT)); code = mark + 1)
    done = FORMAT(stan, "%s%.*s%s", done, (int)(mark - code), code, index);
  return FORMAT(stan, "%s%s", done, code);
}

static const char *size_of(Stan *stan, int length) {
  return length == stan->model->rows ? stan->rows : FORMAT(stan, "%d", length);
}

const char *stan_type(Stan *stan, int length, const char *bounds) {
  return length == 1 ? FORMAT(stan, "real%s", bounds)
                     : FORMAT(stan, "vector%s[%s]", bounds, size_of(stan, length));
}

Code stan_variable(Stan *stan, const char *name, int length) {
  return (Code){.element = length == 1 ? name : FORMAT(stan, "%s[" ELEMENT "]", name),
                .whole = name,
                .binding = BINDS_AS_ATOM};
}

void stan_statement(Stan *stan, StanBlock block, const char *statement, int length) {
  if (length > 1)
    statement = FORMAT(stan, "for (%s in 1:%s) {\n    %s\n  }", stan->index, size_of(stan, length),
                       stan_at(stan, statement, stan->index));
  PUSH(stan->arena, stan->statements[block], statement);
}

void stan_remember(Stan *stan, const Node *node, Code code) {
  Code *kept = NEW(stan->arena, Code, 1);
  *kept = code;
  map_put(stan->arena, &stan->codes, node->hash, kept);
}

Code stan_define(Stan *stan, const Node *node, Code code, const Variable *named) {
  StanBlock block = node->values                        ? BLOCK_TRANSFORMED_DATA
                    : map_get(&stan->saved, node->hash) ? BLOCK_TRANSFORMED_PARAMETERS
                                                        : BLOCK_MODEL;
  const char *wanted = map_get(&stan->wanted_names, node->hash);
  const char *name = named ? stan_name(stan, named) : stan_new_name(stan, wanted ? wanted : "part");
  Code variable = stan_variable(stan, name, node->length);
  variable.late = !node->values;
  bool at_once = node->length == 1 && !stan->statements[block].count;
  PUSH(stan->arena, stan->declarations[block],
       FORMAT(stan, "%s %s%s%s;%s", stan_type(stan, node->length, ""), name, at_once ? " = " : "",
              at_once ? code.element : "", stan_remark(stan, named)));
  if (!at_once)
    stan_statement(stan, block, FORMAT(stan, "%s = %s;", variable.element, code.element),
                   node->length);
  stan_remember(stan, node, variable);
  return variable;
}

// ---- Data

static Code literal(Stan *stan, double value) {
  bool integer = fabs(value) <= INT_MAX && value == floor(value);
  const char *text = FORMAT(stan, "%.15g", value + 0.0); // + 0 makes -0 into 0
  if (!isfinite(value))
    text = value > 0 ? "positive_infinity()" : value < 0 ? "negative_infinity()" : "not_a_number()";
  for (int digits = 16; isfinite(value) && strtod(text, NULL) != value; digits++)
    text = FORMAT(stan, "%.*g", digits, value);
  if (!integer && !strpbrk(text, ".e("))
    text = FORMAT(stan, "%s.0", text);
  return (Code){text, text, value < 0 ? BINDS_AS_SIGN : BINDS_AS_ATOM, .integer = integer};
}

static Code declare_data(Stan *stan, const char *name, const double *values, int length,
                         bool integer, const char *remark) {
  const char *type = !integer      ? stan_type(stan, length, "")
                     : length == 1 ? "int"
                                   : FORMAT(stan, "array[%s] int", size_of(stan, length));
  PUSH(stan->arena, stan->declarations[BLOCK_DATA], FORMAT(stan, "%s %s;%s", type, name, remark));
  if (length == 1)
    json_number(stan->data, name, values[0]);
  else
    json_numbers(stan->data, name, values, length);
  Code code = stan_variable(stan, name, length);
  code.integer = integer;
  return code;
}

static bool fits_integers(const double *values, int length) {
  for (int i = 0; i < length; i++)
    if (values[i] != floor(values[i]) || fabs(values[i]) > INT_MAX)
      return false;
  return true;
}

Code stan_code(Stan *stan, const Node *node) {
  const Code *known = map_get(&stan->codes, node->hash);
  if (known)
    return *known;
  if (node->operation == OP_CONSTANT && node->length == 1)
    return literal(stan, node->values[0]);
  const Variable *column =
      node->operation == OP_COLUMN ? map_get(&stan->variables, node->hash) : NULL;
  const char *name = column ? stan_name(stan, column) : stan_new_name(stan, "constants");
  bool integer = map_get(&stan->counts, node->hash) && fits_integers(node->values, node->length);
  Code code =
      declare_data(stan, name, node->values, node->length, integer, stan_remark(stan, column));
  stan_remember(stan, node, code);
  return code;
}

Code stan_operand(Stan *stan, const Node *node, int length) {
  Code code = stan_code(stan, node);
  return code.reduces && length > 1 ? stan_define(stan, node, code, NULL) : code;
}

// After the column that it comes from, if there is just one.
static const char *name_integers(Stan *stan, const Node *node, IntegerUse use) {
  const Variables *columns = &stan->model->columns;
  for (int i = 0; use == AS_INDEX && i < columns->count; i++) {
    const Variable *column = columns->items[i];
    for (int k = 0; k < column->indices.count; k++)
      if (column->indices.items[k] == node)
        return FORMAT(stan, "%s_id", stan_name(stan, column));
  }
  return use == AS_INDEX ? "index" : "counts";
}

Code stan_integers(Stan *stan, const Node *node, IntegerUse use) {
  uint64_t key = hash_mix(node->hash, use);
  Code *known = map_get(&stan->arrays, key);
  if (known)
    return *known;
  if (node->operation == OP_COLUMN && use != AS_INDEX && stan_code(stan, node).integer)
    return stan_code(stan, node);

  double *values = new_vector(stan->arena, node->length);
  for (int i = 0; node->values && i < node->length; i++) {
    double value = node->values[i];
    if (fabs(value - rint(value)) <= COUNT_TOLERANCE)
      value = rint(value);
    values[i] = use == AS_LOWEST_COUNT    ? fmax(ceil(value), 0)
                : use == AS_HIGHEST_COUNT ? fmin(floor(value), INT_MAX)
                                          : value + (use == AS_INDEX);
  }
  if (!node->values || !fits_integers(values, node->length))
    stan->failure = "Stan can't express this model: its counts, their sizes and their limits must "
                    "be whole numbers in the data, no larger than 2,147,483,647.";
  if (node->length == 1)
    return literal(stan, values[0]);
  known = NEW(stan->arena, Code, 1);
  *known = declare_data(stan, stan_new_name(stan, name_integers(stan, node, use)), values,
                        node->length, true, "");
  map_put(stan->arena, &stan->arrays, key, known);
  return *known;
}
