#include "language/arguments.h"

#include <string.h>

static const char *signature(Problem *problem, const Expression *call, const char *const *names) {
  const char *list = "";
  for (int i = 0; names[i]; i++)
    list = arena_format(problem->arena, "%s%s%s", list, i ? ", " : "", names[i]);
  return arena_format(problem->arena, "%s(%s)", call->name, list);
}

bool match_arguments(Problem *problem, const Expression *call, const char *const *names,
                     Expression **out) {
  for (int k = 0; k < call->operands.count; k++) {
    Expression *argument = call->operands.items[k];
    if (!argument || !argument->argument_name)
      continue;
    int i = 0;
    while (names[i] && strcmp(names[i], argument->argument_name) != 0)
      i++;
    if (!names[i])
      return FAIL(problem, argument->place, "`%s` has no argument `%s`. It is written `%s`.",
                  call->name, argument->argument_name, signature(problem, call, names));
    if (out[i])
      return FAIL(problem, argument->place, "`%s` is given twice.", names[i]);
    out[i] = argument;
  }
  for (int k = 0, i = 0; k < call->operands.count; k++) {
    Expression *argument = call->operands.items[k];
    if (argument && argument->argument_name)
      continue;
    while (names[i] && out[i])
      i++;
    if (!names[i])
      return FAIL(problem, (argument ? argument : call)->place,
                  "`%s` has too many arguments: it is written `%s`. Decimals take a point, not a "
                  "comma.",
                  call->name, signature(problem, call, names));
    out[i++] = argument;
  }
  return true;
}

bool reject_missing(Problem *problem, const Expression *call, const char *const *names, int i) {
  return FAIL(problem, call->place, "`%s` needs its argument `%s`. It is written `%s`.", call->name,
              names[i], signature(problem, call, names));
}

const Distribution *choose_form(const Distribution *distribution, const Expression *call) {
  const Distribution *other = distribution->alternative;
  for (int k = 0; other && k < call->operands.count; k++) {
    const char *name = call->operands.items[k] ? call->operands.items[k]->argument_name : NULL;
    if (name && strcmp(name, other->arguments[other->argument_count - 1].name) == 0)
      return other;
  }
  return distribution;
}
