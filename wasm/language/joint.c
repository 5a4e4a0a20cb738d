// The distributions of vectors and matrices: multivariate normal, Dirichlet and LKJ.
#include "language/joint.h"

#include "numeric/special.h"
#include "program/arrange.h"
#include "program/instruction.h"
#include <string.h>

static Node *log_of(Graph *graph, Node *x) {
  return graph_unary(graph, OP_LOG, x);
}

// NaN unless the shape is positive.
static Node *log_gamma_of(Graph *graph, Node *shape) {
  return graph_add(graph, graph_unary(graph, OP_LGAMMA, shape),
                   graph_binary(graph, OP_X_LOG_Y, graph_number(graph, 0), shape));
}

static bool check_positive(Compiler *compiler, const Statement *statement, int input, Value value) {
  const Expression *expression = statement->inputs[input];
  for (int i = 0; value.node->values && i < value.node->length; i++)
    if (domain_fault(DOMAIN_POSITIVE, value.node->values[i]))
      return REJECT(compiler, expression->place,
                    "`%s` holds %g, but `%s` needs positive numbers there.",
                    source(compiler, expression), value.node->values[i], statement->right->name);
  require_domain(compiler, value.node, statement->arguments + input, statement->right->name);
  return true;
}

// ---- Multivariate normal

// What a normal statement is about: a row for each case, and a column for each variable.
typedef struct {
  Value own; // the statement's own part of it
  Node *x;
  int cases, width;
  bool all_parameters;
} Variate;

static bool read_variate(Compiler *compiler, Statement *statement, Value mean, Value matrix,
                         Variate *out) {
  Statement *parts = compiler->statements.items + statement->first;
  Value *values = NEW(compiler->scratch, Value, statement->parts);
  const Levels *shared = NULL;
  for (int k = 0; k < statement->parts; k++)
    shared = parts[k].symbol && parts[k].symbol->implied[0] ? parts[k].symbol->implied[0] : shared;
  if (statement->parts == 1 && !is_open(matrix.parameter) && matrix.columns)
    shared = counted_levels(compiler, 1, matrix.columns);
  out->all_parameters = true;
  for (int k = 0; k < statement->parts; k++) {
    Symbol *symbol = parts[k].symbol;
    if (symbol && is_open(symbol))
      symbol->implied[0] = shared;
    if (symbol && !declare_leaf(compiler, symbol, mean.shape == SHAPE_ROWS))
      return false;
    values[k] = symbol ? symbol->value : lower_response(compiler, parts + k);
    if (!values[k].node)
      return false;
    values[k].node = symbol ? symbol->leaf : values[k].node;
    out->all_parameters &= symbol && !symbol->constraint.kind;
    if (symbol && symbol->constraint.kind)
      return REJECT(compiler, statement->place,
                    "`%s` is constrained, so it can't have the prior `%s`.", symbol->name,
                    statement->right->name);
    if (statement->parts > 1 &&
        (values[k].columns || values[k].node->length != values[0].node->length))
      return REJECT(compiler, statement->subject, "The parts of `%s` must be equally long vectors.",
                    quote(compiler->arena, statement->subject));
  }
  out->own = values[statement->part];
  Value whole = statement->parts > 1
                    ? bind_columns(compiler, values, statement->parts, statement->right)
                    : values[0];
  if (!whole.node)
    return false;
  out->x = whole.node;
  out->width = width_of(whole);
  out->cases = whole.node->length / out->width;
  return out->width > 1 || !statement->symbol ||
         REJECT(
             compiler, statement->subject,
             "`%s` is a distribution of vectors, and nothing says how long `%s` is. Declare it, as "
             "in `vector[2]:%s`, or name its parts: `c(a, b)[group]`.",
             statement->right->name, statement->symbol->name, statement->symbol->name);
}

