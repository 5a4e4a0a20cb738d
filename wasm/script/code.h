// A compiled script is a tree of Code, each node with the function that runs it.
#pragma once

#include "language/arguments.h"
#include "script/script.h"
#include <math.h>

// In the order in which R widens them. NONE is R's NULL.
typedef enum { KIND_NONE, KIND_LOGICAL, KIND_INTEGER, KIND_REAL } Kind;

// NaN stands for R's NA too.
typedef struct {
  double *x;
  const char **names; // NULL if it has none
  int length;
  Kind kind;
} Vector;

typedef struct Code Code;
typedef Vector Run(Script *script, const Code *code);
// Given its arguments' values. One that was left out has KIND_NONE.
typedef Vector Apply(Script *script, const Code *code, const Vector *arguments);

struct Code {
  Run *run;
  const Expression *source;
  LIST(Code *) operands; // NULL for an argument that was left out
  Vector constant;       // of a number; of the names in an index, which have no `x`
  int slot;              // of a variable
  int shown;             // its place among a Watch's lines, from 1; 0 if it has none
  bool is_line;
  Apply *apply;
  int variant; // what `apply` is to do: an Operation, or a choice of its own
  const Distribution *distribution;
};

typedef struct {
  const char *name;
  Vector value, given;
  bool is_set, is_given;
  int assignments; // in the text
  Vector store;    // its own memory, with room for `length` elements
} Slot;

typedef enum { FLOW_ON, FLOW_NEXT, FLOW_BREAK, FLOW_RETURN, FLOW_FAILED } Flow;

struct Script {
  Model *model;
  Problem *problem;
  Arena *arena;
  const char *text;
  Code *root;
  LIST(Slot) slots;
  LIST(const Code *) shown;

  Turn turn;
  Flow flow;
  Vector returned;
  const Code *last; // what gave the latest result
  const Code *loop; // the innermost one that is running
  double operations, uniform;
  // Intermediate values, given back after each line. `held` counts the variables' memory too.
  double *stack;
  int stack_used, stack_size, held;
};

enum { SLOT_CURRENT, SLOT_ITERATION };

// After a mistake nothing more is evaluated, and every value is this.
#define NOTHING ((Vector){0})
#define STOP(script, code, ...) stop(script, code, arena_format((script)->arena, __VA_ARGS__))

// ---- vectors.c

Vector stop(Script *script, const Code *code, const char *message);
// False, after a mistake, once the iteration's budget is spent.
bool spend(Script *script, const Code *code, double operations);
// Unfilled. NOTHING after a mistake.
Vector vector_new(Script *script, const Code *code, double length, Kind kind, bool named);
Vector scalar_new(Script *script, const Code *code, double value, Kind kind);
Vector vector_clone(Script *script, const Code *code, Vector from);
void copy_element(Vector to, int i, Vector from, int j);
// Makes the variable's value its own to change, and at least `length` long.
bool slot_own(Script *script, const Code *code, Slot *slot, int length);
void slot_set(Script *script, const Code *code, Slot *slot, Vector value);
// Steps of 1 from `from`: downwards, if the length is given as negative.
Vector sequence(Script *script, const Code *code, double from, double length);
// For messages.
const char *code_text(const Script *script, const Code *code);
const char *vector_text(const Script *script, Vector vector);

static inline bool failed(const Script *script) {
  return script->flow == FLOW_FAILED;
}

// NaN for an empty vector.
static inline double recycled(Vector vector, int i) {
  return i < vector.length ? vector.x[i] : vector.length ? vector.x[i % vector.length] : NAN;
}

// ---- control.c

Vector evaluate(Script *script, const Code *code);
// The same, where R's NULL is a mistake.
Vector evaluate_numbers(Script *script, const Code *code);
Run run_constant, run_variable, run_call, run_block, run_assign, run_if, run_for, run_while;
Run run_jump, run_logic, run_ifelse;

// ---- indexing.c

Run run_index, run_assign_index;

// ---- builtins.c

typedef struct {
  const char *name;
  Apply *apply; // or else
  Run *run;
  int variant;
  int required;                      // of its arguments; -1 if it takes any number
  const char *arguments[MOST_NAMES]; // ends with NULL
} Builtin;

// The variant of a function whose arguments may have any names.
enum { TAKES_TAGS = -1 };

// Each ends with a row that has no name.
extern const Builtin builtins[], binary_operators[], unary_operators[];

// ---- arithmetic.c

// What apply_elementwise does beyond the model's operations.
enum {
  MORE = 100,
  AT_LEAST,
  UNEQUAL,
  PLUS,
  FLOOR,
  CEILING,
  ROUND,
  SIGN_OF,
  IS_FINITE,
  IS_NA,
};
Apply apply_elementwise, apply_log;
// Unfilled, as long as the longest input, and with the names that R would give it.
Vector vector_like(Script *script, const Code *code, const Vector *inputs, int count, Kind kind);
Run run_parallel;

// ---- chance.c

Apply apply_density, apply_cumulative, apply_draw, apply_sample;
bool script_flag(Script *script, const Code *code, const Vector *arguments, int i, bool otherwise);
double read_count(Script *script, const Code *code, Vector count, const char *what);

// ---- posterior.c

enum { GRADIENT = MCMC_POSTERIOR + 1 };
Apply apply_posterior;
// Whether the value can stand for a point. `role` begins the message if it can't.
bool check_point(Script *script, const Code *code, Vector value, const char *role);
void watch_value(Script *script, const Code *code, Vector value);
void watch_comparison(Script *script, double a, double b);
