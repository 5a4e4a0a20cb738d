// The variables of a step: those that it is given, its own, and names that are neither.
#include "model/model.h"
#include "script/compile.h"

#include <string.h>

Vector lasting(Script *script, double value, Kind kind) {
  return (Vector){copy_vector(script->arena, &value, 1), NULL, 1, kind};
}

// A column over the rows that the model uses.
static Vector column_values(Script *script, const Column *column) {
  const Model *model = script->model;
  int rows = rows_in_use(model, column);
  if (!rows)
    return (Vector){column->cells, NULL, column->rows, KIND_REAL};
  double *x = model->kept_rows ? new_vector(script->arena, rows) : column->cells;
  for (int i = 0; model->kept_rows && i < rows; i++)
    x[i] = column->cells[model->kept_rows[i]];
  return (Vector){x, NULL, rows, KIND_REAL};
}

static const Column *column_named(const Script *script, const char *name) {
  const Table *table = script->model->table;
  for (int i = 0; table && i < table->columns.count; i++)
    if (strcmp(table->columns.items[i].name, name) == 0)
      return &table->columns.items[i];
  return NULL;
}

int slot_named(Script *script, const char *name) {
  for (int i = 0; i < script->slots.count; i++)
    if (strcmp(script->slots.items[i].name, name) == 0)
      return i;
  Slot slot = {.name = name};
  const Column *column = column_named(script, name);
  if (column && !column->labels)
    slot.given = column_values(script, column);
  else if (!column && strcmp(name, "pi") == 0)
    slot.given = lasting(script, acos(-1), KIND_REAL);
  else if (!column && (strcmp(name, "T") == 0 || strcmp(name, "F") == 0))
    slot.given = lasting(script, *name == 'T', KIND_LOGICAL);
  slot.is_given = slot.given.kind != KIND_NONE;
  PUSH(script->arena, script->slots, slot);
  return script->slots.count - 1;
}

Texts variable_names(const Script *script) {
  Texts names = {0};
  const Table *table = script->model->table;
  for (int i = 0; i < script->slots.count; i++) {
    const Slot *slot = &script->slots.items[i];
    if (i <= SLOT_ITERATION || (slot->assignments && !slot->is_given))
      PUSH(script->arena, names, slot->name);
  }
  for (int i = 0; table && i < table->columns.count; i++)
    if (!table->columns.items[i].labels)
      PUSH(script->arena, names, table->columns.items[i].name);
  return names;
}

static bool refuse_name(Script *script, const Expression *name) {
  const Model *model = script->model;
  Problem *problem = script->problem;
  if (column_named(script, name->name))
    return FAIL(problem, name->place, "`%s` is a column of text, which isn't supported in a step.",
                name->name);
  for (int i = 0; i < model->quantities.count; i++) {
    if (strcmp(model->owners[i]->name, name->name) != 0)
      continue;
    if (i < model->dimension)
      return FAIL(problem, name->place, "`%s` is a parameter. Read it as `current[\"%s\"]`.",
                  name->name, model->quantities.items[i]);
    return FAIL(problem, name->place,
                "The model's `%s` isn't known in a step. Work it out here from `current`.",
                name->name);
  }
  if (find_builtin(builtins, name->name))
    return FAIL(problem, name->place, "`%s` is a function: write `%s(…)`.", name->name, name->name);
  Suggestion suggestion = {.written = name->name};
  Texts names = variable_names(script);
  for (int i = 0; i < names.count; i++)
    suggest(&suggestion, names.items[i]);
  if (suggestion.best)
    return FAIL(problem, name->place, "There is no `%s`; did you mean `%s`?", name->name,
                suggestion.best);
  return FAIL(problem, name->place, "There is no `%s`. Give it a value first, as in `%s <- 1`.",
              name->name, name->name);
}

bool check_names(Script *script, const Code *code) {
  const Slot *slot = &script->slots.items[code->slot];
  if (code->run == run_variable && !slot->is_given && !slot->assignments)
    return refuse_name(script, code->source);
  for (int i = 0; i < code->operands.count; i++)
    if (code->operands.items[i] && !check_names(script, code->operands.items[i]))
      return false;
  return true;
}
