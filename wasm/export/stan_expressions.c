// The graph's operations in Stan's syntax, one element at a time.
#include "export/stan.h"

#include <string.h>

// Longer code is given a name, which keeps the program's size in proportion to the model's.
enum { LONGEST_CODE = 1500 };

typedef struct {
  const char *pattern;
  unsigned char binding, operands; // the Binding of the result, and the least for a bare operand
} Form;

#define CALL(pattern) {pattern, BINDS_AS_ATOM, BINDS_LOOSELY}
#define TEST(pattern) {pattern, BINDS_LOOSELY, BINDS_AS_SUM}

static const Form forms[] = {
    [OP_ADD] = {"$0 + $1", BINDS_AS_SUM, BINDS_AS_PRODUCT},
    [OP_SUBTRACT] = {"$0 - $1", BINDS_AS_SUM, BINDS_AS_PRODUCT},
    [OP_MULTIPLY] = {"$0 * $1", BINDS_AS_PRODUCT, BINDS_AS_SIGN},
    [OP_DIVIDE] = {"$0 / $1", BINDS_AS_PRODUCT, BINDS_AS_SIGN},
    [OP_NEGATE] = {"-$0", BINDS_AS_SIGN, BINDS_AS_ATOM},
    [OP_SQUARE] = CALL("square($0)"),
    [OP_POWER] = {"$0 ^ $1", BINDS_AS_SIGN, BINDS_AS_ATOM},
    [OP_MODULO] = {"$0 - $1 * floor($0 / $1)", BINDS_AS_SUM, BINDS_AS_SIGN},
    [OP_QUOTIENT] = {"floor($0 / $1)", BINDS_AS_ATOM, BINDS_AS_SIGN},
    [OP_LESS] = TEST("$0 < $1"),
    [OP_AT_MOST] = TEST("$0 <= $1"),
    [OP_EQUAL] = TEST("$0 == $1"),
    [OP_AND] = TEST("?0 && ?1"),
    [OP_OR] = TEST("?0 || ?1"),
    [OP_NOT] = TEST("!?0"),
    [OP_IFELSE] = {"(?0 ? $1 : $2)", BINDS_AS_ATOM, BINDS_AS_SUM},
    [OP_EXP] = CALL("exp($0)"),
    [OP_LOG] = CALL("log($0)"),
    [OP_LOG2] = CALL("log2($0)"),
    [OP_LOG10] = CALL("log10($0)"),
    [OP_LOG1P] = CALL("log1p($0)"),
    [OP_SQRT] = CALL("sqrt($0)"),
    [OP_ABS] = CALL("abs($0)"),
    [OP_SIN] = CALL("sin($0)"),
    [OP_COS] = CALL("cos($0)"),
    [OP_TANH] = CALL("tanh($0)"),
    [OP_LGAMMA] = CALL("lgamma($0)"),
    [OP_LOGIT] = CALL("logit($0)"),
    [OP_INV_LOGIT] = CALL("inv_logit($0)"),
    [OP_LOG_NORMAL_CDF] = CALL("normal_lcdf($0 | 0, 1)"),
    [OP_PMIN] = CALL("fmin($0, $1)"),
    [OP_PMAX] = CALL("fmax($0, $1)"),
    [OP_LOG_SUM_EXP] = CALL("log_sum_exp($0, $1)"),
    [OP_LOG1P_EXP] = CALL("log1p_exp($0)"),
    [OP_X_LOG_Y] = CALL("lmultiply($0, $1)"),
    [OP_SUM] = CALL("sum($0)"),
    [OP_MIN] = CALL("min($0)"),
    [OP_MAX] = CALL("max($0)"),
    [OP_SQUARED_DISTANCE] = {"dot_self($0 - $1)", BINDS_AS_ATOM, BINDS_AS_PRODUCT},
    [OP_LINEAR] = {0},
};

const char *stan_fill(Stan *stan, const char *pattern, const Code *operands, Binding binding) {
  const char *text = "";
  for (const char *at = pattern; *at; at++) {
    if (!strchr("$?", *at) || at[1] == ' ') {
      int run = 1 + (int)strcspn(at + 1, "$?");
      text = FORMAT(stan, "%s%.*s", text, run, at);
      at += run - 1;
      continue;
    }
    bool condition = *at == '?';
    Code operand = operands[*++at - '0'];
    if (condition && !operand.logical)
      text = FORMAT(stan, "%s(%s != 0)", text, operand.element);
    else
      text = FORMAT(stan, operand.binding < binding ? "%s(%s)" : "%s%s", text, operand.element);
  }
  return text;
}

