// A compiled model.
#ifndef MODEL_MODEL_H
#define MODEL_MODEL_H

#include "language/syntax.h"
#include "model/table.h"
#include "program/program.h"

enum { MOST_PARAMETERS = 2000 };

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

typedef struct {
  double *lower, *upper;
} Bounds;

typedef enum { SYMBOL_COLUMN, SYMBOL_PARAMETER, SYMBOL_DEFINITION } SymbolKind;

struct Symbol {
  SymbolKind kind;
  const char *name;
  const Column *column;
  Statement *statement; // that declares it
  Expression *index;    // in its declaration, for a vector
  bool used;            // by the right side of some statement, or as a response
  Value value;
  Nodes indices; // for a column: what it became where it indexes a vector
  // For a parameter:
  Node *leaf;          // what the sampler moves; `value`, unless the model is non-centred
  Bounds natural;      // what its uses as a scale or a probability require
  const char *used_as; // the first such use, in words
};

typedef LIST(Symbol *) Symbols;

// The three log densities are built on first use, each with its gradient.
typedef struct {
  Program *program;
  double constant; // what the program leaves out; NaN until it is known
  double taken_at; // the size of the program's value where the constant was measured
} FastDensity;

struct Model {
  Arena arena, scratch;
  Json answer;
  Problem problem;
  const char *text;
  Table *table;
  int row_limit;
  Graph graph;

  Statements statements;
  Indices order; // of statements, each after those it depends on
  Map names;
  Symbols columns;  // those that the model reads
  Symbols declared; // parameters, in the order of a point
  int rows;
  int *kept_rows; // each row's place in the table; NULL when none was left out
  Indices dropped_rows;
  Texts notes, warnings;

  int dimension;
  Texts quantities;  // the names of the parameters, then of the reported definitions
  Symbol **owners;   // of each parameter
  Bounds bounds;     // of the prior
  Bounds natural;    // of the likelihood
  Indices observed;  // statements
  Nodes reported;    // each declared parameter's value, then the reported definitions
  Program *reporter; // computes `reported`; NULL when the quantities are just the point

  Program *as_written; // the log prior and the log likelihood
  Program *gradient_as_written;
  FastDensity fast[3]; // by McmcPart
  Program *carried;
  Program **inputs; // for each statement, a program for its term_inputs; built on first use

  // For each statement, whether this variant samples its normal prior in standard units.
  const bool *noncentre;
  Model *noncentred;
  // Searches are made once, and kept for every chain and plot.
  struct Survey *survey;
  struct Peak *optima[3];
  struct Conjugacy *conjugacy;
};

// Starts an API call: frees the scratch memory of the last one.
Model *model_enter(Model *model);

const Program *model_density(Model *model, McmcPart part);
// The posterior's, for the unconstrained scale: it reads the logs of program/carry.h too.
const Program *model_carried_density(Model *model);
// A part's value with the constants put back; -infinity outside the support.
double model_log_density(Model *model, McmcPart part, const double *point);
// A part as written, and the rearranged sum of chosen statements.
Node *model_written_sum(Model *model, McmcPart part);
Node *model_fast_sum(Model *model, const int *statements, int count);
// A term's arguments and ends, run at graph.point.
const Program *model_inputs(Model *model, int statement);
// Reads one row of them, as MAX_OPERANDS numbers.
void read_inputs(const Program *inputs, int row, double *out);
// Whether a parameter's own prior is flat over an unbounded range.
bool model_improper(const Model *model, int parameter);
// The quantities at `point`, written `stride` apart.
void model_report(Model *model, const double *point, double *out, int stride);

// Explains, in `problem`, why the posterior has no finite density at a point.
void model_explain(Model *model, const double *point, const char *lead, Problem *problem);

// Where and how arithmetic loses the density at a point, as a clause. NULL if it doesn't, or if the
// model itself rules the point out.
const char *model_explain_wall(Model *model, const double *point, Arena *arena);
// The argument that JAGS and BUGS would read as a precision, or -1.
int precision_argument(const Distribution *distribution);

static inline bool within(const Bounds *bounds, const double *point, int count) {
  bool inside = true;
  for (int i = 0; i < count; i++)
    inside &= (point[i] >= bounds->lower[i]) & (point[i] <= bounds->upper[i]);
  return inside;
}

// The row as the user counts it, from 1 and with dropped rows included.
static inline int table_row(const Model *model, int row) {
  return 1 + (model->kept_rows ? model->kept_rows[row] : row);
}

#define NOTE(model, ...)                                                                           \
  PUSH(&(model)->arena, (model)->notes, arena_format(&(model)->arena, __VA_ARGS__))

#endif
