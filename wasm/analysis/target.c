#include "analysis/target.h"

Target target_new(Arena *arena, Model *model, McmcPart part, const Bounds *scale, bool jacobian) {
  int dimension = model->dimension;
  Target target = {.model = model,
                   .program = model_density(model, part),
                   .dimension = dimension,
                   .support = part == MCMC_LIKELIHOOD ? &model->natural : &model->bounds,
                   .scale = {new_vector(arena, dimension), new_vector(arena, dimension)},
                   .jacobian = jacobian,
                   .slopes = new_vector(arena, 2 * dimension)};
  for (int i = 0; i < dimension; i++) {
    target.scale.lower[i] = scale ? scale->lower[i] : -INFINITY;
    target.scale.upper[i] = scale ? scale->upper[i] : INFINITY;
    target.transformed |= isfinite(target.scale.lower[i]) || isfinite(target.scale.upper[i]);
  }
  return target;
}

State state_new(Arena *arena, const Target *target) {
  double *z = new_vector(arena, target->dimension);
  return (State){z, target->transformed ? new_vector(arena, target->dimension) : z,
                 new_vector(arena, target->dimension), -INFINITY, 0};
}

void state_copy(const Target *target, State *to, const State *from) {
  vector_copy(to->z, from->z, target->dimension);
  if (target->transformed)
    vector_copy(to->x, from->x, target->dimension);
  vector_copy(to->gradient, from->gradient, target->dimension);
  to->log_density = from->log_density;
  to->log_jacobian = from->log_jacobian;
}

double to_own_scale(double z, double lower, double upper, double *slope) {
  if (isfinite(lower) && isfinite(upper)) {
    // Measured from the nearer end, which keeps the digits that matter there.
    double odds = exp(-fabs(z)), share = odds / (1 + odds), gap = (upper - lower) * share;
    *slope = gap * (1 - share);
    return z < 0 ? lower + gap : upper - gap;
  }
  *slope = isfinite(lower) ? exp(z) : isfinite(upper) ? -exp(z) : 1;
  return isfinite(lower) ? lower + *slope : isfinite(upper) ? upper + *slope : z;
}

double from_own_scale(double x, double lower, double upper) {
  if (!isfinite(lower) && !isfinite(upper))
    return x;
  double above = isfinite(lower) ? log(x - lower) : 0, below = isfinite(upper) ? log(upper - x) : 0;
  return isfinite(lower) ? above - below : below;
}

// Leaves dx/dz in the first half of `slopes`, and the log Jacobian's derivative in the second.
double target_transform(const Target *target, const double *z, double *x) {
  double log_jacobian = 0, *slopes = target->slopes, *rates = slopes + target->dimension;
  for (int i = 0; i < target->dimension; i++) {
    double lower = target->scale.lower[i], upper = target->scale.upper[i];
    x[i] = to_own_scale(z[i], lower, upper, slopes + i);
    if (isfinite(lower) && isfinite(upper)) {
      log_jacobian += log(slopes[i]);
      rates[i] = ((upper - x[i]) - (x[i] - lower)) / (upper - lower);
    } else if (isfinite(lower) || isfinite(upper)) {
      log_jacobian += z[i];
      rates[i] = 1;
    }
  }
  return log_jacobian;
}

void target_gradient(Target *target, State *state, const Factor *factor) {
  target_evaluate(target, state);
  if (state->log_density == -INFINITY)
    return;
  program_reverse(target->program);
  int dimension = target->dimension;
  double *gradient = target->model->graph.gradient, check = 0;
  for (int i = 0; target->transformed && i < dimension; i++)
    gradient[i] =
        gradient[i] * target->slopes[i] + (target->jacobian ? target->slopes[dimension + i] : 0);
  // An infinite slope, as sqrt has at 0, is no guide; any finite stand-in keeps samplers correct.
  for (int i = 0; i < dimension; i++)
    check += gradient[i];
  for (int i = 0; !isfinite(check) && i < dimension; i++)
    gradient[i] = isfinite(gradient[i]) ? gradient[i] : 0;
  factor_apply_transposed(factor, gradient, state->gradient);
}

void target_place(Target *target, State *state, const double *x) {
  for (int i = 0; i < target->dimension; i++)
    state->z[i] = from_own_scale(x[i], target->scale.lower[i], target->scale.upper[i]);
  target_evaluate(target, state);
  vector_copy(state->x, x, target->dimension);
}
