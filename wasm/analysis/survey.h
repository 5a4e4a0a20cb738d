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
} Survey;

Survey *model_survey(Model *model);
// The highest point of the posterior or the likelihood on the parameters' own scale, as a peak of
// the unconstrained scale. NULL if no point has a density.
Peak *model_optimum(Model *model, McmcPart part);
// Why an optimum has no Hessian to go by, as a sentence; NULL if it has one.
const char *optimum_fault(Model *model, McmcPart part, const char **status);

// prior.c: fills a point from the priors, parents first: medians when `random` is NULL, else draws.
// What has an improper prior, or fails, is left as it is. False if anything was.
bool draw_from_prior(Model *model, Random *random, double *point);

#endif
