// The compiler's passes, in the order they run after `parse`. Each is false after a mistake, which
// it leaves in compiler->problem.
#pragma once

#include "language/compile.h"
#include "language/syntax.h"

typedef enum {
  SHAPE_SCALAR,
  SHAPE_ELEMENTS, // of `b[1:4]`
  SHAPE_LEVELS,   // one for each group
  SHAPE_ROWS,
} Shape;

// The names of a vector's elements.
typedef struct {
  Texts labels;
  Map positions;    // from a label to its place in `labels.items`
  bool text;        // the labels aren't numbers
  Node *indices;    // for groups: each row's level
  Node *first_rows; // for groups: each level's first row
} Levels;

// What an expression comes to.
typedef struct {
  Node *node; // NULL after a mistake
  Shape shape;
  const Levels *levels; // NULL unless it is a vector with named elements
  const Column *text;   // when it is a column of text; the node holds its label numbers
} Value;

struct Symbol {
  VariableKind kind;
  const char *name;
  const Column *column;
  Statement *statement; // that declares it
  Expression *index;    // in its declaration, for a vector
  bool used;            // by the right side of some statement, or as a response
  Value value;
  Nodes indices;      // for a column: what it became where it indexes a vector
  Variable *variable; // what the model keeps of it
  // For a parameter:
  Node *leaf;          // what the sampler moves; `value`, unless the model is non-centred
  Bounds natural;      // what its uses as a scale or a probability require
  const char *used_as; // the first such use, in words
};

typedef LIST(Symbol *) Symbols;

// All of this ends with the compilation; the model keeps none of it.
typedef struct {
  Model *model;
  Arena *arena, *scratch; // these four are the model's
  Graph *graph;
  Table *table;
  Problem *problem;
  Texts noncentred;

  Statements statements;
  Indices order; // of statements, each after those it depends on
  Map names;
  Symbols columns;  // those that the model reads
  Symbols declared; // parameters, in the order of a point
  Indices dropped_rows;
  Texts notes, warnings;
} Compiler;

// names.c: decides what each name is, and orders the statements.
bool resolve_names(Compiler *compiler);
// rows.c: leaves out rows with missing values, and puts the columns in the graph.
bool select_rows(Compiler *compiler);
// statements.c: turns each statement into a value or a term.
bool lower_statements(Compiler *compiler);
// parameters.c: lays out the parameters, and finds their supports.
bool lay_out_parameters(Compiler *compiler);
// checks.c: refuses constants that no parameter values could make sense of.
bool check_terms(Compiler *compiler);
// describe.c: how the text was read, as web/engine/description.ts has it.
void describe(Compiler *compiler, Json *json);

// compile.c: compiles a model's text once more, to show `read` the syntax that it didn't keep.
typedef void (*Reader)(Compiler *compiler, Json *json);
void read_again(const Model *model, Reader read, Json *json);

// ---- What the passes share

#define NOTE(compiler, ...)                                                                        \
  PUSH((compiler)->arena, (compiler)->notes, arena_format((compiler)->arena, __VA_ARGS__))
#define REJECT(compiler, at, ...) FAIL((compiler)->problem, at, __VA_ARGS__)
#define NO_VALUE(compiler, at, ...) ((void)REJECT(compiler, at, __VA_ARGS__), (Value){0})

static inline const char *source(Compiler *compiler, const Expression *expression) {
  return quote(compiler->arena, expression->place);
}

// The name inside `name`, `name[index]` or `link(…)` of those; NULL for anything else.
Expression *subject_of(Expression *left, bool through_link);

// expressions.c
Value lower_expression(Compiler *compiler, Expression *expression);
// The same, but text is a mistake.
Value lower_number(Compiler *compiler, Expression *expression);
// Folds `value` into `shape`, which starts zeroed. False if their lengths don't go together.
bool match_shape(Compiler *compiler, Value *shape, Value value, const Expression *where);

// functions.c
Value lower_call(Compiler *compiler, Expression *call);
bool is_reduction(const Expression *call);
// Fills in term->distribution and term->arguments, and leaves the expressions in `given`. As a
// function, a distribution also takes `x` before its own arguments and `log` after them.
bool lower_distribution(Compiler *compiler, Expression *call, bool as_function, Expression **given,
                        Term *term, Value *shape);

// levels.c
const Levels *declare_levels(Compiler *compiler, Expression *index);
Value lower_index(Compiler *compiler, Expression *indexed);

// parameters.c: records what using a node as this argument requires of a parameter.
void require_domain(Compiler *compiler, Node *node, const Distribution *distribution, int argument);
// Tells the parameter of a prior what range that allows it.
void bound_leaf(const Term *term);

// precision.c: warns if a `~` statement seems to give a precision for an sd.
void check_precision(Compiler *compiler, const Statement *statement);

// checks.c: a reason to distrust any run of the model.
void warn(Compiler *compiler, const char *message);
