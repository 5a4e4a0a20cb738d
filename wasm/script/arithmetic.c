// What works element by element, with R's recycling, names and types.
#include "script/code.h"

#include <limits.h>
#include <math.h>

static double element(int variant, double a, double b) {
  switch (variant) {
  case OP_ADD:
    return a + b;
  case OP_SUBTRACT:
    return a - b;
  case OP_MULTIPLY:
    return a * b;
  case OP_POWER:
    return a < 0 && (b != trunc(b) || isinf(b)) ? NAN : pow(a, b);
  case MORE:
    return element(OP_LESS, b, a);
  case AT_LEAST:
    return element(OP_AT_MOST, b, a);
  case UNEQUAL:
    return 1 - element(OP_EQUAL, a, b);
  case OP_QUOTIENT: {
    // It agrees with %%, so that 1 %/% 0.1 is 9.
    double whole = round((a - element(OP_MODULO, a, b)) / b);
    return isfinite(whole) ? whole : floor(a / b);
  }
  case PLUS:
    return a;
  case FLOOR:
    return floor(a);
  case CEILING:
    return ceil(a);
  case ROUND:
    return rint(a);
  case SIGN_OF:
    return a > 0 ? 1 : a < 0 ? -1 : a;
  case IS_FINITE:
    return isfinite(a) ? 1 : 0;
  case IS_NA:
    return isnan(a) ? 1 : 0;
  default:
    return operation_value((Operation)variant, NULL, (double[]){a, b});
  }
}

static bool is_order(int variant) {
  return variant == OP_LESS || variant == OP_AT_MOST || variant == MORE || variant == AT_LEAST;
}

static Kind kind_of(int variant, Kind a, Kind b) {
  if (is_order(variant) || (variant >= OP_EQUAL && variant <= OP_NOT) || variant == UNEQUAL ||
      variant == IS_FINITE || variant == IS_NA)
    return KIND_LOGICAL;
  if (a == KIND_REAL || b == KIND_REAL)
    return KIND_REAL;
  bool whole = variant == OP_ADD || variant == OP_SUBTRACT || variant == OP_MULTIPLY ||
               variant == OP_MODULO || variant == OP_QUOTIENT || variant == OP_NEGATE ||
               variant == OP_ABS || variant == OP_PMIN || variant == OP_PMAX || variant == PLUS ||
               variant == ROUND;
  return whole ? KIND_INTEGER : KIND_REAL;
}

Vector vector_like(Script *script, const Code *code, const Vector *inputs, int count, Kind kind) {
  int length = 0;
  bool empty = false;
  for (int k = 0; k < count; k++) {
    empty |= inputs[k].kind != KIND_NONE && !inputs[k].length;
    length = inputs[k].length > length ? inputs[k].length : length;
  }
  Vector result = vector_new(script, code, empty ? 0 : length, kind, false);
  for (int k = count - 1; k >= 0; k--)
    if (inputs[k].length == result.length && (inputs[k].names || code->distribution))
      result.names = inputs[k].names;
  return result;
}

// `b` is NOTHING for a function of one value.
static Vector combine(Script *script, const Code *code, int variant, Vector a, Vector b) {
  Vector result = vector_like(script, code, (Vector[]){a, b}, 2, kind_of(variant, a.kind, b.kind));
  for (int i = 0; i < result.length; i++) {
    double x = element(variant, recycled(a, i), recycled(b, i));
    // R's integers have no infinity and no negative zero.
    result.x[i] = result.kind != KIND_INTEGER ? x : fabs(x) <= INT_MAX ? x + 0 : NAN;
  }
  return result;
}

Vector apply_elementwise(Script *script, const Code *code, const Vector *arguments) {
  Vector a = arguments[0], b = code->operands.count > 1 ? arguments[1] : NOTHING;
  if (script->turn.watch && is_order(code->variant) && a.length == 1 && b.length == 1)
    watch_comparison(script, a.x[0], b.x[0]);
  return combine(script, code, code->variant, a, b);
}

Vector apply_log(Script *script, const Code *code, const Vector *arguments) {
  Vector logs = combine(script, code, OP_LOG, arguments[0], NOTHING);
  if (arguments[1].kind == KIND_NONE)
    return logs;
  return combine(script, code, OP_DIVIDE, logs,
                 combine(script, code, OP_LOG, arguments[1], NOTHING));
}

// pmin, pmax and log_sum_exp, whose names are those of their first argument.
Vector run_parallel(Script *script, const Code *code) {
  Vector first = evaluate_numbers(script, code->operands.items[0]), result = first;
  int longest = 0;
  for (int k = 1; k < code->operands.count; k++) {
    Vector next = evaluate_numbers(script, code->operands.items[k]);
    longest = k == 1 ? (first.length > next.length ? first.length : next.length) : longest;
    if (k > 1 && next.length > longest && longest > 1 && !failed(script))
      return STOP(script, code, "The arguments of `%s` have different lengths.",
                  code->source->name);
    result = combine(script, code, code->variant, result, next);
    longest = result.length;
  }
  result.names = first.length == result.length ? first.names : NULL;
  return result;
}
