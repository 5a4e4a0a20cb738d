// One slice-sampling update, which Gibbs also falls back on.
#ifndef SAMPLERS_SLICE_H
#define SAMPLERS_SLICE_H

#include "samplers/sampler.h"

// Along a direction over `count` consecutive parameters, which `first` lists, with a first bracket
// of `width` times that. Returns how far it moved, in multiples of the direction.
double slice_move(Chain *chain, const int *first, const double *direction, int count, double width);

#endif
