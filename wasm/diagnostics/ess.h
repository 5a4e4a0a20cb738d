// The effective sample size of a mean.
#pragma once

#include "diagnostics/moments.h"

// `moments` is what `centre_chains` returned for these chains. False when memory runs out.
bool effective_size(const double *centred, int chains, int length, Moments moments, double *out);
