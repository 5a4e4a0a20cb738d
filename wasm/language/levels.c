// Vectors with named elements: declaring `a[group]` or `b[1:4]`, and indexing them.
#include "language/compiler.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static int position_of(const Levels *levels, const char *label) {
  const char **found = map_get(&levels->positions, hash_text(label));
  return found ? (int)(found - levels->labels.items) : -1;
}

static const char *number_label(Compiler *compiler, double value) {
  const char *label = arena_format(compiler->arena, "%.15g", value + 0.0); // + 0 makes -0 into 0
  return strtod(label, NULL) == value ? label : arena_format(compiler->arena, "%.17g", value);
}

static Levels *index_labels(Compiler *compiler, Levels *levels) {
  for (int i = 0; i < levels->labels.count; i++)
    map_put(compiler->arena, &levels->positions, hash_text(levels->labels.items[i]),
            &levels->labels.items[i]);
  return levels;
}

static int ascending(const void *a, const void *b) {
  double x = **(const double *const *)a, y = **(const double *const *)b;
  return (x > y) - (x < y);
}

// The distinct values of data: numbers ascending, text in order of first appearance.
static Levels *group_levels(Compiler *compiler, const Expression *index, Value value) {
  const double *cells = value.node->values;
  int rows = value.node->length;
  if (!cells) {
    (void)REJECT(compiler, index->place, "An index must come from data, but `%s` is not data.",
                 source(compiler, index));
    return NULL;
  }
  Map seen = {0};
  LIST(const double *) firsts = {0};
  for (int row = 0; row < rows; row++) {
    if (isnan(cells[row])) {
      (void)REJECT(compiler, index->place, "The index `%s` is not a number in row %d.",
                   source(compiler, index), table_row(compiler->model, row));
      return NULL;
    }
    uint64_t key = hash_number(0, cells[row] + 0.0);
    if (map_get(&seen, key))
      continue;
    if (firsts.count == MCMC_MOST_PARAMETERS) {
      (void)REJECT(compiler, index->place,
                   "`%s` has too many different values to be a group: the limit is %s parameters.",
                   source(compiler, index), arena_grouped(compiler->arena, MCMC_MOST_PARAMETERS));
      return NULL;
    }
    map_put(compiler->scratch, &seen, key, value.node);
    PUSH(compiler->scratch, firsts, cells + row);
  }
  if (!value.text && firsts.count)
    qsort(firsts.items, firsts.count, sizeof *firsts.items, ascending);

  Levels *levels = NEW(compiler->arena, Levels, 1);
  double *first_rows = new_vector(compiler->arena, firsts.count);
  for (int i = 0; i < firsts.count; i++) {
    double cell = *firsts.items[i];
    first_rows[i] = (double)(firsts.items[i] - cells);
    map_put(compiler->scratch, &seen, hash_number(0, cell + 0.0), first_rows + i);
    PUSH(compiler->arena, levels->labels,
         value.text ? value.text->labels[(int)cell] : number_label(compiler, cell));
  }
  double *indices = new_vector(compiler->arena, rows);
  for (int row = 0; row < rows; row++)
    indices[row] =
        (double)((double *)map_get(&seen, hash_number(0, cells[row] + 0.0)) - first_rows);
  levels->text = value.text;
  levels->indices = graph_vector(compiler->graph, indices, rows);
  levels->first_rows = graph_vector(compiler->graph, first_rows, firsts.count);
  return index_labels(compiler, levels);
}

static const Levels *range_levels(Compiler *compiler, Expression *range) {
  double ends[2];
  for (int i = 0; i < 2; i++) {
    const Node *end = lower_number(compiler, range->operands.items[i]).node;
    if (!end)
      return NULL;
    ends[i] = end->values && end->length == 1 ? end->values[0] : NAN;
  }
  if (ends[0] != floor(ends[0]) || ends[1] != floor(ends[1]) || ends[0] > ends[1] ||
      fabs(ends[0]) > 1e9) {
    (void)REJECT(compiler, range->place, "`%s` must run up between whole numbers, as `1:4` does.",
                 source(compiler, range));
    return NULL;
  }
  if (ends[1] - ends[0] >= MCMC_MOST_PARAMETERS) {
    (void)REJECT(compiler, range->place, "`%s` is too many: the limit is %s parameters.",
                 source(compiler, range), arena_grouped(compiler->arena, MCMC_MOST_PARAMETERS));
    return NULL;
  }
  Levels *levels = NEW(compiler->arena, Levels, 1);
  for (int i = 0; i <= (int)(ends[1] - ends[0]); i++)
    PUSH(compiler->arena, levels->labels, number_label(compiler, ends[0] + i));
  return index_labels(compiler, levels);
}

const Levels *declare_levels(Compiler *compiler, Expression *index) {
  if (index->kind == EXPRESSION_OPERATOR && *index->name == ':')
    return range_levels(compiler, index);
  Value value = lower_expression(compiler, index);
  return value.node ? group_levels(compiler, index, value) : NULL;
}