// The mean of every element.
static Node *read_mean(Compiler *compiler, const Statement *statement, const Variate *variate,
                       Value mean) {
  Graph *graph = compiler->graph;
  const Expression *written = statement->inputs[0] ? statement->inputs[0] : statement->right;
  int cases = variate->cases, width = variate->width;
  if (cases == 1 && variate->own.shape == SHAPE_ROWS)
    mean = as_rows(compiler, mean);
  bool along = mean.shape != SHAPE_ROWS || cases == 1;
  if (mean.node->length == 1 || (cases == 1 && mean.node->length == width))
    return graph_repeat(graph, mean.node, cases * width);
  Node **columns = NEW(compiler->scratch, Node *, width);
  for (int k = 0; k < width; k++) {
    bool fits = width_of(mean) == width && (mean.columns || along);
    Value column = {.node =
                        fits ? graph_column(graph, mean.node, mean.node->length / width, k) : NULL,
                    .shape = mean.shape};
    if (fits && statement->symbol && !statement->imputes && column.node->length > 1 &&
        variate->own.levels) {
      Value shape = {.shape = variate->own.shape, .levels = variate->own.levels};
      if (!(column.node = fit_to(compiler, statement->symbol, shape, column, written)))
        return NULL;
    }
    if (!fits || (column.node->length != 1 && column.node->length != cases)) {
      (void)REJECT(compiler, written->place,
                   "`%s` has %d variables, so it needs as many means, but `%s` is %s.",
                   quote(compiler->arena, statement->subject), width, source(compiler, written),
                   describe_shape(compiler, mean));
      return NULL;
    }
    columns[k] = graph_repeat(graph, column.node, cases);
  }
  return graph_concatenate(graph, columns, width);
}

// Leaving out rows of a normal vector leaves out those rows and columns of its covariance.
static Node *among_rows_kept(Compiler *compiler, Node *covariance) {
  int size = compiler->model->rows, *positions = NEW(compiler->scratch, int, size *size);
  const int *rows = rows_kept(compiler);
  for (int i = 0; i < size * size; i++)
    positions[i] = rows[i / size] * compiler->table_rows + rows[i % size];
  return graph_take_rows(compiler->graph, covariance, positions, size * size);
}

// Fills in the covariance's Cholesky factor, and gives each variable's sd.
static Node *read_spread(Compiler *compiler, Statement *statement, const Variate *variate,
                         Value matrix, Value sds, bool factored) {
  Graph *graph = compiler->graph;
  int width = variate->width;
  bool correlations = matrix.parameter && matrix.parameter->constraint.kind;
  if ((correlations && !imply_size(compiler, matrix, width, width)) ||
      !imply_size(compiler, sds, width, 0))
    return NULL;
  bool shortened = variate->cases == 1 && width < compiler->table_rows &&
                   width == compiler->model->rows && matrix.columns == compiler->table_rows;
  sds = shortened && sds.node ? as_rows(compiler, sds) : sds;
  if (!(shortened || (matrix.columns ? matrix.columns : 1) == width) ||
      (matrix.shape && !matrix.columns) || (sds.node && sds.shape && sds.node->length != width)) {
    bool may_lack_group = compiler->dropped_rows.count && matrix.columns > width;
    (void)REJECT(compiler, statement->right->place,
                 "`%s` has %d variables, so `%s` needs a %d × %d covariance matrix, or such a "
                 "correlation matrix and %d sds. It has %s%s%s.%s",
                 quote(compiler->arena, statement->subject), width, statement->right->name, width,
                 width, width, describe_shape(compiler, matrix), sds.node ? " and " : "",
                 sds.node ? describe_shape(compiler, sds) : "",
                 may_lack_group ? " Rows with a missing value were left out. If they were all of a "
                                  "group's rows, leave that group out of the matrix too."
                                : "");
    return NULL;
  }
  if (!check_square(compiler, matrix, statement->right))
    return NULL;
  if (variate->cases == 1 && statement->parts == 1 && statement->symbol)
    note_order(compiler, statement->symbol, variate->own.levels, matrix);
  Node *covariance = factored ? graph_times_transpose(graph, matrix.node) : matrix.node;
  covariance = shortened ? among_rows_kept(compiler, covariance) : covariance;
  Node *factor = factored && !shortened ? matrix.node : graph_cholesky(graph, covariance);
  if (factor->values && !(factor->values[factor->length - 1] > 0)) {
    (void)REJECT(compiler, statement->right->place,
                 "The matrix in `%s` is not a covariance matrix: it must be symmetric and positive "
                 "definite, with no missing value.",
                 source(compiler, statement->right));
    return NULL;
  }
  statement->term.joint.spread = sds.node ? graph_scale_rows(graph, sds.node, factor) : factor;
  return graph_multiply(graph, sds.node,
                        graph_unary(graph, OP_SQRT, graph_diagonal(graph, covariance)));
}

