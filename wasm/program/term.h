// One statement's share of the log posterior.
#pragma once

#include "program/graph.h"
#include "support/problem.h"

typedef struct {
  int index;                  // among the model's terms
  Place place, subject;       // of its line, and of that line's left side
  struct Variable *parameter; // whose prior it is, or NULL
  bool likelihood;
  const Distribution *distribution; // NULL for `target +=`
  Node *x;                          // the left of `~`, or what `target +=` adds
  Node *arguments[MAX_ARGUMENTS];
  Node *lower, *upper; // both NULL unless it is truncated
} Term;

// Whether it is a `target +=` that reshapes the prior.
static inline bool is_prior_target(const Term *term) {
  return !term->distribution && !term->likelihood && !term->x->values;
}

int term_length(const Term *term);
// The log density of each row, as written.
Node *term_rows(Graph *graph, const Term *term);
// The same without any truncation.
Node *term_density(Graph *graph, const Term *term);
// What truncation divides by, as a log; the term must be truncated.
Node *term_log_mass(Graph *graph, const Term *term);
// The arguments, then the two ends, as MAX_OPERANDS outputs for a program. Absent ones are NULL.
void term_inputs(const Term *term, Node **out);

enum { TERM_LOWER = MAX_ARGUMENTS, TERM_UPPER };
