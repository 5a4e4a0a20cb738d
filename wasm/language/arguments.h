// Matches a call's arguments to a function's, by whole name and then by position.
#pragma once

#include "language/syntax.h"

enum { MOST_NAMES = MAX_ARGUMENTS + 3 };

// `names` ends with NULL. `out` arrives zeroed, and stays so for an argument that is left out.
bool match_arguments(Problem *problem, const Expression *call, const char *const *names,
                     Expression **out);
// Always false.
bool reject_missing(Problem *problem, const Expression *call, const char *const *names, int i);
// The distribution's alternative, if the call names its last argument.
const Distribution *choose_form(const Distribution *distribution, const Expression *call);
