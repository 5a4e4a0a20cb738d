// Chooses the rows that a model uses, and puts its columns in the graph.
#include "language/compiler.h"

#include <math.h>

static Place first_use(const Compiler *compiler, const Symbol *column) {
  for (int s = 0; s < compiler->statements.count; s++) {
    const Expressions *leaves = &compiler->statements.items[s].leaves;
    for (int i = 0; i < leaves->count; i++)
      if (leaves->items[i]->symbol == column)
        return leaves->items[i]->place;
  }
  return compiler->statements.items[0].place;
}

// A column of one value is a constant; all the others have to be equally long.
static bool count_rows(Compiler *compiler, int *rows) {
  const Symbol *longest = NULL;
  for (int i = 0; i < compiler->columns.count; i++) {
    const Symbol *symbol = compiler->columns.items[i];
    int own = symbol->column->rows;
    if (own == 0)
      return REJECT(compiler, first_use(compiler, symbol),
                    "`%s` has no rows. Load data with at least one row below the header.",
                    symbol->name);
    if (longest && own > 1 && *rows > 1 && own != *rows)
      return REJECT(compiler, first_use(compiler, symbol),
                    "`%s` has %d rows but `%s` has %d. Columns must be equally long; for two "
                    "samples, stack them in one column beside a column that names the group.",
                    symbol->name, own, longest->name, *rows);
    if (own > *rows) {
      longest = symbol;
      *rows = own;
    }
  }
  return true;
}

static bool drop_missing(Compiler *compiler, int rows) {
  Model *model = compiler->model;
  bool *missing = NEW(compiler->scratch, bool, rows);
  Texts incomplete = {0};
  const Symbol *culprit = NULL;
  for (int i = 0; i < compiler->columns.count; i++) {
    const Symbol *symbol = compiler->columns.items[i];
    for (int row = 0; row < rows; row++) {
      if (!isnan(row_of(symbol->column->cells, symbol->column->rows, row)))
        continue;
      missing[row] = true;
      if (culprit != symbol)
        PUSH(compiler->scratch, incomplete, symbol->name);
      culprit = symbol;
    }
  }
  model->rows = rows;
  if (!culprit)
    return true;
  model->kept_rows = NEW(compiler->arena, int, rows);
  model->rows = 0;
  for (int row = 0; row < rows; row++) {
    if (missing[row])
      PUSH(compiler->arena, compiler->dropped_rows, row);
    else
      model->kept_rows[model->rows++] = row;
  }
  const char *names = list_names(compiler->arena, incomplete.items, incomplete.count);
  if (!model->rows)
    return REJECT(compiler, first_use(compiler, culprit),
                  "No rows are left: every row has a missing value, among %s.", names);
  int dropped = compiler->dropped_rows.count;
  NOTE(compiler, "%d %s of %d left out for a missing value in %s.", dropped,
       dropped == 1 ? "row" : "rows", rows, names);
  return true;
}

static void load_column(Compiler *compiler, Symbol *symbol, uint64_t selection) {
  Model *model = compiler->model;
  const Column *column = symbol->column;
  int length = column->rows == 1 ? 1 : model->rows;
  double *values = column->cells;
  if (model->kept_rows && column->rows > 1) {
    values = new_vector(compiler->arena, length);
    for (int row = 0; row < length; row++)
      values[row] = column->cells[model->kept_rows[row]];
  }
  int index = (int)(column - compiler->table->columns.items);
  Node *node = graph_leaf(compiler->graph, OP_COLUMN, hash_mix(selection, index), values, length);
  node->index = index;
  symbol->value =
      (Value){node, length > 1 ? SHAPE_ROWS : SHAPE_SCALAR, NULL, column->labels ? column : NULL};
}

bool select_rows(Compiler *compiler) {
  Model *model = compiler->model;
  int rows = 0;
  if (!count_rows(compiler, &rows))
    return false;
  if (model->row_limit == 0 && rows > 0)
    return REJECT(compiler, first_use(compiler, compiler->columns.items[0]),
                  "No rows are in use. Use at least one row of the data.");
  if (!drop_missing(compiler,
                    model->row_limit > 0 && model->row_limit < rows ? model->row_limit : rows))
    return false;
  // Part of each column's identity, since the table's cache outlives this choice of rows.
  uint64_t selection = 0;
  for (int i = 0; i < compiler->dropped_rows.count; i++)
    selection = hash_mix(selection, compiler->dropped_rows.items[i]);
  for (int i = 0; i < compiler->columns.count; i++)
    load_column(compiler, compiler->columns.items[i], selection);
  return true;
}