// The variables' values, where some of their leaves are in standard units. A part's unit is its sd
// given the parts before it, so each part can be centred or not by itself.
static Node *from_units(Compiler *compiler, const Statement *statement, const Variate *variate,
                        Node *means) {
  Graph *graph = compiler->graph;
  const Statement *parts = compiler->statements.items + statement->first;
  int width = variate->width, cases = variate->cases;
  Node *factor = statement->term.joint.spread, *x = variate->x;
  if (statement->parts == 1 && is_noncentred(compiler, statement->symbol))
    return graph_add(graph, means,
                     cases == 1
                         ? graph_product(graph, factor, x, width)
                         : graph_product(graph, x, graph_transpose(graph, factor, width), width));
  Node **values = NEW(compiler->scratch, Node *, width),
       **units = NEW(compiler->scratch, Node *, width);
  bool any = false;
  for (int j = 0; j < statement->parts; j++)
    any |= is_noncentred(compiler, parts[j].symbol);
  for (int j = 0; j < width && any; j++) {
    Node *leaf = parts[j].symbol->leaf, *centre = graph_column(graph, means, cases, j);
    Node *sd = graph_slice(graph, factor, j * width + j, 1, 1);
    for (int k = 0; k < j; k++)
      centre = graph_add(
          graph, centre,
          graph_multiply(graph, graph_slice(graph, factor, k * width + j, 1, 1), units[k]));
    bool standard = is_noncentred(compiler, parts[j].symbol);
    units[j] =
        standard ? leaf : graph_binary(graph, OP_DIVIDE, graph_subtract(graph, leaf, centre), sd);
    values[j] = standard ? graph_add(graph, centre, graph_multiply(graph, sd, leaf)) : leaf;
  }
  return any ? graph_concatenate(graph, values, width) : x;
}

// The matrix and the sds come in either order, and a mean that is left out is 0.
NormalParts normal_parts(const Statement *statement) {
  Expression *const *given = statement->inputs + (statement->arguments[2].name ? 1 : 0);
  bool swapped = !given[0] || (given[1] && given[1]->value->columns);
  const Symbol *parameter = given[swapped] ? given[swapped]->value->parameter : NULL;
  return (NormalParts){given > statement->inputs ? given[-1] : NULL, given[swapped],
                       given[!swapped],
                       find_joint_form(statement->right)->variant ||
                           (parameter && parameter->constraint.kind == CONSTRAINT_CHOLESKY)};
}

static bool lower_normal(Compiler *compiler, Statement *statement, Value *given, bool factored) {
  Graph *graph = compiler->graph;
  Term *term = &statement->term;
  int first = statement->arguments[2].name ? 1 : 0;
  bool swapped = given[first + 1].columns || !given[first].node;
  Value mean = first ? given[0] : (Value){.node = graph_number(graph, 0)};
  Value matrix = given[first + swapped], sds = given[first + !swapped];
  if (!matrix.node)
    return REJECT(compiler, statement->right->place, "`%s` needs a covariance matrix.",
                  statement->right->name);
  if (statement->condition)
    return REJECT(compiler, statement->condition->place,
                  "A condition on a multivariate response isn't supported here. Leave the other "
                  "rows out of the data.");
  factored |= matrix.parameter && matrix.parameter->constraint.kind == CONSTRAINT_CHOLESKY;
  if (statement->imputes && !declare_leaf(compiler, statement->symbol, false))
    return false;
  Variate variate = {0};
  if (!read_variate(compiler, statement, mean, matrix, &variate) ||
      (variate.cases > 1 && !imply_size(compiler, mean, variate.width, 0)))
    return false;
  Node *means = read_mean(compiler, statement, &variate, mean);
  Node *spreads = means ? read_spread(compiler, statement, &variate, matrix, sds, factored) : NULL;
  if (!spreads || (sds.node && !check_positive(compiler, statement, first + !swapped, sds)))
    return false;

  int length = variate.own.node->length,
      count = statement->selects ? statement->rows.count : length;
  Symbol *symbol = statement->symbol;
  if (variate.all_parameters)
    variate.x = from_units(compiler, statement, &variate, means);
  if (variate.all_parameters && is_noncentred(compiler, symbol)) {
    symbol->spread = term->joint.spread;
    symbol->value.node = graph_slice(graph, variate.x, statement->part * length, 1, length);
    *term = (Term){.distribution = &dnorm,
                   .x = symbol->leaf,
                   .arguments = {graph_number(graph, 0), graph_number(graph, 1)}};
    return true;
  }
  Joint *joint = &term->joint;
  *joint = (Joint){JOINT_NORMAL, NULL, variate.x, means, joint->spread, variate.width, {0}};
  int *variables = NEW(compiler->scratch, int, count);
  for (int i = 0; i < count; i++) {
    int at = statement->part * length + (statement->selects ? statement->rows.items[i] : i);
    PUSH(compiler->arena, joint->elements, at);
    variables[i] = at / variate.cases;
  }
  Node *z = graph_binary(graph, OP_SOLVE, joint->spread, graph_subtract(graph, variate.x, means));
  Node *squares = graph_unary(graph, OP_SQUARE, graph_take(graph, z, joint->elements.items, count));
  Node *logs = graph_add(graph, log_of(graph, graph_diagonal(graph, joint->spread)),
                         graph_number(graph, LOG_SQRT_2PI));
  joint->density =
      graph_subtract(graph, graph_scale(graph, -0.5, squares),
                     graph_column(graph, graph_take(graph, logs, variables, count), count, 0));
  term->distribution = &normal_element;
  term->x = symbol ? symbol->leaf : select_from(compiler, statement, variate.own.node);
  term->arguments[0] =
      select_from(compiler, statement, graph_column(graph, means, length, statement->part));
  term->arguments[1] = graph_column(graph, graph_take(graph, spreads, variables, count), count, 0);
  return true;
}

