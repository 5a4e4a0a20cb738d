// L-BFGS (Nocedal 1980) with a bisecting weak Wolfe line search, which also copes with kinks.
#include "analysis/peak.h"

#include "model/model.h"

enum { MEMORY = 8, MOST_TRIALS = 60 };

typedef struct {
  int count, size;
  double *steps[MEMORY], *changes[MEMORY]; // of position and of minus the gradient
  double curvatures[MEMORY];
} History;

static void choose_direction(const History *history, const double *gradient, double *direction) {
  int size = history->size, oldest = history->count > MEMORY ? history->count - MEMORY : 0;
  double weights[MEMORY] = {0};
  vector_copy(direction, gradient, size);
  for (int k = history->count - 1; k >= oldest; k--) {
    int slot = k % MEMORY;
    weights[slot] = vector_dot(history->steps[slot], direction, size) / history->curvatures[slot];
    vector_add_scaled(direction, -weights[slot], history->changes[slot], size);
  }
  if (history->count) {
    int slot = (history->count - 1) % MEMORY;
    double scale = history->curvatures[slot] /
                   vector_dot(history->changes[slot], history->changes[slot], size);
    for (int i = 0; i < size; i++)
      direction[i] *= scale;
  }
  for (int k = oldest; k < history->count; k++) {
    int slot = k % MEMORY;
    double back = vector_dot(history->changes[slot], direction, size) / history->curvatures[slot];
    vector_add_scaled(direction, weights[slot] - back, history->steps[slot], size);
  }
}

// Returns the length of the step, with its state in `best`; 0 if nothing higher was found.
static double search_line(Target *target, const Peak *peak, const double *direction, double *move,
                          State *trial, State *best) {
  int size = target->dimension;
  double value = state_value(target, &peak->state);
  double slope = vector_dot(peak->state.gradient, direction, size);
  double low = 0, high = INFINITY, length = 1;
  factor_apply(&peak->factor, direction, move);
  for (int attempt = 0; attempt < MOST_TRIALS && slope > 0; attempt++) {
    vector_copy(trial->z, peak->state.z, size);
    vector_add_scaled(trial->z, length, move, size);
    target_gradient(target, trial, &peak->factor);
    double rise = state_value(target, trial) - value;
    double new_slope = vector_dot(trial->gradient, direction, size);
    // Near the top the rise is lost in rounding, and only the slope can tell.
    bool level = fabs(rise) <= 1e-13 * fabs(value) && fabs(new_slope) < 0.5 * slope;
    if (!(rise >= 1e-4 * length * slope) && !level) {
      high = length;
    } else {
      low = length;
      state_swap(trial, best);
      if (new_slope < 0.9 * slope)
        break;
    }
    if (high - low < 0.01 * low || length * slope < 1e-16 * fabs(value))
      break;
    length = isinf(high) ? 3 * length : low > 0 ? (low + high) / 2 : high / 4;
  }
  return low;
}

void climb(Target *target, Peak *peak, int iterations, double tolerance) {
  Arena *scratch = &target->model->scratch, mark = *scratch;
  int size = target->dimension;
  History history = {.size = size};
  for (int k = 0; k < MEMORY; k++) {
    history.steps[k] = new_vector(scratch, size);
    history.changes[k] = new_vector(scratch, size);
  }
  double *direction = new_vector(scratch, size), *move = new_vector(scratch, size);
  State trial = state_new(scratch, target), best = state_new(scratch, target);
  State *state = &peak->state;

  target_gradient(target, state, &peak->factor);
  for (int iteration = 0; iteration < iterations; iteration++) {
    if (!(vector_dot(state->gradient, state->gradient, size) > tolerance))
      break;
    choose_direction(&history, state->gradient, direction);
    double length = search_line(target, peak, direction, move, &trial, &best);
    if (length == 0)
      break;
    double curvature = length * (vector_dot(state->gradient, direction, size) -
                                 vector_dot(best.gradient, direction, size));
    if (curvature > 0 && isfinite(curvature)) {
      int slot = history.count++ % MEMORY;
      history.curvatures[slot] = curvature;
      for (int i = 0; i < size; i++) {
        history.steps[slot][i] = length * direction[i];
        history.changes[slot][i] = state->gradient[i] - best.gradient[i];
      }
    }
    state_copy(target, state, &best);
  }
  arena_rewind(scratch, mark);
}
