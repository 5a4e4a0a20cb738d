// Vectors with named elements: declaring `a[group]` or `b[1:4]`, and indexing them.
#include "language/compiler.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static int position_of(const Levels *levels, const char *label) {
  const char **found = map_get(&levels->positions, hash_text(label));
  return found ? (int)(found - levels->labels.items) : -1;
}

static const char *number_label(Model *model, double value) {
  const char *label = arena_format(&model->arena, "%.15g", value + 0.0); // + 0 makes -0 into 0
  return strtod(label, NULL) == value ? label : arena_format(&model->arena, "%.17g", value);
}

static Levels *index_labels(Model *model, Levels *levels) {
  for (int i = 0; i < levels->labels.count; i++)
    map_put(&model->arena, &levels->positions, hash_text(levels->labels.items[i]),
            &levels->labels.items[i]);
  return levels;
}

static int ascending(const void *a, const void *b) {
  double x = **(const double *const *)a, y = **(const double *const *)b;
  return (x > y) - (x < y);
}

// The distinct values of data: numbers ascending, text in order of first appearance.
static Levels *group_levels(Model *model, const Expression *index, Value value) {
  const double *cells = value.node->values;
  int rows = value.node->length;
  if (!cells) {
    (void)REJECT(model, index->place, "An index must come from data, but `%s` is not data.",
                 source(model, index));
    return NULL;
  }
  Map seen = {0};
  LIST(const double *) firsts = {0};
  for (int row = 0; row < rows; row++) {
    if (isnan(cells[row])) {
      (void)REJECT(model, index->place, "The index `%s` is not a number in row %d.",
                   source(model, index), table_row(model, row));
      return NULL;
    }
    uint64_t key = hash_number(0, cells[row] + 0.0);
    if (map_get(&seen, key))
      continue;
    if (firsts.count == MOST_PARAMETERS) {
      (void)REJECT(model, index->place,
                   "`%s` has too many different values to be a group: the limit is 2,000 "
                   "parameters.",
                   source(model, index));
      return NULL;
    }
    map_put(&model->scratch, &seen, key, value.node);
    PUSH(&model->scratch, firsts, cells + row);
  }
  if (!value.text && firsts.count)
    qsort(firsts.items, firsts.count, sizeof *firsts.items, ascending);

  Levels *levels = NEW(&model->arena, Levels, 1);
  double *first_rows = new_vector(&model->arena, firsts.count);
  for (int i = 0; i < firsts.count; i++) {
    double cell = *firsts.items[i];
    first_rows[i] = (double)(firsts.items[i] - cells);
    map_put(&model->scratch, &seen, hash_number(0, cell + 0.0), first_rows + i);
    PUSH(&model->arena, levels->labels,
         value.text ? value.text->labels[(int)cell] : number_label(model, cell));
  }
  double *indices = new_vector(&model->arena, rows);
  for (int row = 0; row < rows; row++)
    indices[row] =
        (double)((double *)map_get(&seen, hash_number(0, cells[row] + 0.0)) - first_rows);
  levels->text = value.text;
  levels->indices = graph_vector(&model->graph, indices, rows);
  levels->first_rows = graph_vector(&model->graph, first_rows, firsts.count);
  return index_labels(model, levels);
}

static const Levels *range_levels(Model *model, Expression *range) {
  double ends[2];
  for (int i = 0; i < 2; i++) {
    const Node *end = lower_number(model, range->operands.items[i]).node;
    if (!end)
      return NULL;
    ends[i] = end->values && end->length == 1 ? end->values[0] : NAN;
  }
  if (ends[0] != floor(ends[0]) || ends[1] != floor(ends[1]) || ends[0] > ends[1] ||
      fabs(ends[0]) > 1e9) {
    (void)REJECT(model, range->place, "`%s` must run up between whole numbers, as `1:4` does.",
                 source(model, range));
    return NULL;
  }
  if (ends[1] - ends[0] >= MOST_PARAMETERS) {
    (void)REJECT(model, range->place, "`%s` is too many: the limit is 2,000 parameters.",
                 source(model, range));
    return NULL;
  }
  Levels *levels = NEW(&model->arena, Levels, 1);
  for (int i = 0; i <= (int)(ends[1] - ends[0]); i++)
    PUSH(&model->arena, levels->labels, number_label(model, ends[0] + i));
  return index_labels(model, levels);
}

const Levels *declare_levels(Model *model, Expression *index) {
  if (index->kind == EXPRESSION_OPERATOR && *index->name == ':')
    return range_levels(model, index);
  Value value = lower_expression(model, index);
  return value.node ? group_levels(model, index, value) : NULL;
}

