// A script's questions to the model, and what is kept of them for a step's record.
#include "model/model.h"
#include "numeric/linear.h"
#include "script/code.h"

#include <math.h>
#include <string.h>

// A record keeps no more points than this, nor than hold so many numbers.
enum { MOST_ASKED = MCMC_MOST_LEAPFROG_STEPS, MOST_ASKED_NUMBERS = 50000 };

static const char *parameter_list(const Script *script) {
  return list_names(script->arena, script->model->quantities.items, script->model->dimension);
}

bool check_point(Script *script, const Code *code, Vector value, const char *role) {
  int size = script->model->dimension;
  const char *const *names = script->model->quantities.items;
  if (value.length != size) {
    STOP(script, code, "%s one number for each parameter (%s), but `%s` has %d: %s.", role,
         parameter_list(script), code_text(script, code), value.length, vector_text(script, value));
    return false;
  }
  // Reordered names are refused. Repeated ones come from arithmetic on one parameter, and mean
  // nothing.
  int elsewhere = 0, found = 0;
  for (int i = 0; value.names && i < size; i++)
    elsewhere += value.names[i] != names[i] && strcmp(value.names[i], names[i]) != 0;
  for (int i = 0; elsewhere > 1 && found == i && i < size && spend(script, code, size); i++)
    for (int j = 0; found == i && j < size; j++)
      found += strcmp(value.names[j], names[i]) == 0;
  if (found == size)
    STOP(script, code, "A point is read by position, in the order %s, but `%s` has the order %s.",
         parameter_list(script), code_text(script, code),
         list_names(script->arena, value.names, size));
  return !failed(script);
}

void script_reject_result(Script *script, const double *point) {
  const Model *model = script->model;
  int at = 0;
  while (at < model->dimension - 1 && point[at] > model->bounds.lower[at] &&
         point[at] < model->bounds.upper[at])
    at++;
  bool is_outside = !(point[at] > model->bounds.lower[at] && point[at] < model->bounds.upper[at]);
  Vector shown = {copy_vector(script->arena, point, model->dimension), NULL, model->dimension,
                  KIND_REAL};
  if (is_outside)
    shown = (Vector){shown.x + at, NULL, 1, KIND_REAL};
  STOP(script, script->last,
       "In iteration %.0f the step ends with %s = %s, where the posterior is 0. Such a proposal "
       "must be refused: `log_posterior` is -Inf there.",
       script->turn.iteration,
       is_outside ? arena_format(script->arena, "`%s`", model->quantities.items[at])
                  : parameter_list(script),
       vector_text(script, shown));
}

static bool same_point(const double *a, const double *b, int size) {
  int i = 0;
  while (i < size && a[i] == b[i])
    i++;
  return i == size;
}

static void watch_point(Script *script, const double *point, bool for_gradient) {
  Watch *watch = script->turn.watch;
  int size = script->model->dimension, count = watch->asked.count;
  bool known = same_point(point, script->turn.current, size);
  for (int i = 0; i < count && !known; i++) {
    known = same_point(point, watch->asked.items[i].point, size);
    watch->asked.items[i].for_gradient |= known && for_gradient;
  }
  if (!known && count < MOST_ASKED && count * size < MOST_ASKED_NUMBERS)
    PUSH(watch->arena, watch->asked,
         (Asked){copy_vector(watch->arena, point, size), for_gradient, NAN, NAN});
}

void watch_comparison(Script *script, double a, double b) {
  Watch *watch = script->turn.watch;
  double u = script->uniform, other = a == u || a == log(u) ? b : a;
  bool plain = a == u || b == u;
  if (!watch->asked.count || !(plain || a == log(u) || b == log(u)))
    return;
  Asked *latest = &watch->asked.items[watch->asked.count - 1];
  if (isnan(latest->u))
    *latest = (Asked){latest->point, latest->for_gradient, u, plain ? log(fmax(other, 0)) : other};
}

void watch_value(Script *script, const Code *code, Vector value) {
  LineValue *seen = &script->turn.watch->lines[code->shown - 1];
  bool assigns = code->run == run_assign || code->run == run_assign_index;
  const Slot *slot = &script->slots.items[code->slot];
  value = assigns ? slot->value : value;
  *seen = (LineValue){code->source->place.line, assigns ? slot->name : NULL, {0}, value.length,
                      seen->times + 1,          value.kind == KIND_LOGICAL};
  for (int i = 0; i < value.length && i < SHOWN_VALUES; i++)
    seen->values[i] = value.x[i];
}

Vector apply_posterior(Script *script, const Code *code, const Vector *arguments) {
  Model *model = script->model;
  Vector point = arguments[0];
  bool for_gradient = code->variant == GRADIENT;
  if (!check_point(script, code->operands.items[0], point, "A point is") ||
      !spend(script, code, 10 + model->dimension + model->rows / 32.0))
    return NOTHING;
  bool finite = true;
  for (int i = 0; i < point.length; i++)
    finite &= isfinite(point.x[i]) != 0;
  if (script->turn.watch && finite)
    watch_point(script, point.x, for_gradient);
  ++*script->turn.evaluations;
  if (!for_gradient) {
    double density =
        finite ? model_log_density(model, (McmcPart)code->variant, point.x) : -INFINITY;
    return scalar_new(script, code, density, KIND_REAL);
  }
  Vector slope = vector_new(script, code, point.length, KIND_REAL, false);
  if (!slope.length)
    return NOTHING;
  slope.names = model->quantities.items;
  // Where there is no density there is no slope. A path that strays there coasts, and stays valid.
  bool inside = finite && within(&model->bounds, point.x, point.length);
  if (inside)
    model_gradient(model, point.x, false, slope.x);
  for (int i = 0; i < slope.length; i++)
    slope.x[i] = inside && isfinite(slope.x[i]) ? slope.x[i] : 0;
  return slope;
}
