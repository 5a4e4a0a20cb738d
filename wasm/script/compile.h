// What the parts of a step's compiler share. After a mistake they give NULL or false.
#pragma once

#include "script/code.h"

// Where an expression stands. Only a line may assign or jump, so no value changes while in use.
typedef struct {
  bool is_line, in_loop;
  int depth;
} Context;

#define REFUSE(script, source, ...)                                                                \
  ((void)FAIL((script)->problem, (source)->place, __VA_ARGS__), NULL)

// ---- compile.c

Code *add_operand(Script *script, Code *code, const Expression *source, Context context);

// ---- variables.c

Vector lasting(Script *script, double value, Kind kind);
int slot_named(Script *script, const char *name);
Texts variable_names(const Script *script);
// Whether each variable that is read is given, or is assigned somewhere.
bool check_names(Script *script, const Code *code);

// ---- calls.c

const Builtin *find_builtin(const Builtin *table, const char *name);
Texts function_names(Arena *arena);
Code *build_call(Script *script, Code *code, Context inner);