// ---- Dirichlet and LKJ

// A constrained parameter whose size nothing has given yet has the least, until a use implies one.
static bool declare_constrained(Compiler *compiler, const Statement *statement, const char *what) {
  Symbol *symbol = statement->symbol;
  if (!symbol || statement->parts > 1)
    return REJECT(compiler, statement->subject,
                  "`%s` is the prior of one parameter that is %s, and `%s` is not one.",
                  statement->right->name, what, quote(compiler->arena, statement->subject));
  return declare_leaf(compiler, symbol, false);
}

static bool lower_dirichlet(Compiler *compiler, Statement *statement, Value *given, bool unused) {
  (void)unused;
  Graph *graph = compiler->graph;
  Term *term = &statement->term;
  Symbol *symbol = statement->symbol;
  if (is_open(symbol) && given[0].shape)
    symbol->implied[0] = counted_levels(compiler, 1, given[0].node->length);
  if (!declare_constrained(compiler, statement, "a simplex") ||
      !check_positive(compiler, statement, 0, given[0]) ||
      !fit_to(compiler, symbol, symbol->value, given[0], statement->inputs[0]))
    return false;
  int size = symbol->constraint.size;
  Node *alpha = graph_repeat(graph, given[0].node, size), *x = symbol->value.node;
  Node *total = graph_unary(graph, OP_SUM, alpha);
  Node *powers =
      graph_binary(graph, OP_X_LOG_Y, graph_subtract(graph, alpha, graph_number(graph, 1)), x);
  Node *density = graph_add(
      graph, graph_unary(graph, OP_LGAMMA, total),
      graph_unary(graph, OP_SUM, graph_subtract(graph, powers, log_gamma_of(graph, alpha))));
  term->joint = (Joint){JOINT_DIRICHLET, density, x, alpha, NULL, size, {0}};
  term->distribution = &dirichlet_element;
  term->x = symbol->leaf;
  term->arguments[0] = graph_slice(graph, alpha, 0, 1, size - 1);
  term->arguments[1] = graph_subtract(graph, total, term->arguments[0]);
  return true;
}

// Lewandowski, Kurowicka and Joe (2009). Row i of the factor, from 0, has the constant of i's
// partial correlations, which are beta variables on (-1, 1).
static bool lower_lkj(Compiler *compiler, Statement *statement, Value *given, bool unused) {
  (void)unused;
  Graph *graph = compiler->graph;
  Term *term = &statement->term;
  if (!declare_constrained(compiler, statement, "a correlation matrix") ||
      !check_positive(compiler, statement, 0, given[0]))
    return false;
  if (given[0].shape)
    return REJECT(compiler, statement->right->place, "`%s` takes a single number.",
                  statement->right->name);
  const Constraint *constraint = &statement->symbol->constraint;
  int size = constraint->size;
  bool factored = constraint->kind == CONSTRAINT_CHOLESKY;
  double *counts = new_vector(compiler->arena, size - 1);
  for (int k = 0; k < size - 1; k++)
    counts[k] = size - 1 - k;
  Node *eta = given[0].node, *one = graph_number(graph, 1),
       *repeats = graph_vector(graph, counts, size - 1);
  Node *fewer = graph_subtract(graph, repeats, one);
  Node *shapes = graph_add(graph, eta, graph_scale(graph, 0.5, fewer));
  // 2^(2 b - 1) B(b, b) is the root of pi times gamma(b) / gamma(b + 1/2).
  Node *areas = graph_subtract(
      graph, graph_add(graph, graph_number(graph, log(PI) / 2), log_gamma_of(graph, shapes)),
      graph_unary(graph, OP_LGAMMA, graph_add(graph, shapes, graph_number(graph, 0.5))));
  Node *powers = graph_add(graph, graph_scale(graph, 2, graph_subtract(graph, eta, one)),
                           factored ? fewer : NULL);
  Node *factor = factored ? constraint->value : constraint->rest;
  Node *logs = log_of(graph, graph_slice(graph, factor, size + 1, size + 1, size - 1));
  Node *density = graph_unary(graph, OP_SUM,
                              graph_subtract(graph, graph_multiply(graph, powers, logs),
                                             graph_multiply(graph, repeats, areas)));
  term->joint = (Joint){JOINT_LKJ, density, constraint->value, eta, factor, size, {0}};
  term->distribution = &lkj_element;
  term->x = statement->symbol->leaf;
  term->arguments[0] = graph_add(graph, eta, graph_number(graph, size / 2.0 - 1));
  return true;
}

