// Finds the function that a step calls, and matches its arguments.
#include "script/compile.h"

#include <string.h>

const Builtin *find_builtin(const Builtin *table, const char *name) {
  while (table->name && strcmp(table->name, name) != 0)
    table++;
  return table->name ? table : NULL;
}

// The distribution that `dnorm`, `rnorm` or `pnorm` is about.
static const Distribution *distribution_of(Script *script, const char *name) {
  return *name ? distribution_find(arena_format(script->arena, "d%s", name + 1)) : NULL;
}

Texts function_names(Arena *arena) {
  Texts names = {0};
  for (const Builtin *each = builtins; each->name; each++)
    PUSH(arena, names, each->name);
  for (int i = 0; distributions[i]; i++)
    for (int k = 0; k < 2 && distributions[i]->draw; k++)
      PUSH(arena, names, arena_format(arena, "%c%s", "dr"[k], distributions[i]->name + 1));
  return names;
}

static Code *refuse_function(Script *script, const Expression *call) {
  Suggestion suggestion = {.written = call->name};
  Texts names = function_names(script->arena);
  for (int i = 0; i < names.count; i++)
    suggest(&suggestion, names.items[i]);
  const char *advice = suggestion.best
                           ? arena_format(script->arena, "Did you mean `%s`?", suggestion.best)
                           : "A step has arithmetic, densities, random draws and `log_posterior`.";
  return REFUSE(script, call, "The function `%s` isn't supported here. %s", call->name, advice);
}

// A density or a generator, as a row of the table would give it.
static Builtin for_distribution(const Distribution *distribution, bool draws) {
  Builtin row = {
      .apply = draws ? apply_draw : apply_density, .required = 1, .arguments = {draws ? "n" : "x"}};
  for (int i = 0; i < distribution->argument_count; i++)
    row.arguments[1 + i] = distribution->arguments[i].name;
  row.arguments[1 + distribution->argument_count] = draws ? NULL : "log";
  return row;
}

Code *build_call(Script *script, Code *code, Context inner) {
  const Expression *call = code->source;
  const Builtin *listed = find_builtin(builtins, call->name);
  const Distribution *named = distribution_of(script, call->name);
  if (!listed && !(named && named->draw && strchr("dr", *call->name)))
    return refuse_function(script, call);
  code->distribution = named ? choose_form(named, call) : NULL;
  Builtin row = listed ? *listed : for_distribution(code->distribution, *call->name == 'r');
  *code = (Code){row.run ? row.run : run_call, call, .apply = row.apply, .variant = row.variant,
                 .distribution = code->distribution};
  for (int k = 0; k < call->operands.count; k++) {
    const Expression *argument = call->operands.items[k];
    if (!argument)
      return REFUSE(script, call, "`%s` has a comma with nothing beside it.", call->name);
    bool tags = row.variant == TAKES_TAGS;
    const char *tag = argument->argument_name;
    if (row.required < 0 && tag &&
        (!tags || !strcmp(tag, "recursive") || !strcmp(tag, "use.names")))
      return REFUSE(script, argument, "`%s` in `%s` isn't supported here.", tag, call->name);
    if (row.required < 0 && !add_operand(script, code, argument, inner))
      return NULL;
  }
  if (row.run == run_parallel && call->operands.count < 2)
    return REFUSE(script, call, "`%s` needs at least two arguments.", call->name);
  Expression *given[MOST_NAMES] = {0};
  if (row.required >= 0 && !match_arguments(script->problem, call, row.arguments, given))
    return NULL;
  for (int i = 0; row.arguments[i]; i++) {
    bool is_own = code->distribution && i > 0 && i <= code->distribution->argument_count;
    if (!given[i] &&
        (i < row.required || (is_own && !code->distribution->arguments[i - 1].optional))) {
      reject_missing(script->problem, call, row.arguments, i);
      return NULL;
    }
    // R has one more argument before `log` in these.
    if (given[i] && i > 0 && named && !is_own && !listed && !given[i]->argument_name &&
        (named->alternative || named == &dbeta))
      return REFUSE(script, given[i], "In `%s`, write this as `log = TRUE`.", call->name);
    if (!add_operand(script, code, given[i], inner))
      return NULL;
  }
  return code;
}
