// Equal forms of expressions that, as written, overflow or round to 0 or 1 long before their value
// does. A sampler meets that as a wall, and loses the mass behind it.
#pragma once

#include "program/graph.h"

// NULL if the operation is best left as it is.
Node *stable_form(Graph *graph, Operation operation, Node *const *operands);
// Whether a node is never 0 and is built from exponentials, so that its log has a stable form.
bool is_exponential(const Node *node);
// The a of inv_logit(a), or of exp(a), also where that was worked out by group; else NULL.
Node *linked_argument(Graph *graph, Node *node, Operation inverse_link);
