#include "program/linear_form.h"

#include <math.h>

// Shared subexpressions could double the form at every level; past this many the rest stay whole.
enum { MOST_OPERATIONS = 8192 };

static bool is_factor(const Node *node) {
  return node->values || node->length == 1;
}

static bool is_linear_step(const Node *node) {
  if (is_factor(node))
    return false;
  switch (node->operation) {
  case OP_ADD:
  case OP_SUBTRACT:
  case OP_NEGATE:
    return true;
  case OP_MULTIPLY:
    return is_factor(node->operands[0]) || is_factor(node->operands[1]);
  case OP_DIVIDE:
    return is_factor(node->operands[1]);
  default:
    return false;
  }
}

static Product times(Graph *graph, Product product, Node *factor, Node *rest) {
  if (!factor->values)
    product.scalar = graph_multiply(graph, product.scalar, factor);
  else if (factor->length > 1)
    product.column = graph_multiply(graph, product.column, factor);
  else
    product.weight *= factor->values[0];
  product.rest = rest;
  return product;
}

// Multiplying out is only sound with finite numbers: b * (x + Inf) is not b * x + b * Inf.
static bool has_finite_constants(const Node *node) {
  for (int k = 0; k < node->count; k++) {
    const Node *operand = node->operands[k];
    bool divisor = node->operation == OP_DIVIDE && k == 1;
    for (int i = 0; operand->values && i < operand->length; i++)
      if (!isfinite(operand->values[i]) || (divisor && !isfinite(1 / operand->values[i])))
        return false;
  }
  return true;
}

LinearForm linear_form(Graph *graph, Node *root) {
  LinearForm form = {0};
  LIST(Product) pending = {0};
  PUSH(graph->scratch, pending, (Product){.weight = 1, .rest = root});
  while (pending.count) {
    Product product = pending.items[--pending.count];
    Node *node = product.rest;
    if (is_factor(node)) {
      PUSH(graph->scratch, form.products, times(graph, product, node, NULL));
      continue;
    }
    if (!is_linear_step(node) || form.operations == MOST_OPERATIONS ||
        !has_finite_constants(node)) {
      PUSH(graph->scratch, form.products, product);
      continue;
    }
    form.operations++;
    Node *a = node->operands[0], *b = node->operands[node->count - 1];
    if (node->operation == OP_MULTIPLY) {
      product = is_factor(a) ? times(graph, product, a, b) : times(graph, product, b, a);
    } else if (node->operation == OP_DIVIDE) {
      product = times(graph, product, graph_binary(graph, OP_DIVIDE, graph_number(graph, 1), b), a);
    } else {
      Product last = product;
      last.rest = b;
      last.weight *= node->operation == OP_ADD ? 1 : -1;
      product.rest = a;
      PUSH(graph->scratch, pending, last);
      if (node->operation == OP_NEGATE)
        continue;
    }
    PUSH(graph->scratch, pending, product);
  }
  return form;
}

static Node *ones(Graph *graph, int length) {
  double *values = new_vector(graph->arena, length);
  for (int i = 0; i < length; i++)
    values[i] = 1;
  return graph_leaf(graph, OP_CONSTANT, hash_text("ones"), values, length);
}

static Node *fuse(Graph *graph, Node *node) {
  LinearForm form = linear_form(graph, node);
  Nodes operands = {0};
  Node *rests = NULL;
  int with_columns = 0;
  for (int i = 0; i < form.products.count; i++)
    with_columns += !form.products.items[i].rest && form.products.items[i].column;
  // A short expression gains nothing, and b * (x - m) is more exact as it stands.
  if (form.operations < 3 || form.operations == MOST_OPERATIONS || with_columns < 2)
    return node;
  for (int i = 0; i < form.products.count; i++) {
    Product product = form.products.items[i];
    Node *scalar = graph_scale(graph, product.weight, product.scalar);
    if (product.rest) {
      Node *weighted = graph_multiply(graph, product.column, product.rest);
      rests = graph_add(graph, rests, graph_multiply(graph, scalar, weighted));
    } else {
      PUSH(graph->scratch, operands, scalar);
      PUSH(graph->scratch, operands, product.column ? product.column : ones(graph, node->length));
    }
  }
  return graph_add(graph, graph_apply(graph, OP_LINEAR, NULL, operands.items, operands.count),
                   rests);
}

Node *fuse_linear(Graph *graph, Node *root) {
  Nodes order = graph_order(graph, &root, 1, THROUGH_PARAMETERS);
  // Fuse only where a linear expression ends: where something else consumes it.
  bool *ends = NEW(graph->scratch, bool, order.count);
  ends[root->position] = true;
  for (int i = 0; i < order.count; i++) {
    const Node *node = order.items[i];
    for (int k = 0; k < node->count && !node->values && !is_linear_step(node); k++)
      ends[node->operands[k]->position] = true;
  }
  Node **fused = NEW(graph->scratch, Node *, order.count);
  for (int i = 0; i < order.count; i++) {
    Node *node = graph_substitute(graph, order.items[i], fused);
    fused[i] = ends[i] && is_linear_step(node) ? fuse(graph, node) : node;
  }
  return fused[root->position];
}
