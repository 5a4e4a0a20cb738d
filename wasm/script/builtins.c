// The table of a script's functions and operators, and those that work on whole vectors.
#include "script/code.h"

#include <math.h>

enum { SUM, PRODUCT, LEAST, MOST, ANY, ALL };
enum { MEAN, VARIANCE, SD };
enum { ZEROS, UP_TO, ALONG, REVERSED, CUMULATED, UNNAMED };

static Vector run_c(Script *script, const Code *code) {
  Vector result = NOTHING;
  for (int k = 0; k < code->operands.count; k++) {
    Vector next = evaluate(script, code->operands.items[k]);
    const char *tag = code->operands.items[k]->source->argument_name;
    Vector both = vector_new(script, code, result.length + next.length,
                             next.kind > result.kind ? next.kind : result.kind,
                             result.names || (next.length && (next.names || tag)));
    for (int i = 0; i < both.length; i++) {
      bool is_old = i < result.length;
      copy_element(both, i, is_old ? result : next, is_old ? i : i - result.length);
      // R would make up a name such as "mu.mu" or "a1", which no step has a use for.
      if (tag && !is_old && both.names)
        both.names[i] = next.length == 1 && !*both.names[i] ? tag : "?";
    }
    result = both;
  }
  return result;
}

static Vector run_length(Script *script, const Code *code) {
  return scalar_new(script, code, evaluate(script, code->operands.items[0]).length, KIND_INTEGER);
}

static Vector run_reduce(Script *script, const Code *code) {
  static const Operation joins[] = {OP_ADD, OP_MULTIPLY, OP_PMIN, OP_PMAX, OP_OR, OP_AND};
  static const double starts[] = {0, 1, INFINITY, -INFINITY, 0, 1};
  double total = starts[code->variant];
  bool real = code->variant == PRODUCT;
  for (int k = 0; k < code->operands.count; k++) {
    Vector next = evaluate(script, code->operands.items[k]);
    spend(script, code, next.length);
    real |= next.kind == KIND_REAL;
    for (int i = 0; i < next.length; i++)
      total = operation_value(joins[code->variant], NULL, (double[]){total, next.x[i]});
  }
  Kind kind = code->variant >= ANY        ? KIND_LOGICAL
              : real || fabs(total) > 2e9 ? KIND_REAL
                                          : KIND_INTEGER;
  return scalar_new(script, code, total, kind);
}

static Vector apply_moment(Script *script, const Code *code, const Vector *arguments) {
  Vector values = arguments[0];
  double mean = 0, squares = 0;
  for (int i = 0; i < values.length; i++)
    mean += values.x[i];
  mean /= values.length;
  for (int i = 0; i < values.length; i++)
    squares += (values.x[i] - mean) * (values.x[i] - mean);
  double variance = values.length > 1 ? squares / (values.length - 1) : NAN;
  double moments[] = {mean, variance, sqrt(variance)};
  spend(script, code, values.length);
  return scalar_new(script, code, moments[code->variant], KIND_REAL);
}

static Vector apply_range(Script *script, const Code *code, const Vector *ends) {
  for (int k = 0; k < 2; k++)
    if (ends[k].length != 1 || !isfinite(ends[k].x[0]))
      return STOP(script, code, "Each end of `%s` must be one number, and `%s` is %s.",
                  code_text(script, code), code_text(script, code->operands.items[k]),
                  vector_text(script, ends[k]));
  double span = ends[1].x[0] - ends[0].x[0];
  // R allows this much for rounding.
  return sequence(script, code, ends[0].x[0], copysign(floor(fabs(span) + 1 + 0x1p-23), span));
}

static Vector apply_rep(Script *script, const Code *code, const Vector *arguments) {
  Vector from = arguments[0];
  double times = arguments[1].kind ? read_count(script, code, arguments[1], "`times`") : 1;
  double each = arguments[3].kind ? read_count(script, code, arguments[3], "`each`") : 1;
  double length = arguments[2].kind ? read_count(script, code, arguments[2], "`length.out`")
                                    : from.length * each * times;
  if (length > 0 && !(from.length * each > 0))
    return STOP(script, code, "`%s` has nothing to repeat.", code_text(script, code));
  Vector result = vector_new(script, code, length, from.kind, from.names);
  for (int i = 0; i < result.length; i++)
    copy_element(result, i, from, (int)(i / each) % from.length);
  return result;
}

static Vector apply_shape(Script *script, const Code *code, const Vector *arguments) {
  Vector from = arguments[0];
  int variant = code->variant;
  if (variant <= ALONG) {
    double length = variant == ALONG ? from.length : read_count(script, code, from, "the length");
    Vector result = sequence(script, code, 1, length);
    for (int i = 0; variant == ZEROS && i < result.length; i++)
      result.x[i] = 0;
    result.kind = variant == ZEROS ? KIND_REAL : result.kind;
    return result;
  }
  Kind kind = variant == CUMULATED && from.kind == KIND_LOGICAL ? KIND_INTEGER : from.kind;
  Vector result = vector_new(script, code, from.length, kind, from.names && variant != UNNAMED);
  for (int i = 0; i < result.length; i++) {
    copy_element(result, i, from, variant == REVERSED ? from.length - 1 - i : i);
    result.x[i] += variant == CUMULATED && i ? result.x[i - 1] : -0.0;
  }
  return result;
}

