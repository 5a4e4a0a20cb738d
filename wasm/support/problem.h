// The first mistake found in a model, worded for a first-year student.
#pragma once

#include "support/json.h"

typedef struct {
  int line, column;      // of the start, from 1
  int start, end;        // in UTF-16 units, as JavaScript counts
  const char *from, *to; // the same stretch of the UTF-8 text
} Place;

typedef struct {
  Arena *arena;
  const char *message; // NULL while all is well
  Place place;
  bool in_step; // the place is in a custom step's text, and not the model's
} Problem;

// Keeps the first mistake only. Always false, for `return FAIL(...)`.
#define FAIL(problem, at, ...)                                                                     \
  (problem_set(problem, at, arena_format((problem)->arena, __VA_ARGS__)), false)
void problem_set(Problem *problem, Place place, const char *message);
// As members of the object that is open.
void json_place(Json *json, Place place);
// NULL if there is no mistake.
const char *problem_json(const Problem *problem, Json *json);

// A stretch of the model text, on one line and cut short, for quoting in a message.
const char *quote(Arena *arena, Place place);

// Decodes one character and moves past it.
unsigned next_character(const char **text);

// Whether two names differ in letter case at most.
bool same_but_for_case(const char *a, const char *b);

// Offer it every name that could have been meant; `best` stays NULL unless one is close.
typedef struct {
  const char *written, *best;
  int distance;
} Suggestion;
void suggest(Suggestion *suggestion, const char *candidate);

// "`a`, `b` and `c`", cut short after a few.
const char *list_names(Arena *arena, const char *const *names, int count);
