// x[i] and x[i] <- value, by position, exclusion, TRUE and FALSE, or name.
#include "script/code.h"

#include <math.h>
#include <string.h>

static Vector by_name(Script *script, const Code *index, Vector vector) {
  Vector wanted = index->constant;
  Vector places = vector_new(script, index, wanted.length, KIND_INTEGER, false);
  for (int k = 0; k < places.length && spend(script, index, vector.length); k++) {
    Suggestion suggestion = {.written = wanted.names[k]};
    int i = 0;
    while (vector.names && i < vector.length && strcmp(vector.names[i], wanted.names[k]) != 0)
      i++;
    places.x[k] = i;
    if (vector.names && i < vector.length && *wanted.names[k])
      continue;
    if (!vector.names)
      return STOP(script, index,
                  "There is no \"%s\" here, as these values have no names. Use a position, such "
                  "as `[1]`, or start from a copy of `current`.",
                  wanted.names[k]);
    for (i = 0; i < vector.length; i++)
      suggest(&suggestion, vector.names[i]);
    if (suggestion.best)
      return STOP(script, index, "There is no \"%s\" here; did you mean \"%s\"?", wanted.names[k],
                  suggestion.best);
    return STOP(script, index, "There is no \"%s\" here. The names are %s.", wanted.names[k],
                list_names(script->arena, vector.names, vector.length));
  }
  return places;
}

// The places, from 0, that an index picks among a vector's. They may lie past its end.
static Vector places_of(Script *script, const Code *code, Vector vector) {
  const Code *index = code->operands.items[1];
  if (index->constant.names)
    return by_name(script, index, vector);
  Vector given = evaluate_numbers(script, index);
  bool negative = false, positive = false, logical = given.kind == KIND_LOGICAL;
  for (int i = 0; i < given.length; i++) {
    negative |= given.x[i] <= -1;
    positive |= given.x[i] >= 1;
    if (!(fabs(given.x[i]) < 1e6) || (negative && positive))
      return STOP(script, index, "`%s` can't be an index: it is %s.", code_text(script, index),
                  vector_text(script, given));
  }
  if (code->variant && (given.length != 1 || !positive))
    return STOP(script, index, "`[[ ]]` takes one position, and `%s` is %s.",
                code_text(script, index), vector_text(script, given));
  int span = negative || (logical && given.length && vector.length > given.length) ? vector.length
                                                                                   : given.length;
  Vector places = vector_new(script, index, span, KIND_INTEGER, false);
  for (int i = 0; i < places.length; i++)
    places.x[i] = !logical && !negative                 ? trunc(given.x[i]) - 1
                  : negative || recycled(given, i) != 0 ? i
                                                        : -1;
  for (int i = 0; negative && i < given.length; i++)
    if (given.x[i] <= -1 && (int)-given.x[i] <= places.length)
      places.x[(int)-given.x[i] - 1] = -1;
  int count = 0;
  for (int i = 0; i < places.length; i++)
    if (places.x[i] >= 0)
      places.x[count++] = places.x[i];
  places.length = count;
  return places;
}

Vector run_index(Script *script, const Code *code) {
  Vector vector = evaluate_numbers(script, code->operands.items[0]);
  Vector places = failed(script) ? NOTHING : places_of(script, code, vector);
  Vector result =
      vector_new(script, code, places.length, vector.kind, vector.names && !code->variant);
  for (int i = 0; i < result.length && i < places.length; i++) {
    if (places.x[i] >= vector.length)
      return STOP(script, code, "`%s` asks for element %.0f, but `%s` has only %d.",
                  code_text(script, code), places.x[i] + 1,
                  code_text(script, code->operands.items[0]), vector.length);
    copy_element(result, i, vector, (int)places.x[i]);
  }
  return result;
}

// Its operands are the variable, the index and the value.
Vector run_assign_index(Script *script, const Code *code) {
  Vector value = evaluate(script, code->operands.items[2]);
  if (script->flow != FLOW_ON)
    return NOTHING;
  value = vector_clone(script, code, value);
  Vector vector = evaluate(script, code->operands.items[0]);
  if (code->variant && vector.kind == KIND_NONE && !failed(script))
    return stop(script, code, "This would make a list, which isn't supported here. Use `[ ]`.");
  Vector places = failed(script) ? NOTHING : places_of(script, code, vector);
  if (failed(script))
    return NOTHING;
  if (value.length != places.length && (!value.length || places.length % value.length != 0))
    return STOP(script, code, "There %s to fill here, but `%s` has %d values: %s.",
                places.length == 1 ? "is one place"
                                   : arena_format(script->arena, "are %d places", places.length),
                code_text(script, code->operands.items[2]), value.length,
                vector_text(script, value));
  double length = 0;
  for (int i = 0; i < places.length; i++)
    length = fmax(length, places.x[i] + 1);
  Slot *slot = &script->slots.items[code->slot];
  if (!slot_own(script, code, slot, (int)length))
    return NOTHING;
  for (int i = 0; i < places.length; i++)
    slot->value.x[(int)places.x[i]] = recycled(value, i);
  slot->value.kind = value.kind > vector.kind ? value.kind : vector.kind;
  return value;
}
