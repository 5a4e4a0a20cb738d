// Least-squares standard errors, s^2 (J'J)^-1 with s^2 = RSS / (n - p), for a normal response.
#include "analysis/analysis.h"

#include "numeric/linear.h"
#include "numeric/simd.h"

// How closely the maximum likelihood, which is found by a search, must match least squares.
static const double TOLERANCE = 1e-3;
// The half-width of a central difference, in standard errors.
static const double STEP = 1e-3;
static const double MOST_DERIVATIVES = 25e6;

// Fills `out` with the residuals at the graph's point, and returns their sum of squares.
static double find_residuals(Model *model, const Term *term, double *out) {
  const Program *program = model_inputs(model, term);
  double squares = 0;
  for (int row = 0, rows = term_length(term); row < rows; row++) {
    double inputs[MAX_OPERANDS];
    read_inputs(program, row, inputs);
    out[row] = row_of(term->x->values, term->x->length, row) - inputs[0];
    squares += out[row] * out[row];
  }
  return squares;
}

static bool has_common_sd(Model *model, const Term *term, double sd) {
  const Program *program = model_inputs(model, term);
  for (int row = 0, rows = term_length(term); row < rows; row++) {
    double inputs[MAX_OPERANDS];
    read_inputs(program, row, inputs);
    if (!(fabs(inputs[1] / sd - 1) < TOLERANCE))
      return false;
  }
  return true;
}

// The derivative of each row's mean by one parameter. False if none depends on it.
static bool differentiate(Model *model, const Term *term, int parameter, double step, double *out,
                          double *spare) {
  double *value = &model->graph.point[parameter];
  double centre = *value;
  *value = centre - step;
  find_residuals(model, term, out);
  *value = centre + step;
  find_residuals(model, term, spare);
  *value = centre;
  bool depends = false;
  for (int row = 0, rows = term_length(term); row < rows; row++) {
    out[row] = (out[row] - spare[row]) / (2 * step);
    depends |= out[row] != 0;
  }
  return depends;
}

bool least_squares(Model *model, int observation, const double *point, const double *errors,
                   double *out) {
  const Term *term = model->observed.items[observation];
  int rows = term_length(term);
  int dimension = model->dimension;
  if (term->distribution != &dnorm || term->lower || dimension > MCMC_MOST_DENSE ||
      (double)rows * dimension > MOST_DERIVATIVES)
    return false;
  Arena *arena = &model->scratch;
  double *spare = new_vector(arena, rows);
  vector_copy(model->graph.point, point, dimension);
  double squares = find_residuals(model, term, spare);
  if (!has_common_sd(model, term, sqrt(squares / rows)))
    return false;

  // The columns of J, and then the residuals, each padded for the SIMD loops.
  int stride = (rows + 15) / 8 * 8;
  double *columns = new_vector(arena, stride * (dimension + 1));
  int *parameters = NEW(arena, int, dimension);
  int count = 0;
  for (int j = 0; j < dimension; j++)
    if (errors[j] > 0 &&
        differentiate(model, term, j, STEP * errors[j], columns + (size_t)count * stride, spare))
      parameters[count++] = j;
  find_residuals(model, term, columns + (size_t)count * stride);
  int size = count + 1;
  int *heights = NEW(arena, int, size);
  for (int j = 0; j < size; j++)
    heights[j] = rows;
  double *r = new_vector(arena, size * size);
  qr_absorb(r, size, columns, stride, heights);

  // The last element is the residual that the best step along J leaves. If that is smaller, then
  // another part of the likelihood has pulled the point away from least squares.
  double left = r[size * size - 1];
  if (rows <= count || !(left * left > (1 - TOLERANCE * TOLERANCE) * squares))
    return false;

  double sd = sqrt(squares / (rows - count));
  out[0] = count;
  out[1] = sqrt(squares / rows);
  out[2] = sd;
  for (int j = 0; j < dimension; j++)
    out[3 + j] = NAN;
  // R by rows is R' by columns, and the jth variance is s^2 times the square of R'^-1 e_j.
  Factor transposed = {count, size, r};
  for (int j = 0; j < count; j++) {
    double *unit = new_vector(arena, size);
    unit[j] = 1;
    factor_solve(&transposed, unit);
    out[3 + parameters[j]] = sd * sqrt(vector_dot(unit, unit, count));
  }
  return true;
}
