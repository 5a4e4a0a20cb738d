// Turns calls of functions and distributions into graph nodes.
#include "language/arguments.h"
#include "language/compile.h"
#include "language/compiler.h"

#include <string.h>

typedef struct Function Function;
struct Function {
  const char *name;
  Value (*lower)(Compiler *compiler, Expression *call, const Function *function);
  Operation operation;
  const char *arguments[MOST_NAMES]; // ends with NULL
};

// Lowers the named arguments, of which the first `required` must be there; the rest may stay NULL.
static bool lower_arguments(Compiler *compiler, const Expression *call, const Function *function,
                            int required, Node **nodes, Value *shape) {
  Expression *given[MOST_NAMES] = {0};
  if (!match_arguments(compiler->problem, call, function->arguments, given))
    return false;
  for (int i = 0; function->arguments[i]; i++) {
    if (!given[i] && i < required)
      return reject_missing(compiler->problem, call, function->arguments, i);
    if (given[i] && !match_shape(compiler, shape, lower_number(compiler, given[i]), call))
      return false;
    nodes[i] = given[i] ? given[i]->node : NULL;
  }
  return true;
}

static bool read_flag(Compiler *compiler, const Expression *call, const Node *node,
                      const char *name, bool *flag) {
  if (node && !is_number(node, 0) && !is_number(node, 1))
    return REJECT(compiler, call->place, "In `%s`, `%s` must be TRUE or FALSE.",
                  source(compiler, call), name);
  *flag = node ? is_number(node, 1) : *flag;
  return true;
}

static Value lower_plain(Compiler *compiler, Expression *call, const Function *function) {
  Node *nodes[MOST_NAMES] = {0};
  Value value = {0};
  int count = function->arguments[1] ? 3 : 1;
  if (!lower_arguments(compiler, call, function, count, nodes, &value))
    return (Value){0};
  value.node = graph_apply(compiler->graph, function->operation, NULL, nodes, count);
  return value;
}

static Value lower_log(Compiler *compiler, Expression *call, const Function *function) {
  Graph *graph = compiler->graph;
  Node *nodes[MOST_NAMES] = {0};
  Value value = {0};
  if (!lower_arguments(compiler, call, function, 1, nodes, &value))
    return (Value){0};
  value.node = graph_unary(graph, OP_LOG, nodes[0]);
  if (nodes[1])
    value.node = graph_binary(graph, OP_DIVIDE, value.node, graph_unary(graph, OP_LOG, nodes[1]));
  return value;
}

// pnorm and plogis, whose distributions are symmetric.
static Value lower_cumulative(Compiler *compiler, Expression *call, const Function *function) {
  Graph *graph = compiler->graph;
  Node *nodes[MOST_NAMES] = {0};
  Value value = {0};
  bool lower_tail = true, as_log = false;
  if (!lower_arguments(compiler, call, function, 1, nodes, &value) ||
      !read_flag(compiler, call, nodes[3], "lower.tail", &lower_tail) ||
      !read_flag(compiler, call, nodes[4], "log.p", &as_log))
    return (Value){0};
  bool normal = function->operation == OP_LOG_NORMAL_CDF;
  Node *z = graph_subtract(graph, nodes[0], nodes[1]);
  if (nodes[2]) {
    require_domain(compiler, nodes[2], normal ? &dnorm : &dlogis, 1);
    // Adding 0 log(scale) makes a negative scale NaN, as it is in R.
    Node *guard = graph_binary(graph, OP_X_LOG_Y, graph_number(graph, 0), nodes[2]);
    z = graph_binary(graph, OP_DIVIDE, z, graph_add(graph, nodes[2], guard));
  }
  z = lower_tail ? z : graph_unary(graph, OP_NEGATE, z);
  if (!normal && as_log)
    z = graph_unary(graph, OP_NEGATE,
                    graph_unary(graph, OP_LOG1P_EXP, graph_unary(graph, OP_NEGATE, z)));
  else
    z = graph_unary(graph, function->operation, z);
  value.node = normal && !as_log ? graph_unary(graph, OP_EXP, z) : z;
  return value;
}

// Any number of arguments, joined by the operation. sum, min and max first reduce each.
static Value lower_many(Compiler *compiler, Expression *call, const Function *function) {
  Operation operation = function->operation;
  bool reduces = !is_elementwise(operation);
  Operation joins = operation == OP_SUM   ? OP_ADD
                    : operation == OP_MIN ? OP_PMIN
                    : operation == OP_MAX ? OP_PMAX
                                          : operation;
  if (call->operands.count < (reduces ? 1 : 2))
    return NO_VALUE(compiler, call->place, "`%s` needs at least %s.", call->name,
                    reduces ? "one argument" : "two arguments");
  Value value = {0};
  Node *result = NULL;
  for (int k = 0; k < call->operands.count; k++) {
    Expression *argument = call->operands.items[k];
    if (!argument || argument->argument_name)
      return NO_VALUE(compiler, call->place, "`%s` takes only values, none of them empty or named.",
                      call->name);
    Value next = lower_number(compiler, argument);
    if (!next.node || (!reduces && !match_shape(compiler, &value, next, call)))
      return (Value){0};
    if (reduces && operation != OP_SUM && next.shape == SHAPE_ROWS && call->operands.count > 1)
      NOTE(compiler, "`%s` gives one number for all rows, as in R. For one a row, use `p%s`.",
           source(compiler, call), call->name);
    Node *node = reduces ? graph_unary(compiler->graph, operation, next.node) : next.node;
    result = result ? graph_binary(compiler->graph, joins, result, node) : node;
  }
  value.node = result;
  return value;
}

