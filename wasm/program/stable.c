#include "program/stable.h"

#include <float.h>
#include <math.h>

// Larger expressions stay as they are, which bounds the recursion here.
enum { MOST_VISITS = 64 };

typedef struct {
  double least, most; // a least of DBL_MIN stands for "above 0"
  bool exponential;   // made by +, * and / of parts that aren't negative, one of them an exp
} Range;

static const Range ANYTHING = {-INFINITY, INFINITY, false};

static Range range_of_values(const Node *node) {
  Range range = {INFINITY, -INFINITY, false};
  for (int i = 0; i < node->length; i++) {
    if (isnan(node->values[i]))
      return ANYTHING;
    range = (Range){fmin(range.least, node->values[i]), fmax(range.most, node->values[i]), false};
  }
  return range;
}

static Range find_range(const Node *node, int *visits) {
  if (++*visits > MOST_VISITS)
    return ANYTHING;
  if (node->values)
    return range_of_values(node);
  switch (node->operation) {
  case OP_PARAMETER:
    return (Range){node->least, node->most, false};
  case OP_EXP:
  case OP_INV_LOGIT:
    return (Range){DBL_MIN, node->operation == OP_EXP ? INFINITY : 1, true};
  case OP_SQUARE:
  case OP_SQRT:
  case OP_ABS:
    return (Range){0, INFINITY, false};
  case OP_GATHER:
    return find_range(node->operands[0], visits);
  case OP_ADD:
  case OP_SUBTRACT:
  case OP_MULTIPLY:
  case OP_DIVIDE:
    break;
  default:
    return ANYTHING;
  }
  Range a = find_range(node->operands[0], visits), b = find_range(node->operands[1], visits);
  if (node->operation == OP_SUBTRACT)
    return (Range){a.least - b.most, a.most - b.least, false};
  if (!(a.least >= 0 && b.least >= 0))
    return ANYTHING;
  bool exponential = a.exponential || b.exponential;
  if (node->operation == OP_ADD)
    return (Range){a.least + b.least, a.most + b.most, exponential};
  return (Range){a.least > 0 && b.least > 0 ? DBL_MIN : 0,
                 node->operation == OP_MULTIPLY ? a.most * b.most : INFINITY, exponential};
}

static Range range_of(const Node *node) {
  return node->values ? ANYTHING : find_range(node, &(int){0});
}

bool is_exponential(const Node *node) {
  Range range = range_of(node);
  return range.exponential && range.least > 0;
}

static Node *negate(Graph *graph, Node *x) {
  return x->operation == OP_NEGATE ? x->operands[0] : graph_unary(graph, OP_NEGATE, x);
}

static Node *log_of(Graph *graph, Node *x) {
  return graph_unary(graph, OP_LOG, x);
}

// A weight's data are kept apart from its parameters, as (y == 0) is in (y == 0) * w, so that the
// log of a zero is a constant and has no derivative.
static Node *log_of_weight(Graph *graph, Node *x) {
  if (x->operation != OP_MULTIPLY || range_of(x).exponential || !(range_of(x).least >= 0))
    return log_of(graph, x);
  return graph_add(graph, log_of_weight(graph, x->operands[0]),
                   log_of_weight(graph, x->operands[1]));
}

static Node *log_of_ratio(Graph *graph, Node *x, Node *y) {
  if (is_number(x, 1))
    return negate(graph, log_of(graph, y));
  return graph_subtract(graph, log_of(graph, x), is_number(y, 1) ? NULL : log_of(graph, y));
}

static Node *stable_log(Graph *graph, Node *x) {
  if (!range_of(x).exponential)
    return NULL;
  Node *a = x->operands[0], *b = x->operands[x->count - 1];
  switch (x->operation) {
  case OP_EXP:
    return a;
  case OP_INV_LOGIT:
    return negate(graph, graph_unary(graph, OP_LOG1P_EXP, negate(graph, a)));
  case OP_GATHER:
    return graph_binary(graph, OP_GATHER, log_of(graph, a), b);
  case OP_MULTIPLY:
    return graph_add(graph, log_of_weight(graph, a), log_of_weight(graph, b));
  case OP_DIVIDE:
    return log_of_ratio(graph, a, b);
  default:
    if (is_number(a, 1) || is_number(b, 1))
      return graph_unary(graph, OP_LOG1P_EXP, log_of(graph, is_number(a, 1) ? b : a));
    return graph_binary(graph, OP_LOG_SUM_EXP, log_of_weight(graph, a), log_of_weight(graph, b));
  }
}

// exp(a) / (1 + exp(a)), the softmax and their multiples.
static Node *stable_share(Graph *graph, Node *part, Node *whole) {
  if (whole->operation != OP_ADD || !range_of(whole).exponential)
    return NULL;
  for (int k = 0; k < 2; k++)
    if (part == whole->operands[k])
      return graph_unary(graph, OP_INV_LOGIT, log_of_ratio(graph, part, whole->operands[1 - k]));
  for (int k = 0; k < 2 && part->operation == OP_MULTIPLY; k++)
    if (range_of(part->operands[k]).exponential && !range_of(part->operands[1 - k]).exponential)
      return graph_multiply(graph, part->operands[1 - k],
                            graph_binary(graph, OP_DIVIDE, part->operands[k], whole));
  return range_of(part).exponential ? graph_unary(graph, OP_EXP, log_of_ratio(graph, part, whole))
                                    : NULL;
}

// 1 - p under the logit, probit and complementary log-log links.
static Node *stable_complement(Graph *graph, Node *p) {
  if (p->values || !p->count)
    return NULL;
  Node *a = p->operands[0], *b = p->operands[p->count - 1];
  if (p->operation == OP_INV_LOGIT)
    return graph_unary(graph, OP_INV_LOGIT, negate(graph, a));
  if (p->operation == OP_EXP && a->operation == OP_LOG_NORMAL_CDF)
    return graph_unary(graph, OP_EXP,
                       graph_unary(graph, OP_LOG_NORMAL_CDF, negate(graph, a->operands[0])));
  return p->operation == OP_SUBTRACT && is_number(a, 1) && is_exponential(b) ? b : NULL;
}

Node *stable_form(Graph *graph, Operation operation, Node *const *operands) {
  switch (operation) {
  case OP_LOG:
    return stable_log(graph, operands[0]);
  case OP_LOG1P:
    if (operands[0]->operation == OP_NEGATE) {
      Node *complement = stable_complement(graph, operands[0]->operands[0]);
      return complement ? log_of(graph, complement) : NULL;
    }
    return range_of(operands[0]).exponential
               ? graph_unary(graph, OP_LOG1P_EXP, log_of(graph, operands[0]))
               : NULL;
  case OP_LOGIT:
    return linked_argument(graph, operands[0], OP_INV_LOGIT);
  case OP_DIVIDE:
    return stable_share(graph, operands[0], operands[1]);
  case OP_SUBTRACT:
    return is_number(operands[0], 1) ? stable_complement(graph, operands[1]) : NULL;
  default:
    return NULL;
  }
}

Node *linked_argument(Graph *graph, Node *node, Operation inverse_link) {
  Node *source = node->operation == OP_GATHER ? node->operands[0] : node;
  if (source->operation != inverse_link || source->values)
    return NULL;
  return source == node ? node->operands[0]
                        : graph_binary(graph, OP_GATHER, source->operands[0], node->operands[1]);
}
