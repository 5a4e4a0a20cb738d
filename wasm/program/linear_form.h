// Finds the linear structure of an expression, on which every sufficient statistic rests.
#pragma once

#include "program/graph.h"

// weight * scalar * column * rest, where NULL stands for 1.
typedef struct {
  double weight;
  Node *scalar; // depends on parameters, and is the same in every row
  Node *column; // depends on data alone
  Node *rest;   // depends on both, in a way that isn't linear
} Product;

typedef struct {
  LIST(Product) products;
  int operations; // how many whole-column operations were seen through
} LinearForm;

// The expression as a sum of products, in the scratch arena.
LinearForm linear_form(Graph *graph, Node *root);

// A short vector with the same sum of squares as `residuals`, whatever the parameters, when those
// are linear in data columns: X b becomes R b, for X = QR. Otherwise `residuals` itself.
Node *compress_residuals(Graph *graph, Node *residuals);

// The same value, with each long linear predictor in it made one instruction.
Node *fuse_linear(Graph *graph, Node *root);
