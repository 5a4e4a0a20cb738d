// A script's values: their memory, the budget that they are charged to, and how messages show them.
#include "script/code.h"

#include <math.h>

enum { LONGEST_VECTOR = 2000000, MOST_HELD = 32000000 };

Vector stop(Script *script, const Code *code, const char *message) {
  problem_set(script->problem, code->source->place, message);
  script->problem->in_step = true;
  script->flow = FLOW_FAILED;
  return NOTHING;
}

bool spend(Script *script, const Code *code, double operations) {
  script->operations += operations;
  if (script->operations <= MCMC_MOST_STEP_OPERATIONS || failed(script))
    return !failed(script);
  if (script->loop)
    STOP(script, script->loop,
         "This loop is still going after %d million operations in iteration %.0f, and may never "
         "end. Check that something inside it changes what it is waiting for.",
         MCMC_MOST_STEP_OPERATIONS / 1000000, script->turn.iteration);
  else
    STOP(script, code, "One iteration may do %d million operations, and this goes past that.",
         MCMC_MOST_STEP_OPERATIONS / 1000000);
  return false;
}

// Memory is only ever added, so that a value in use stays where it is.
static double *hold(Script *script, const Code *code, int count) {
  if (count > MOST_HELD - script->held) {
    stop(script, code, "The step holds too many numbers at once. Use shorter vectors.");
    return NULL;
  }
  script->held += count;
  return NEW(script->arena, double, count);
}

Vector vector_new(Script *script, const Code *code, double length, Kind kind, bool named) {
  if (!(length <= LONGEST_VECTOR))
    return STOP(script, code, "`%s` would have %.7g values; the limit is %d million.",
                code_text(script, code), length, LONGEST_VECTOR / 1000000);
  if (!spend(script, code, length + 1))
    return NOTHING;
  int count = (int)length, start = script->stack_used, end = start + (named ? 2 : 1) * count;
  if (end >= script->stack_size) {
    double *larger = hold(script, code, 2 * end + 256);
    if (!larger)
      return NOTHING;
    script->stack = larger;
    script->stack_size = 2 * end + 256;
  }
  script->stack_used = end;
  double *x = script->stack + start;
  return (Vector){x, named ? (const char **)(void *)(x + count) : NULL, count, kind};
}

Vector scalar_new(Script *script, const Code *code, double value, Kind kind) {
  Vector scalar = vector_new(script, code, 1, kind, false);
  if (scalar.length)
    scalar.x[0] = value;
  return scalar;
}

void copy_element(Vector to, int i, Vector from, int j) {
  to.x[i] = from.x[j];
  if (to.names)
    to.names[i] = from.names ? from.names[j] : "";
}

Vector vector_clone(Script *script, const Code *code, Vector from) {
  Vector copy = vector_new(script, code, from.length, from.kind, from.names);
  for (int i = 0; i < copy.length; i++)
    copy_element(copy, i, from, i);
  return copy;
}

// Moves `value` into the variable's own memory, with NA after it up to `length`.
static bool store(Script *script, const Code *code, Slot *slot, Vector value, int length) {
  if (length > slot->store.length) {
    int room = length + length / 2;
    double *x = hold(script, code, 2 * room);
    if (!x)
      return false;
    slot->store = (Vector){x, (const char **)(void *)(x + room), room, KIND_NONE};
  }
  Vector own = {slot->store.x, value.names ? slot->store.names : NULL, length, value.kind};
  int first = own.x == value.x ? value.length : 0;
  for (int i = first; i < length; i++)
    if (i < value.length)
      copy_element(own, i, value, i);
    else
      copy_element(own, i, (Vector){.x = (double[]){NAN}}, 0);
  slot->value = own;
  slot->is_set = true;
  return spend(script, code, length - first);
}

bool slot_own(Script *script, const Code *code, Slot *slot, int length) {
  Vector value = slot->value;
  return store(script, code, slot, value, length > value.length ? length : value.length);
}

void slot_set(Script *script, const Code *code, Slot *slot, Vector value) {
  store(script, code, slot, value, value.length);
}

const char *code_text(const Script *script, const Code *code) {
  return quote(script->arena, code->source->place);
}

static const char *number_text(Arena *arena, double x, Kind kind) {
  if (isnan(x))
    return kind == KIND_REAL ? "NaN" : "NA";
  if (kind == KIND_LOGICAL)
    return x != 0 ? "TRUE" : "FALSE";
  return isinf(x) ? (x > 0 ? "Inf" : "-Inf") : arena_format(arena, "%.4g", x);
}

const char *vector_text(const Script *script, Vector vector) {
  if (!vector.length)
    return "empty";
  const char *list = "";
  for (int i = 0; i < vector.length && i < SHOWN_VALUES; i++)
    list = arena_format(script->arena, "%s%s%s", list, i ? ", " : "",
                        number_text(script->arena, vector.x[i], vector.kind));
  const char *more = vector.length > SHOWN_VALUES ? ", …" : "";
  return vector.length == 1 ? list : arena_format(script->arena, "(%s%s)", list, more);
}

Vector sequence(Script *script, const Code *code, double from, double length) {
  bool whole = from == trunc(from) && fabs(from) + fabs(length) < 2e9;
  Vector result = vector_new(script, code, fabs(length), whole ? KIND_INTEGER : KIND_REAL, false);
  for (int i = 0; i < result.length; i++)
    result.x[i] = from + (length < 0 ? -i : i);
  return result;
}
