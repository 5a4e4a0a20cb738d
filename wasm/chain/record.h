// The record of one step: what a sampler did, in terms that plots can draw without knowing which.
#pragma once

#include "density/distribution.h"
#include "mcmc.h"
#include "numeric/linear.h"
#include "script/watch.h"
#include <math.h>

typedef enum { MOVE_PROPOSAL, MOVE_DRAW, MOVE_SLICE, MOVE_TRAJECTORY } MoveKind;

// The verdict on one update. `u` is NaN for a draw that is never rejected; a slice's sets its
// level.
typedef struct {
  MoveKind kind;
  const int *parameters; // NULL for all
  int count;
  double log_hastings, log_ratio, u;
  bool accepted, divergent;
} Move;

typedef struct Record Record;

// These add to the move under way, and are only for when chain->record is set. The factor, times
// `scale`, is over the move's parameters; the centre and the points are whole, on the chain's
// scale.
void record_spread(Chain *chain, const double *centre, const Factor *factor, double scale,
                   int shape, double df);
void record_conditional(Chain *chain, const Distribution *distribution, const double *arguments);
void record_bracket_end(Chain *chain, const double *z);
// A point that a slice refused, or one of a trajectory whose momentum is unknown.
void record_visit(Chain *chain, const double *z);
// A point of a trajectory, with dz/dt. One that grows both ways puts some before those it has.
void record_leap(Chain *chain, const double *z, const double *velocity, double potential,
                 double kinetic, bool before);
// Ends a doubling, which is the points since the last one.
void record_doubling(Chain *chain, bool before, bool kept);
// The stretch that turned back, by leapfrog steps from the trajectory's start.
void record_u_turn(Chain *chain, int one_end, int other_end);
// Ends the move. Its points are on the parameters' own scale.
void record_move(Chain *chain, const Move *move, const double *from, const double *proposal);

// The values that a custom step's lines took. They must last as long as the record.
void record_lines(Chain *chain, const LineValue *lines, int count);

// A move to a point that needed no verdict.
static inline Move certain_move(MoveKind kind, const int *parameters, int count) {
  return (Move){kind, parameters, count, 0, 0, NAN, true, false};
}

void record_begin(Chain *chain);
const char *record_end(Chain *chain);
