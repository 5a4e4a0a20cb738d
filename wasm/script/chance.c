// Densities, cumulative probabilities and random draws.
#include "script/code.h"

#include <math.h>

// What a density costs, in operations.
enum { DENSITY_COST = 5 };

bool script_flag(Script *script, const Code *code, const Vector *arguments, int i, bool otherwise) {
  Vector flag = arguments[i];
  if (flag.length == 1 && !isnan(flag.x[0]))
    return flag.x[0] != 0;
  if (flag.kind != KIND_NONE)
    STOP(script, code->operands.items[i], "This must be TRUE or FALSE, and it is %s.",
         vector_text(script, flag));
  return otherwise;
}

// Element i of the distribution's arguments, which follow the first of the call's.
static void read_arguments(const Code *code, const Vector *arguments, int i, double *out) {
  for (int k = 0; k < code->distribution->argument_count; k++) {
    Vector given = arguments[k + 1];
    out[k] =
        given.kind == KIND_NONE ? code->distribution->arguments[k].fallback : recycled(given, i);
  }
}

static Vector reject_arguments(Script *script, const Code *code, const double *values) {
  const char *list = "";
  for (int k = 0; k < code->distribution->argument_count; k++)
    list = arena_format(script->arena, "%s%s%s = %s", list, k ? ", " : "",
                        code->distribution->arguments[k].name,
                        vector_text(script, (Vector){(double[]){values[k]}, NULL, 1, KIND_REAL}));
  return STOP(script, code,
              "There is no %s distribution with %s, which `%s` asks for in iteration %.0f.",
              code->distribution->label, list, code_text(script, code), script->turn.iteration);
}

// R reads a spread of 0, or an infinite argument, as a limit. Here that is a mistake.
static bool is_limit(const Distribution *distribution, const double *values) {
  for (int k = 0; k < distribution->argument_count; k++) {
    Domain domain = distribution->arguments[k].domain;
    if (isinf(values[k]) ||
        (values[k] == 0 && (domain == DOMAIN_SCALE || domain == DOMAIN_POSITIVE)))
      return true;
  }
  return false;
}

Vector apply_density(Script *script, const Code *code, const Vector *arguments) {
  int count = 1 + code->distribution->argument_count;
  bool as_log = script_flag(script, code, arguments, count, false);
  Vector result = vector_like(script, code, arguments, count, KIND_REAL);
  for (int i = 0; i < result.length && spend(script, code, DENSITY_COST); i++) {
    double values[MAX_ARGUMENTS] = {0}, x = recycled(arguments[0], i);
    read_arguments(code, arguments, i, values);
    if (is_limit(code->distribution, values))
      return reject_arguments(script, code, values);
    double density = isnan(x) ? NAN : code->distribution->log_density(x, values);
    result.x[i] = as_log ? density : exp(density);
  }
  return failed(script) ? NOTHING : result;
}

Vector apply_cumulative(Script *script, const Code *code, const Vector *arguments) {
  bool lower = script_flag(script, code, arguments, 3, true);
  bool as_log = script_flag(script, code, arguments, 4, false);
  Vector result = vector_like(script, code, arguments, 3, KIND_REAL);
  for (int i = 0; i < result.length && spend(script, code, DENSITY_COST); i++) {
    double values[MAX_ARGUMENTS] = {0};
    read_arguments(code, arguments, i, values);
    if (is_limit(code->distribution, values))
      return reject_arguments(script, code, values);
    double share = code->distribution->log_cdf(recycled(arguments[0], i), values, !lower);
    result.x[i] = as_log ? share + 0 : exp(share);
  }
  return failed(script) ? NOTHING : result;
}

double read_count(Script *script, const Code *code, Vector count, const char *what) {
  if (count.length == 1 && count.x[0] >= 0)
    return trunc(count.x[0]);
  STOP(script, code, "In `%s`, %s must be one number, 0 or more, and it is %s.",
       code_text(script, code), what, vector_text(script, count));
  return 0;
}

Vector apply_draw(Script *script, const Code *code, const Vector *arguments) {
  const Distribution *distribution = code->distribution;
  double count = arguments[0].length == 1 ? read_count(script, code, arguments[0],
                                                       "the first argument, how many to draw,")
                                          : arguments[0].length;
  Vector result = vector_new(script, code, count, KIND_REAL, false);
  for (int i = 0; i < result.length && spend(script, code, DENSITY_COST); i++) {
    double values[MAX_ARGUMENTS] = {0};
    read_arguments(code, arguments, i, values);
    result.x[i] = distribution->draw(script->turn.random, values);
    if (isnan(result.x[i]))
      return reject_arguments(script, code, values);
    if (distribution == &dunif && result.length == 1 && values[0] == 0 && values[1] == 1)
      script->uniform = result.x[0];
  }
  return failed(script) ? NOTHING : result;
}

// One of the places, with chances in proportion to the weights. -1 if none has any.
static int pick(Random *random, Vector weights) {
  double total = 0;
  for (int i = 0; i < weights.length; i++)
    total += weights.x[i] >= 0 ? weights.x[i] : NAN;
  double left = random_uniform(random) * total;
  int chosen = -1;
  for (int i = 0; i < weights.length && left >= 0 && isfinite(total); i++) {
    chosen = weights.x[i] > 0 ? i : chosen;
    left -= weights.x[i];
  }
  return chosen;
}

Vector apply_sample(Script *script, const Code *code, const Vector *arguments) {
  Vector from = arguments[0], given = arguments[3];
  // As in R, a lone number n stands for 1:n.
  bool counts =
      from.length == 1 && from.kind != KIND_LOGICAL && from.x[0] >= 1 && isfinite(from.x[0]);
  Vector pool =
      counts ? sequence(script, code, 1, trunc(from.x[0])) : vector_clone(script, code, from);
  bool replace = script_flag(script, code, arguments, 2, false), weighted = given.kind != KIND_NONE;
  double size = arguments[1].kind == KIND_NONE ? pool.length
                                               : read_count(script, code, arguments[1], "`size`");
  if (weighted && given.length != pool.length && !failed(script))
    return STOP(script, code, "There are %d values to choose from, but `prob` has %d.", pool.length,
                given.length);
  Vector weights = vector_clone(script, code, given);
  Vector result = vector_new(script, code, size, pool.kind, pool.names);
  for (int i = 0; i < result.length && spend(script, code, weights.length); i++) {
    int j = weighted      ? pick(script->turn.random, weights)
            : pool.length ? random_index(script->turn.random, pool.length)
                          : -1;
    if (j < 0)
      return STOP(script, code, "`%s` has nothing left to choose for draw %d%s.",
                  code_text(script, code), i + 1,
                  weighted
                      ? arena_format(script->arena, ", with `prob` %s", vector_text(script, given))
                      : ": it needs `replace = TRUE` to take a value twice");
    copy_element(result, i, pool, j);
    if (!replace && weighted)
      weights.x[j] = 0;
    else if (!replace)
      copy_element(pool, j, pool, --pool.length);
  }
  return failed(script) ? NOTHING : result;
}