// By label where elements have them. Text labels and plain columns also count from 1, as in R.
static int find_element(Value vector, const char *label, bool by_count) {
  int position = vector.levels ? position_of(vector.levels, label) : -1;
  if (position >= 0 || !by_count)
    return position;
  double count = strtod(label, NULL);
  return count >= 1 && count <= vector.node->length && count == floor(count) ? (int)count - 1 : -1;
}

static Value reject_element(Compiler *compiler, const Expression *indexed, Value vector,
                            const char *label) {
  const Expression *index = indexed->operands.items[1];
  if (index->kind == EXPRESSION_STRING && !strchr("\"'", *index->place.from)) {
    Suggestion suggestion = {.written = label};
    for (int i = 0; i < compiler->table->columns.count; i++)
      suggest(&suggestion, compiler->table->columns.items[i].name);
    if (suggestion.best)
      return NO_VALUE(compiler, index->place, "`%s` is not a column; did you mean `%s`?", label,
                      suggestion.best);
  }
  if (vector.levels && !vector.levels->indices && index->symbol)
    return NO_VALUE(compiler, index->place,
                    "`%s` holds `%s`, which is not an element of `%s`. To have one for each of its "
                    "values, write the prior as `%s ~ …`.",
                    index->name, label, indexed->name, source(compiler, indexed));
  if (!vector.levels)
    return NO_VALUE(compiler, index->place, "`%s` has no element `%s`: it has %d, counted from 1.",
                    indexed->name, label, vector.node->length);
  return NO_VALUE(
      compiler, index->place, "`%s` has no element `%s`. Its elements are %s.", indexed->name,
      label, list_names(compiler->arena, vector.levels->labels.items, vector.levels->labels.count));
}

// R's factors sort their levels, so the same number may pick another level there.
static void note_counted_level(Compiler *compiler, const char *name, const Levels *levels,
                               int position) {
  const char *note = arena_format(
      compiler->arena,
      "`%s[%d]` is `%s[%s]`: text levels are numbered in order of first appearance, where R would "
      "sort them. Write `%s[\"%s\"]` to be sure.",
      name, position + 1, name, levels->labels.items[position], name,
      levels->labels.items[position]);
  for (int i = 0; i < compiler->notes.count; i++)
    if (strcmp(compiler->notes.items[i], note) == 0)
      return;
  PUSH(compiler->arena, compiler->notes, note);
}

Value lower_index(Compiler *compiler, Expression *indexed) {
  Graph *graph = compiler->graph;
  Expression *name = indexed->operands.items[0], *index = indexed->operands.items[1];
  if (name->symbol && strcmp(name->symbol->name, name->name) != 0 && name->symbol->statement)
    return name->symbol->value; // an element that was declared by itself
  Value vector = lower_number(compiler, name);
  if (!vector.node)
    return vector;
  if (vector.shape == SHAPE_SCALAR && !vector.levels && vector.node->operation != OP_COLUMN)
    return NO_VALUE(compiler, indexed->place,
                    "`%s` is a single number, so it can't be indexed. For one value a group, "
                    "write its prior as `%s ~ …`.",
                    name->name, source(compiler, indexed));
  if (index->kind == EXPRESSION_STRING) {
    int position = find_element(vector, index->name, false);
    if (position < 0)
      return reject_element(compiler, indexed, vector, index->name);
    return (Value){.node =
                       graph_binary(graph, OP_GATHER, vector.node, graph_number(graph, position))};
  }

  Value value = lower_expression(compiler, index);
  const Levels *wanted = value.node ? group_levels(compiler, index, value) : NULL;
  if (!wanted)
    return (Value){0};
  if (vector.shape == SHAPE_ROWS && value.shape != SHAPE_SCALAR)
    return NO_VALUE(compiler, indexed->place,
                    "`%s` already has a value for each row, so write it without `[%s]`.",
                    name->name, source(compiler, index));
  bool by_count = !wanted->text && (!vector.levels || (vector.levels->text && !value.shape));
  double *positions = new_vector(compiler->arena, wanted->labels.count);
  for (int i = 0; i < wanted->labels.count; i++) {
    positions[i] = find_element(vector, wanted->labels.items[i], by_count);
    if (positions[i] < 0)
      return reject_element(compiler, indexed, vector, wanted->labels.items[i]);
    if (vector.levels && position_of(vector.levels, wanted->labels.items[i]) < 0)
      note_counted_level(compiler, name->name, vector.levels, (int)positions[i]);
  }
  // Built from the numbers, so that a[g] and b[g] share one node of indices.
  int rows = value.node->length;
  double *indices = new_vector(compiler->arena, rows);
  for (int row = 0; row < rows; row++)
    indices[row] = positions[(int)wanted->indices->values[row]];
  Node *index_node = graph_vector(graph, indices, rows);
  if (index->symbol && rows > 1)
    PUSH(compiler->arena, index->symbol->indices, index_node);
  return (Value){graph_binary(graph, OP_GATHER, vector.node, index_node), value.shape, value.levels,
                 NULL};
}
