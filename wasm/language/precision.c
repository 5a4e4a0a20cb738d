// Notices a precision where an sd belongs, as JAGS and BUGS would have it.
#include "language/compiler.h"

// A node as a constant times base^exponent.
typedef struct {
  const Node *base;
  double exponent;
} Power;

static Power power_of(const Node *node) {
  double exponent = 1;
  for (;;) {
    Node *const *x = node->operands;
    Operation operation = node->operation;
    if (operation == OP_SQRT || operation == OP_SQUARE)
      exponent *= operation == OP_SQRT ? 0.5 : 2;
    else if (operation == OP_POWER && x[1]->values && x[1]->length == 1)
      exponent *= x[1]->values[0];
    else if (operation == OP_MULTIPLY && x[0] == x[1])
      exponent *= 2;
    else if (operation == OP_DIVIDE && is_number(x[0], 1))
      exponent *= -1;
    else if (operation != OP_GATHER)
      return (Power){node, exponent};
    node = x[operation == OP_DIVIDE];
  }
}

static bool has_gamma_prior(const Compiler *compiler, const Node *node) {
  const Distribution *prior = node->operation == OP_PARAMETER
                                  ? compiler->model->owners[node->index]->prior->distribution
                                  : NULL;
  return prior == &dgamma || prior == &dgamma_scale;
}

// A definition that turns this "sd" into an sd, or a gamma-distributed one into a variance.
static const Statement *find_conversion(const Compiler *compiler, Power sd) {
  for (int s = 0; s < compiler->statements.count && !sd.base->values; s++) {
    const Statement *statement = &compiler->statements.items[s];
    if (statement->kind != STATEMENT_DEFINITION)
      continue;
    Power defined = power_of(statement->symbol->value.node);
    bool variance =
        sd.exponent == 1 && defined.exponent == -1 && has_gamma_prior(compiler, sd.base);
    if (defined.base == sd.base && (defined.exponent == -0.5 * sd.exponent || variance))
      return statement;
  }
  return NULL;
}

void check_precision(Compiler *compiler, const Statement *statement) {
  int argument = precision_argument(statement->term.distribution);
  const Expression *given = argument < 0 ? NULL : statement->inputs[argument];
  if (!given)
    return;
  Power sd = power_of(given->node);
  // 1 / sqrt(tau) and 1 / s^2 are each other's conversions, and only the second is a precision.
  const Statement *conversion =
      sd.exponent == -0.5 || sd.exponent == -2 ? NULL : find_conversion(compiler, sd);
  if (sd.exponent != -2 && !conversion)
    return;
  const char *name = source(compiler, given);
  const char *reason =
      conversion ? arena_format(compiler->arena, "line %d has `%s`", conversion->place.line,
                                quote(compiler->arena, conversion->place))
                 : "it is one over a square";
  warn(compiler,
       arena_format(compiler->arena,
                    "`%s` on line %d looks like a precision, as %s. But `%s` takes an sd "
                    "here, not a precision as in JAGS and BUGS: give it `1 / sqrt(%s)`.",
                    name, statement->place.line, reason, statement->term.distribution->name, name));
}