#define REAL(name) {name, DOMAIN_REAL, false, 0}
#define POSITIVE(name) {name, DOMAIN_POSITIVE, false, 0}
#define MATRIX(name) {name, DOMAIN_REAL, true, 0}
#define SDS {"sigma", DOMAIN_SCALE, true, 0}

const JointForm joint_forms[] = {
    {"multi_normal", lower_normal, JOINT_NORMAL, false, {REAL("mu"), MATRIX("Sigma"), SDS}},
    {"dmvnorm", lower_normal, JOINT_NORMAL, false, {REAL("mean"), MATRIX("Rho"), SDS}},
    {"dmvnorm2", lower_normal, JOINT_NORMAL, false, {REAL("Mu"), SDS, MATRIX("Rho")}},
    {"dmvnormNC", lower_normal, JOINT_NORMAL, false, {SDS, MATRIX("Rho")}},
    {"multi_normal_cholesky", lower_normal, JOINT_NORMAL, true, {REAL("mu"), MATRIX("L"), SDS}},
    {"dirichlet", lower_dirichlet, JOINT_DIRICHLET, false, {POSITIVE("alpha")}},
    {"ddirichlet", lower_dirichlet, JOINT_DIRICHLET, false, {POSITIVE("alpha")}},
    {"lkj_corr", lower_lkj, JOINT_LKJ, false, {POSITIVE("eta")}},
    {"dlkjcorr", lower_lkj, JOINT_LKJ, false, {POSITIVE("eta")}},
    {"lkj_corr_cholesky", lower_lkj, JOINT_LKJ, true, {POSITIVE("eta")}},
    {"ordered_logistic", lower_ordered_logit, JOINT_ORDERED_LOGIT, false, {REAL("phi"), REAL("a")}},
    {"dordlogit", lower_ordered_logit, JOINT_ORDERED_LOGIT, false, {REAL("phi"), REAL("a")}},
    {"categorical", lower_categorical, JOINT_CATEGORICAL, false, {POSITIVE("prob")}},
    {"dcategorical", lower_categorical, JOINT_CATEGORICAL, false, {POSITIVE("prob")}},
    {"dcat", lower_categorical, JOINT_CATEGORICAL, false, {POSITIVE("prob")}},
    {"categorical_logit", lower_categorical, JOINT_CATEGORICAL, true, {REAL("scores")}},
    {0},
};

const JointForm *find_joint_form(const Expression *call) {
  for (const JointForm *form = joint_forms; form->name; form++)
    if (is_call(call, form->name))
      return form;
  return NULL;
}

bool is_multivariate(const Expression *call) {
  const JointForm *form = find_joint_form(call);
  return form && form->kind == JOINT_NORMAL;
}

bool lower_joint(Compiler *compiler, Statement *statement, const JointForm *form) {
  const char *names[MOST_NAMES] = {0};
  Value given[MAX_ARGUMENTS] = {0};
  for (int i = 0; i < MAX_ARGUMENTS; i++)
    names[i] = form->arguments[i].name;
  statement->arguments = form->arguments;
  if (statement->truncation || statement->limits)
    return REJECT(compiler, statement->place, "`%s` can't be truncated or given constraints here.",
                  form->name);
  if (!match_arguments(compiler->problem, statement->right, names, statement->inputs))
    return false;
  for (int i = 0; names[i]; i++) {
    if (!statement->inputs[i] && !form->arguments[i].optional)
      return reject_missing(compiler->problem, statement->right, names, i);
    if (statement->inputs[i] && !(given[i] = lower_number(compiler, statement->inputs[i])).node)
      return false;
  }
  return form->lower(compiler, statement, given, form->variant);
}
