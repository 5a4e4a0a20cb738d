// Finds the statement and the row that leave a point without a density.
#include "language/compiler.h"

#include "numeric/simd.h"

// The first part of a line that is data, and not finite in this row: `log(x)` where x is 0.
static const char *blame_data(Model *model, const Statement *statement, int row) {
  Nodes order = graph_order(&model->graph, (Node *[]){term_rows(&model->graph, &statement->term)},
                            1, THROUGH_EVERYTHING);
  for (int s = 0; s < model->order.count; s++) {
    const Expressions *leaves = &model->statements.items[model->order.items[s]].leaves;
    for (int i = 0; i < leaves->count; i++) {
      for (const Expression *part = leaves->items[i];
           leaves->items[i]->symbol && part && part->node && part->node->values;
           part = part->parent) {
        const Node *node = part->node;
        bool has_row = node->length == 1 || row < node->length;
        if (has_row && order_has(&order, node) &&
            !isfinite(row_of(node->values, node->length, row)))
          return arena_format(&model->arena,
                              "`%s` is not a finite number there. Look for the log or root of zero "
                              "or a negative number, or a division by zero, such as by the sd of a "
                              "constant column.",
                              source(model, part));
      }
    }
  }
  return NULL;
}

static bool explain_statement(Model *model, const Statement *statement, const char *lead,
                              Problem *problem) {
  const Term *term = &statement->term;
  Node *outputs[] = {term_rows(&model->graph, term), term->x};
  const Program *program = program_build(&model->graph, outputs, 2, PROGRAM_PLAIN);
  program_run(program);
  for (int row = 0, length = outputs[0]->length; row < length; row++) {
    double density = program_output(program, 0, row), x = program_output(program, 1, row);
    if (isfinite(density))
      continue;
    const char *reason = blame_data(model, statement, row);
    if (!reason && term->distribution) {
      double inputs[MAX_OPERANDS];
      read_inputs(model_inputs(model, term->statement), row, inputs);
      reason = explain_density(model, statement, x, inputs, true);
    }
    if (!reason)
      reason = isnan(density) ? "its density is undefined (NaN) there."
               : density > 0  ? "its density is infinite there."
                              : "its density is zero there.";
    (void)FAIL(problem, statement->place, "%s The cause is `%s` (line %d%s): %s", lead,
               quote(problem->arena, statement->place), statement->place.line,
               name_row(model, statement, row, length), reason);
    return true;
  }
  return false;
}

void model_explain(Model *model, const double *point, const char *lead, Problem *problem) {
  vector_copy(model->graph.point, point, model->dimension);
  // Priors first: a start outside its own prior is the cause of whatever the likelihood makes of
  // it.
  for (int likelihood = 0; likelihood < 2; likelihood++) {
    for (int i = 0; i < model->order.count; i++) {
      const Statement *statement = &model->statements.items[model->order.items[i]];
      if (statement->kind != STATEMENT_DEFINITION && statement->term.likelihood == likelihood &&
          explain_statement(model, statement, lead, problem))
        return;
    }
  }
  (void)FAIL(problem, model->statements.items[0].place,
             "%s The log density overflows there, or a parameter is on the very edge of its range. "
             "Rescale the data, or start further inside.",
             lead);
}
