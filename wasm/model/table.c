#include "model/table.h"

#include <stdlib.h>
#include <string.h>

Table *mcmc_table_new(void) {
  Table *table = calloc(1, sizeof *table);
  if (!table)
    mcmc_out_of_memory();
  table->owners = 1;
  return table;
}

double *mcmc_table_add(Table *table, const char *name, int rows, const char *labels,
                       int label_count) {
  Arena *arena = &table->arena;
  Column column = {arena_text(arena, name, strlen(name)), rows, new_vector(arena, rows),
                   label_count ? NEW(arena, const char *, label_count) : NULL, label_count};
  for (int i = 0; i < label_count; i++) {
    column.labels[i] = arena_text(arena, labels, strlen(labels));
    labels += strlen(labels) + 1;
  }
  PUSH(arena, table->columns, column);
  return column.cells;
}

void mcmc_table_free(Table *table) {
  if (!table || --table->owners > 0)
    return;
  arena_free(&table->cache.arena);
  arena_free(&table->arena);
  free(table);
}
