// Where the posterior's mass lies, from searches that start in many places. It depends on the model
// alone, not on any seed, so every worker finds the same.
#ifndef ANALYSIS_SURVEY_H
#define ANALYSIS_SURVEY_H

#include "analysis/peak.h"

typedef struct Survey {
  Target target;     // unconstrained, with the Jacobian
  LIST(Peak) peaks;  // those that hold a real share of the mass, the best first; none if all failed
  double *first_try; // a plausible point, for explaining why there are none
  bool rugged;       // there are many peaks, and a higher one may have been missed
  bool crowded;      // along some axis the mass may be shared among many small humps
  bool *spreads;     // parameters that set the spread of another's prior; NULL if there are none
  double cost;       // roughly the nanoseconds of one evaluation during a search
  bool tails_followed;
  int endless_tail;
} Survey;

Survey *model_survey(Model *model);
// The highest point of the posterior or the likelihood on the parameters' own scale, as a peak of
// the unconstrained scale. NULL if no point has a density.
Peak *model_optimum(Model *model, McmcPart part);
// Why an optimum has no Hessian to go by, as a sentence; NULL if it has one.
const char *optimum_fault(Model *model, McmcPart part, const char **status);

// tails.c: a parameter along which the posterior has no finite area, or -1.
int model_endless_tail(Model *model);
// tight_prior.c: a warning of priors whose sd looks like a precision, or NULL.
const char *find_tight_priors(Model *model, Arena *arena);
// feasible.c: moves a point as near to the support as it can. True if it is inside.
bool move_into_support(Model *model, double *point);

// guess.c: fills a point with the `number`th guess at where to start a search.
void guess_point(Model *model, Random *random, int number, double *x);
// The distinct numbers in the model's text.
Numbers written_numbers(Model *model);
// A bolder guess: at some of those numbers, or far from `centre`.
void guess_far_point(Model *model, Random *random, const Peak *centre, Numbers numbers, double *x);

// prior.c: fills a point from the priors, parents first: medians when `random` is NULL, else draws.
// What has an improper prior, or fails, is left as it is. False if anything was.
bool draw_from_prior(Model *model, Random *random, double *point);

#endif
