// The effective sample size of a mean.
#ifndef DIAGNOSTICS_ESS_H
#define DIAGNOSTICS_ESS_H

#include "diagnostics/moments.h"

// `moments` is what `centre_chains` returned for these chains. False when memory runs out.
bool effective_size(const double *centred, int chains, int length, Moments moments, double *out);

#endif
