// The operations that a model is made of, and what each does to single numbers.
#ifndef PROGRAM_OPERATION_H
#define PROGRAM_OPERATION_H

#include "density/distribution.h"

enum { MAX_OPERANDS = MAX_ARGUMENTS + 2 };

typedef enum {
  // Leaves
  OP_CONSTANT,
  OP_COLUMN,
  OP_PARAMETER,

  // Row by row; a scalar operand stands for every row
  OP_ADD,
  OP_SUBTRACT,
  OP_MULTIPLY,
  OP_DIVIDE,
  OP_NEGATE,
  OP_SQUARE,
  OP_POWER,
  OP_MODULO,
  OP_QUOTIENT,
  OP_LESS,
  OP_AT_MOST,
  OP_EQUAL,
  OP_AND,
  OP_OR,
  OP_NOT,
  OP_IFELSE,
  OP_EXP,
  OP_LOG,
  OP_LOG2,
  OP_LOG10,
  OP_LOG1P,
  OP_SQRT,
  OP_ABS,
  OP_SIN,
  OP_COS,
  OP_TANH,
  OP_LGAMMA,
  OP_LOGIT,
  OP_INV_LOGIT,
  OP_LOG_NORMAL_CDF,
  OP_PMIN,
  OP_PMAX,
  OP_LOG_SUM_EXP,
  OP_LOG1P_EXP,
  OP_X_LOG_Y,  // x log y, which is 0 when both are
  OP_INSIDE,   // (x, lower, upper): 0 inside, -infinity outside
  OP_DENSITY,  // (x, arguments...): a distribution's log density
  OP_LOG_MASS, // (lower, upper, arguments...)
  OP_CENTRE,   // (arguments...)

  // Reductions to a scalar
  OP_SUM,
  OP_MIN,
  OP_MAX,
  OP_SQUARED_DISTANCE, // sum((x - y)^2)
  OP_SUM_LOG1P_EXP,

  // Rearrangements. Indices count from 0, and are constant.
  OP_GATHER,  // (vector, indices)
  OP_SCATTER, // (values, indices): the sum of the values that have each index
  OP_LINEAR,  // (scalar, constant, scalar, constant, ...): the sum of the products
} Operation;

static inline bool is_elementwise(Operation operation) {
  return operation >= OP_ADD && operation <= OP_CENTRE;
}

double operation_value(Operation operation, const Distribution *distribution, const double *x);
// The derivative by each operand, given the value y. `out` arrives zeroed.
void operation_partials(Operation operation, const Distribution *distribution, const double *x,
                        double y, double *out);

#endif