// Stan divides ints without a remainder, and lets their products overflow.
static Code as_real(Stan *stan, Code code) {
  if (!code.element[strspn(code.element, "-0123456789")]) {
    code.element = FORMAT(stan, "%s.0", code.element);
  } else {
    code.element = stan_fill(stan, "1.0 * $0", &code, BINDS_AS_SIGN);
    code.binding = BINDS_AS_PRODUCT;
  }
  code.integer = false;
  return code;
}

// A vector of reals under one name, as reductions need.
static Code as_vector(Stan *stan, const Node *node) {
  Code code = stan_code(stan, node);
  if (!code.whole || code.integer) {
    Code elements = code;
    code = stan_define(stan, node, elements, NULL);
    if (elements.integer)
      stan_remember(stan, node, elements);
  }
  code.element = code.whole;
  return code;
}

static Code apply(Stan *stan, Form form, Operation operation, Node *const *nodes, int count) {
  Code operands[MAX_OPERANDS] = {0}, result = {.binding = form.binding, .integer = count > 0};
  int length = 1;
  for (int k = 0; k < count && is_elementwise(operation); k++)
    length = nodes[k]->length > length ? nodes[k]->length : length;
  for (int k = 0; k < count; k++) {
    bool reduced = !is_elementwise(operation) && nodes[k]->length > 1;
    operands[k] = reduced ? as_vector(stan, nodes[k]) : stan_operand(stan, nodes[k], length);
    result.reduces |= reduced || operands[k].reduces;
    result.late |= operands[k].late;
    result.integer &= operands[k].integer || (operation == OP_IFELSE && k == 0);
  }
  if (result.integer && strpbrk(form.pattern, "*/^")) {
    operands[0] = as_real(stan, operands[0]);
    result.integer = false;
  }
  // a + b + c groups from the left.
  if (operation <= OP_DIVIDE && operands[0].binding == form.binding)
    operands[0].binding = BINDS_AS_ATOM;
  result.element = stan_fill(stan, form.pattern, operands, form.operands);
  result.logical = form.binding == BINDS_LOOSELY;
  bool keeps_integers = operation <= OP_NEGATE || operation == OP_IFELSE || operation == OP_ABS;
  result.integer = result.logical || (result.integer && keeps_integers);
  return result;
}

// Whether taking `inner` at `outer` gives 0, 1, 2…, as each group's first row does for its level.
static bool undoes(const Node *outer, const Node *inner) {
  for (int i = 0; i < outer->length; i++)
    if (inner->values[(int)outer->values[i]] != i)
      return false;
  return true;
}

static Code gather(Stan *stan, const Node *source, const Node *indices) {
  if (source->operation == OP_GATHER && source->operands[0]->length == indices->length &&
      undoes(indices, source->operands[1]))
    return stan_code(stan, source->operands[0]);
  Code code = stan_code(stan, source);
  if (source->length == 1) {
    code.whole = NULL;
    return code;
  }
  Code index = stan_integers(stan, indices, AS_INDEX);
  code.element = stan_at(stan, code.element, index.element);
  code.whole = code.whole ? FORMAT(stan, "%s[%s]", code.whole, index.whole) : NULL;
  return code;
}

static Code code_of(Stan *stan, const Node *node) {
  Operation operation = node->operation;
  const Node *first = node->operands[0];
  if (operation == OP_GATHER)
    return gather(stan, first, node->operands[1]);
  if (operation == OP_DENSITY)
    return stan_log_density(stan, node);

  // The functions that the compiler spells out are put back together.
  if (operation == OP_EXP && first->operation == OP_LOG_NORMAL_CDF)
    return apply(stan, (Form)CALL("Phi($0)"), operation, first->operands, 1);
  if (operation == OP_DIVIDE && first->operation == OP_SUM &&
      is_number(node->operands[1], first->operands[0]->length))
    return apply(stan, (Form)CALL("mean($0)"), OP_SUM, first->operands, 1);
  if (operation == OP_SQRT && first->operation == OP_DIVIDE &&
      first->operands[0]->operation == OP_SQUARED_DISTANCE)
    return apply(stan, (Form)CALL("sd($0)"), OP_SUM, first->operands[0]->operands, 1);

  if (forms[operation].pattern)
    return apply(stan, forms[operation], operation, node->operands, node->count);
  stan->failure = "This model uses a function that has no translation to Stan.";
  return stan_code(stan, first);
}

void stan_translate(Stan *stan, Node *node) {
  if (!node->count)
    return;
  Code code = code_of(stan, node);
  if (node->length == 1)
    code.whole = code.element;
  const Symbol *symbol = map_get(&stan->symbols, node->hash);
  if (symbol || map_get(&stan->wanted_names, node->hash) || strlen(code.element) > LONGEST_CODE)
    stan_define(stan, node, code, symbol);
  else
    stan_remember(stan, node, code);
}
