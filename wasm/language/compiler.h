// The compiler's passes, in the order they run after `parse`. Each is false after a mistake, which
// it leaves in model->problem.
#ifndef LANGUAGE_COMPILER_H
#define LANGUAGE_COMPILER_H

#include "model/model.h"

// names.c: decides what each name is, and orders the statements.
bool resolve_names(Model *model);
// rows.c: leaves out rows with missing values, and puts the columns in the graph.
bool select_rows(Model *model);
// statements.c: turns each statement into a value or a term.
bool lower_statements(Model *model);
// parameters.c: lays out the parameters, and finds their supports.
bool lay_out_parameters(Model *model);
// checks.c: refuses constants that no parameter values could make sense of.
bool check_terms(Model *model);

// ---- What the passes share

#define REJECT(model, at, ...) FAIL(&(model)->problem, at, __VA_ARGS__)
#define NO_VALUE(model, at, ...) ((void)REJECT(model, at, __VA_ARGS__), (Value){0})

static inline const char *source(Model *model, const Expression *expression) {
  return quote(&model->arena, expression->place);
}

// The name inside `name`, `name[index]` or `link(…)` of those; NULL for anything else.
Expression *subject_of(Expression *left, bool through_link);

// expressions.c
Value lower_expression(Model *model, Expression *expression);
// The same, but text is a mistake.
Value lower_number(Model *model, Expression *expression);
// Folds `value` into `shape`, which starts zeroed. False if their lengths don't go together.
bool match_shape(Model *model, Value *shape, Value value, const Expression *where);

// functions.c
Value lower_call(Model *model, Expression *call);
bool is_reduction(const Expression *call);
// Puts a call's arguments in the order of `names`, which ends with NULL.
bool match_arguments(Model *model, const Expression *call, const char *const *names,
                     Expression **out);
// Fills in term->distribution and term->arguments, and leaves the expressions in `given`. As a
// function, a distribution also takes `x` before its own arguments and `log` after them.
bool lower_distribution(Model *model, Expression *call, bool as_function, Expression **given,
                        Term *term, Value *shape);

// levels.c
const Levels *declare_levels(Model *model, Expression *index);
Value lower_index(Model *model, Expression *indexed);

// parameters.c: records what using a node as this argument requires of a parameter.
void require_domain(Model *model, Node *node, const Distribution *distribution, int argument);
// Tells the parameter of a prior what range that allows it.
void bound_leaf(const Term *term);

// precision.c: warns if a `~` statement seems to give a precision for an sd.
void check_precision(Model *model, const Statement *statement);

// checks.c: a reason to distrust any run of the model.
void model_warn(Model *model, const char *message);
// Why a distribution's density is zero or undefined at x; NULL if it can't tell. The
// inputs are as read_inputs gives them, and NaN stands for "not known yet" unless `complete`.
const char *explain_density(Model *model, const Statement *statement, double x,
                            const double *inputs, bool complete);
// "In row 3, " or "For `a[control]`, ", or nothing for a scalar.
const char *name_row(Model *model, const Statement *statement, int row, int length);

#endif
