// A parameter within 1e-16 of 1 rounds to it, yet a beta density with a small shape has much of its
// mass there. The unconstrained scale knows log(x - lower) and log(upper - x) exactly, so a program
// for that scale reads them as inputs and doesn't work them out from x.
#pragma once

#include "program/graph.h"

// A graph's point and gradient have these parts, each with a place for every parameter.
typedef enum { INPUT_VALUE, INPUT_LOG_ABOVE_LOWER, INPUT_LOG_BELOW_UPPER, INPUT_KINDS } InputKind;

// The same value, reading those logs from the point. The upper one needs both ends to be finite.
Node *carry_logs(Graph *graph, Node *root, const double *lower, const double *upper);
