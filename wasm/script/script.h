// A sampler's step written in R: the part of R that docs/your-own-sampler.md lists.
#pragma once

#include "numeric/random.h"
#include "script/watch.h"
#include "support/problem.h"

typedef struct Model Model;
typedef struct Script Script;

// Compiles a text, or the usual Metropolis step for NULL. It lives in the problem's arena, and
// reports there whenever it runs. NULL after a mistake.
Script *script_new(Model *model, const char *text, Problem *problem);
// The shape is StepDescription, in web/engine/description.ts.
void script_describe(const Script *script, Json *json);

typedef struct {
  const double *current;
  double iteration;
  Random *random;
  Watch *watch;        // may be NULL
  double *evaluations; // counts each density and gradient
} Turn;

// The next point, which lasts until the next run. NULL after a mistake.
const double *script_run(Script *script, Turn turn);
// Reports that the point which the last run gave is one that the posterior rules out.
void script_reject_result(Script *script, const double *point);