static Vector run_brackets(Script *script, const Code *code) {
  return evaluate(script, code->operands.items[0]);
}

#define EACH(name, variant) {name, apply_elementwise, NULL, variant, 1, {"x"}}
#define MANY(name, run, variant) {name, NULL, run, variant, -1, {0}}
#define OF_ONE(name, apply, variant, argument)                                                     \
  {                                                                                                \
    name, apply, NULL, variant, 1, {                                                               \
      argument                                                                                     \
    }                                                                                              \
  }

const Builtin builtins[] = {
    OF_ONE("log_posterior", apply_posterior, MCMC_POSTERIOR, "point"),
    OF_ONE("log_prior", apply_posterior, MCMC_PRIOR, "point"),
    OF_ONE("log_likelihood", apply_posterior, MCMC_LIKELIHOOD, "point"),
    OF_ONE("gradient", apply_posterior, GRADIENT, "point"),
    EACH("exp", OP_EXP),
    {"log", apply_log, NULL, 0, 1, {"x", "base"}},
    EACH("log2", OP_LOG2),
    EACH("log10", OP_LOG10),
    EACH("log1p", OP_LOG1P),
    EACH("sqrt", OP_SQRT),
    EACH("abs", OP_ABS),
    EACH("sin", OP_SIN),
    EACH("cos", OP_COS),
    EACH("tanh", OP_TANH),
    EACH("lgamma", OP_LGAMMA),
    EACH("logit", OP_LOGIT),
    EACH("inv_logit", OP_INV_LOGIT),
    EACH("floor", FLOOR),
    EACH("ceiling", CEILING),
    EACH("round", ROUND),
    EACH("sign", SIGN_OF),
    EACH("is.finite", IS_FINITE),
    EACH("is.na", IS_NA),
    {"ifelse", NULL, run_ifelse, 0, 3, {"test", "yes", "no"}},
    {"pnorm", apply_cumulative, NULL, 0, 1, {"q", "mean", "sd", "lower.tail", "log.p"}},
    {"plogis", apply_cumulative, NULL, 0, 1, {"q", "location", "scale", "lower.tail", "log.p"}},
    MANY("pmin", run_parallel, OP_PMIN),
    MANY("pmax", run_parallel, OP_PMAX),
    MANY("log_sum_exp", run_parallel, OP_LOG_SUM_EXP),
    MANY("sum", run_reduce, SUM),
    MANY("prod", run_reduce, PRODUCT),
    MANY("min", run_reduce, LEAST),
    MANY("max", run_reduce, MOST),
    MANY("any", run_reduce, ANY),
    MANY("all", run_reduce, ALL),
    OF_ONE("mean", apply_moment, MEAN, "x"),
    OF_ONE("var", apply_moment, VARIANCE, "x"),
    OF_ONE("sd", apply_moment, SD, "x"),
    {"c", NULL, run_c, TAKES_TAGS, -1, {0}},
    {"length", NULL, run_length, 0, 1, {"x"}},
    {"rep", apply_rep, NULL, 0, 1, {"x", "times", "length.out", "each"}},
    OF_ONE("numeric", apply_shape, ZEROS, "length"),
    OF_ONE("seq_len", apply_shape, UP_TO, "length.out"),
    OF_ONE("seq_along", apply_shape, ALONG, "along.with"),
    OF_ONE("rev", apply_shape, REVERSED, "x"),
    OF_ONE("cumsum", apply_shape, CUMULATED, "x"),
    OF_ONE("unname", apply_shape, UNNAMED, "obj"),
    {"sample", apply_sample, NULL, 0, 1, {"x", "size", "replace", "prob"}},
    {"return", NULL, run_jump, FLOW_RETURN, 1, {"value"}},
    {0},
};

const Builtin binary_operators[] = {
    EACH("+", OP_ADD),
    EACH("-", OP_SUBTRACT),
    EACH("*", OP_MULTIPLY),
    EACH("/", OP_DIVIDE),
    EACH("^", OP_POWER),
    EACH("**", OP_POWER),
    EACH("%%", OP_MODULO),
    EACH("%/%", OP_QUOTIENT),
    EACH("<", OP_LESS),
    EACH("<=", OP_AT_MOST),
    EACH(">", MORE),
    EACH(">=", AT_LEAST),
    EACH("==", OP_EQUAL),
    EACH("!=", UNEQUAL),
    EACH("&", OP_AND),
    EACH("|", OP_OR),
    MANY("&&", run_logic, OP_AND),
    MANY("||", run_logic, OP_OR),
    OF_ONE(":", apply_range, 0, NULL),
    {0},
};

const Builtin unary_operators[] = {
    EACH("-", OP_NEGATE), EACH("+", PLUS), EACH("!", OP_NOT), MANY("(", run_brackets, 0), {0},
};