static Value lower_moment(Compiler *compiler, Expression *call, const Function *function) {
  Graph *graph = compiler->graph;
  Node *nodes[MOST_NAMES] = {0};
  Value shape = {0};
  if (!lower_arguments(compiler, call, function, 1, nodes, &shape) || !nodes[0])
    return (Value){0};
  int length = nodes[0]->length;
  Node *mean = graph_binary(graph, OP_DIVIDE, graph_unary(graph, OP_SUM, nodes[0]),
                            graph_number(graph, length));
  if (function->operation == OP_SUM)
    return (Value){.node = mean};
  if (length == 1)
    return NO_VALUE(compiler, call->place, "`%s` needs at least two values, and has one.",
                    source(compiler, call));
  Node *squares = graph_binary(graph, OP_SQUARED_DISTANCE, nodes[0], mean);
  Node *variance = graph_binary(graph, OP_DIVIDE, squares, graph_number(graph, length - 1));
  return (Value){.node = graph_unary(graph, OP_SQRT, variance)};
}

static const Function functions[] = {
    {"exp", lower_plain, OP_EXP, {"x"}},
    {"log", lower_log, OP_LOG, {"x", "base"}},
    {"log2", lower_plain, OP_LOG2, {"x"}},
    {"log10", lower_plain, OP_LOG10, {"x"}},
    {"log1p", lower_plain, OP_LOG1P, {"x"}},
    {"sqrt", lower_plain, OP_SQRT, {"x"}},
    {"abs", lower_plain, OP_ABS, {"x"}},
    {"sin", lower_plain, OP_SIN, {"x"}},
    {"cos", lower_plain, OP_COS, {"x"}},
    {"tanh", lower_plain, OP_TANH, {"x"}},
    {"lgamma", lower_plain, OP_LGAMMA, {"x"}},
    {"logit", lower_plain, OP_LOGIT, {"x"}},
    {"inv_logit", lower_plain, OP_INV_LOGIT, {"x"}},
    {"ifelse", lower_plain, OP_IFELSE, {"test", "yes", "no"}},
    {"plogis", lower_cumulative, OP_INV_LOGIT, {"q", "location", "scale", "lower.tail", "log.p"}},
    {"pnorm", lower_cumulative, OP_LOG_NORMAL_CDF, {"q", "mean", "sd", "lower.tail", "log.p"}},
    {"pmin", lower_many, OP_PMIN, {0}},
    {"pmax", lower_many, OP_PMAX, {0}},
    {"log_sum_exp", lower_many, OP_LOG_SUM_EXP, {0}},
    {"sum", lower_many, OP_SUM, {0}},
    {"min", lower_many, OP_MIN, {0}},
    {"max", lower_many, OP_MAX, {0}},
    {"mean", lower_moment, OP_SUM, {"x"}},
    {"sd", lower_moment, OP_SQUARED_DISTANCE, {"x"}},
};

void write_functions(Json *json) {
  for (size_t i = 0; i < sizeof functions / sizeof *functions; i++) {
    json_open(json, NULL, '{');
    json_string(json, "name", functions[i].name);
    json_open(json, "arguments", '[');
    for (const char *const *name = functions[i].arguments; *name; name++)
      json_string(json, NULL, *name);
    json_close(json, ']');
    json_close(json, '}');
  }
}

// What people who come from other tools write, and what to tell them.
static const char *const elsewhere[][2] = {
    {"N", "`dnorm(mean, sd)`"},
    {"normal", "`dnorm(mean, sd)`"},
    {"gaussian", "`dnorm(mean, sd)`"},
    {"U", "`dunif(min, max)`"},
    {"uniform", "`dunif(min, max)`"},
    {"exponential", "`dexp(rate)`"},
    {"lognormal", "`dlnorm(meanlog, sdlog)`"},
    {"poisson", "`dpois(lambda)`"},
    {"binomial", "`dbinom(size, prob)`"},
    {"dbin", "`dbinom(size, prob)`, with the size first"},
    {"bernoulli", "`dbern(prob)`"},
    {"dt", "`dstudent(nu, mu, sigma)`"},
    {"student_t", "`dstudent(nu, mu, sigma)`"},
    {"ddexp", "`dlaplace(mu, scale)`"},
    {"dnegbin", "`dnbinom(size, prob)`"},
    {"halfnormal", "`dnorm(0, sd) T(0, )`"},
    {"dhalfnorm", "`dnorm(0, sd) T(0, )`"},
    {"halfcauchy", "`dcauchy(0, scale) T(0, )`"},
    {"ln", "`log(x)`"},
    {"pow", "`x^y`"},
    {"ilogit", "`inv_logit(x)`"},
    {"logistic", "`inv_logit(x)`"},
    {"var", "`sd(x)^2`"},
    {"scale", "`(x - mean(x)) / sd(x)`"},
    {"standardize", "`(x - mean(x)) / sd(x)`"},
    {"if", "`ifelse(test, yes, no)`"},
    {"factor", "a parameter for each level, as in `a[group]`"},
    {"c", "a column of the data; a model holds no lists of numbers"},
};

