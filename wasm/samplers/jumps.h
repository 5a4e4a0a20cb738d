// Independence proposals between NUTS trajectories, for `auto`. Where the posterior is roughly a
// bell they give a fresh draw for a few densities and no gradient; where it isn't, warm-up finds
// that out and they stop.
#ifndef SAMPLERS_JUMPS_H
#define SAMPLERS_JUMPS_H

#include "samplers/metric.h"

typedef struct Jumper Jumper;

Jumper *jumper_new(Chain *chain, const Metric *metric);
// Leaves the current state with its gradient, as a trajectory needs.
void jump(Chain *chain, Jumper *jumper);

#endif