// By label where elements have them. Text labels and plain columns also count from 1, as in R.
static int find_element(Value vector, const char *label, bool by_count) {
  int position = vector.levels ? position_of(vector.levels, label) : -1;
  if (position >= 0 || !by_count)
    return position;
  double count = strtod(label, NULL);
  return count >= 1 && count <= vector.node->length && count == floor(count) ? (int)count - 1 : -1;
}

static Value reject_element(Model *model, const Expression *indexed, Value vector,
                            const char *label) {
  const Expression *index = indexed->operands.items[1];
  if (index->kind == EXPRESSION_STRING && !strchr("\"'", *index->place.from)) {
    Suggestion suggestion = {.written = label};
    for (int i = 0; i < model->table->columns.count; i++)
      suggest(&suggestion, model->table->columns.items[i].name);
    if (suggestion.best)
      return NO_VALUE(model, index->place, "`%s` is not a column; did you mean `%s`?", label,
                      suggestion.best);
  }
  if (vector.levels && !vector.levels->indices && index->symbol)
    return NO_VALUE(model, index->place,
                    "`%s` holds `%s`, which is not an element of `%s`. To have one for each of its "
                    "values, write the prior as `%s ~ …`.",
                    index->name, label, indexed->name, source(model, indexed));
  if (!vector.levels)
    return NO_VALUE(model, index->place, "`%s` has no element `%s`: it has %d, counted from 1.",
                    indexed->name, label, vector.node->length);
  return NO_VALUE(
      model, index->place, "`%s` has no element `%s`. Its elements are %s.", indexed->name, label,
      list_names(&model->arena, vector.levels->labels.items, vector.levels->labels.count));
}

// R's factors sort their levels, so the same number may pick another level there.
static void note_counted_level(Model *model, const char *name, const Levels *levels, int position) {
  const char *note = arena_format(
      &model->arena,
      "`%s[%d]` is `%s[%s]`: text levels are numbered in order of first appearance, where R would "
      "sort them. Write `%s[\"%s\"]` to be sure.",
      name, position + 1, name, levels->labels.items[position], name,
      levels->labels.items[position]);
  for (int i = 0; i < model->notes.count; i++)
    if (strcmp(model->notes.items[i], note) == 0)
      return;
  PUSH(&model->arena, model->notes, note);
}

Value lower_index(Model *model, Expression *indexed) {
  Graph *graph = &model->graph;
  Expression *name = indexed->operands.items[0], *index = indexed->operands.items[1];
  if (name->symbol && strcmp(name->symbol->name, name->name) != 0 && name->symbol->statement)
    return name->symbol->value; // an element that was declared by itself
  Value vector = lower_number(model, name);
  if (!vector.node)
    return vector;
  if (vector.shape == SHAPE_SCALAR && !vector.levels && vector.node->operation != OP_COLUMN)
    return NO_VALUE(model, indexed->place,
                    "`%s` is a single number, so it can't be indexed. For one value a group, "
                    "write its prior as `%s ~ …`.",
                    name->name, source(model, indexed));
  if (index->kind == EXPRESSION_STRING) {
    int position = find_element(vector, index->name, false);
    if (position < 0)
      return reject_element(model, indexed, vector, index->name);
    return (Value){.node =
                       graph_binary(graph, OP_GATHER, vector.node, graph_number(graph, position))};
  }

  Value value = lower_expression(model, index);
  const Levels *wanted = value.node ? group_levels(model, index, value) : NULL;
  if (!wanted)
    return (Value){0};
  if (vector.shape == SHAPE_ROWS && value.shape != SHAPE_SCALAR)
    return NO_VALUE(model, indexed->place,
                    "`%s` already has a value for each row, so write it without `[%s]`.",
                    name->name, source(model, index));
  bool by_count = !wanted->text && (!vector.levels || (vector.levels->text && !value.shape));
  double *positions = new_vector(&model->arena, wanted->labels.count);
  for (int i = 0; i < wanted->labels.count; i++) {
    positions[i] = find_element(vector, wanted->labels.items[i], by_count);
    if (positions[i] < 0)
      return reject_element(model, indexed, vector, wanted->labels.items[i]);
    if (vector.levels && position_of(vector.levels, wanted->labels.items[i]) < 0)
      note_counted_level(model, name->name, vector.levels, (int)positions[i]);
  }
  // Built from the numbers, so that a[g] and b[g] share one node of indices.
  int rows = value.node->length;
  double *indices = new_vector(&model->arena, rows);
  for (int row = 0; row < rows; row++)
    indices[row] = positions[(int)wanted->indices->values[row]];
  Node *index_node = graph_vector(graph, indices, rows);
  if (index->symbol && rows > 1)
    PUSH(&model->arena, index->symbol->indices, index_node);
  return (Value){graph_binary(graph, OP_GATHER, vector.node, index_node), value.shape, value.levels,
                 NULL};
}