static bool reject_unknown(Compiler *compiler, const Expression *call, bool as_function) {
  const char *kind = as_function ? "function" : "distribution";
  Place name = call->place;
  name.end = name.start + (int)strlen(call->name);
  name.end = name.end < call->place.end ? name.end : call->place.end;
  if (as_function && map_get(&compiler->names, hash_text(call->name)))
    return REJECT(compiler, name, "`%s` is not a function. To multiply, write `%s * (…)`.",
                  call->name, call->name);
  for (size_t i = 0; i < sizeof elsewhere / sizeof *elsewhere; i++)
    if (same_but_for_case(call->name, elsewhere[i][0]))
      return REJECT(compiler, name, "There is no %s `%s` here. Use %s.", kind, call->name,
                    elsewhere[i][1]);
  Suggestion suggestion = {.written = call->name};
  const char *known = "";
  for (int i = 0; distributions[i]; i++) {
    suggest(&suggestion, distributions[i]->name);
    if (!as_function)
      known = arena_format(compiler->arena, "%s %s", known, distributions[i]->name);
  }
  for (size_t i = 0; as_function && i < sizeof functions / sizeof *functions; i++) {
    suggest(&suggestion, functions[i].name);
    known = arena_format(compiler->arena, "%s %s", known, functions[i].name);
  }
  if (suggestion.best)
    return REJECT(compiler, name, "There is no %s `%s`; did you mean `%s`?", kind, call->name,
                  suggestion.best);
  return REJECT(compiler, name, "There is no %s `%s`. The %ss are:%s.", kind, call->name, kind,
                known);
}

bool lower_distribution(Compiler *compiler, Expression *call, bool as_function, Expression **given,
                        Term *term, Value *shape) {
  if (!distribution_find(call->name))
    return reject_unknown(compiler, call, as_function);
  const Distribution *distribution = choose_form(distribution_find(call->name), call);
  int count = distribution->argument_count, first = as_function;
  const char *names[MOST_NAMES] = {"x"};
  for (int i = 0; i < count; i++)
    names[first + i] = distribution->arguments[i].name;
  names[first + count] = as_function ? "log" : NULL;
  if (!match_arguments(compiler->problem, call, names, given))
    return false;
  if (as_function && !given[0])
    return reject_missing(compiler->problem, call, names, 0);

  term->distribution = distribution;
  for (int i = 0; i < count; i++) {
    Expression *argument = given[first + i];
    if (!argument && !distribution->arguments[i].optional)
      return reject_missing(compiler->problem, call, names, first + i);
    if (argument && !match_shape(compiler, shape, lower_number(compiler, argument), call))
      return false;
    term->arguments[i] = argument
                             ? argument->node
                             : graph_number(compiler->graph, distribution->arguments[i].fallback);
    require_domain(compiler, term->arguments[i], distribution, i);
  }
  return true;
}

static Value lower_density(Compiler *compiler, Expression *call) {
  Expression *given[MOST_NAMES] = {0};
  Term term = {0};
  Value value = {0};
  if (!lower_distribution(compiler, call, true, given, &term, &value) || !given[0] ||
      !match_shape(compiler, &value, lower_number(compiler, given[0]), call))
    return (Value){0};
  Expression *flag = given[1 + term.distribution->argument_count];
  bool as_log = false;
  if (flag &&
      !(lower_number(compiler, flag).node && read_flag(compiler, call, flag->node, "log", &as_log)))
    return (Value){0};
  term.x = given[0]->node;
  Node *density = term_density(compiler->graph, &term);
  value.node = as_log ? density : graph_unary(compiler->graph, OP_EXP, density);
  return value;
}

Value lower_call(Compiler *compiler, Expression *call) {
  for (size_t i = 0; i < sizeof functions / sizeof *functions; i++)
    if (strcmp(call->name, functions[i].name) == 0)
      return functions[i].lower(compiler, call, &functions[i]);
  return lower_density(compiler, call);
}

bool is_reduction(const Expression *call) {
  for (size_t i = 0; call->kind == EXPRESSION_CALL && i < sizeof functions / sizeof *functions; i++)
    if (strcmp(call->name, functions[i].name) == 0)
      return !is_elementwise(functions[i].operation);
  return false;
}
