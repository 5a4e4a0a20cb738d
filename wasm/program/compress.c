// Reduces linear residuals to a QR factor, so that their sum of squares costs nothing a row.
// X'X would do the same in exact arithmetic, but cancels when data sit far from zero.
#include "program/linear_form.h"

#include "numeric/linear.h"
#include "numeric/simd.h"

enum { BLOCK_ROWS = 128, MOST_CACHED = 16, MOST_COLUMNS = 200 };
static const double MOST_FACTORING_WORK = 4e9;

// The design matrix has a column for each scalar, one for each level of a group, and a last one
// that gathers whatever has no parameter.
typedef struct {
  LinearForm form;
  int rows, size;
} Design;

static int levels_of(const Product *product) {
  return product->rest ? product->rest->operands[0]->length : product->scalar != NULL;
}

static void fill_block(const Design *design, int first, int height, double *block) {
  for (int i = 0; i < BLOCK_ROWS * design->size; i++)
    block[i] = 0;
  for (int p = 0, next = 0; p < design->form.products.count; p++) {
    const Product *product = &design->form.products.items[p];
    double *into = block + BLOCK_ROWS * (levels_of(product) ? next : design->size - 1);
    for (int i = 0; i < height; i++) {
      int level = product->rest ? (int)product->rest->operands[1]->values[first + i] : 0;
      double value = product->column ? product->column->values[first + i] : 1;
      into[level * BLOCK_ROWS + i] += product->weight * value;
    }
    next += levels_of(product);
  }
}

static uint64_t design_key(const Design *design) {
  uint64_t key = design->rows;
  for (int p = 0; p < design->form.products.count; p++) {
    const Product *product = &design->form.products.items[p];
    key = hash_mix(hash_number(key, product->weight), levels_of(product));
    key = hash_mix(key, product->column ? product->column->hash : 0);
    key = hash_mix(key, product->rest ? product->rest->operands[1]->hash : 0);
  }
  return key;
}

// Valid until the next call.
static const double *factor_of(Graph *graph, const Design *design) {
  FactorCache *cache = graph->cache;
  uint64_t key = design_key(design);
  double *r = map_get(&cache->factors, key);
  if (r)
    return r;
  if (cache->factors.count == MOST_CACHED) {
    arena_free(&cache->arena);
    cache->factors = (Map){0};
  }
  r = new_vector(&cache->arena, design->size * design->size);
  double *block = new_vector(graph->scratch, BLOCK_ROWS * design->size);
  int *heights = NEW(graph->scratch, int, design->size);
  for (int first = 0; first < design->rows; first += BLOCK_ROWS) {
    int height = design->rows - first < BLOCK_ROWS ? design->rows - first : BLOCK_ROWS;
    for (int j = 0; j < design->size; j++)
      heights[j] = height;
    fill_block(design, first, height, block);
    qr_absorb(r, design->size, block, BLOCK_ROWS, heights);
  }
  map_put(&cache->arena, &cache->factors, key, r);
  return r;
}

static bool is_worth_compressing(Design *design) {
  design->size = 1;
  for (int p = 0; p < design->form.products.count; p++) {
    const Product *product = &design->form.products.items[p];
    if (product->rest && product->rest->operation != OP_GATHER)
      return false;
    design->size += levels_of(product);
  }
  double size = design->size, rows = design->rows;
  return size > 1 && size < rows && size <= MOST_COLUMNS &&
         size * size < 4 * rows * design->form.products.count &&
         rows * size * size < MOST_FACTORING_WORK;
}

Node *compress_residuals(Graph *graph, Node *residuals) {
  Design design = {linear_form(graph, residuals), residuals->length, 0};
  if (!is_worth_compressing(&design))
    return residuals;
  int size = design.size;
  const double *r = factor_of(graph, &design);
  if (!isfinite(vector_dot(r, r, size * size)))
    return residuals;

  Node **operands = NEW(graph->scratch, Node *, 2 * size);
  for (int p = 0, j = 0; p < design.form.products.count; p++) {
    const Product *product = &design.form.products.items[p];
    for (int level = 0; level < levels_of(product); level++) {
      Node *element = product->rest ? graph_binary(graph, OP_GATHER, product->rest->operands[0],
                                                   graph_number(graph, level))
                                    : NULL;
      operands[2 * j++] = graph_multiply(graph, product->scalar, element);
    }
  }
  operands[2 * size - 2] = graph_number(graph, 1);
  for (int j = 0; j < size; j++) {
    double *column = new_vector(graph->arena, size);
    for (int i = 0; i <= j; i++)
      column[i] = r[i * size + j];
    operands[2 * j + 1] = graph_vector(graph, column, size);
  }
  return graph_apply(graph, OP_LINEAR, NULL, operands, 2 * size);
}
