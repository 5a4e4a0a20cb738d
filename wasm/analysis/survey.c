#include "analysis/survey.h"

#include <stdlib.h>

enum {
  USUAL_STARTS = 16,
  MOST_SHIFTS = 30,
  MOST_STARTS = 96,
  TRIES_PER_START = 8,
  MOST_TRIES = 2000
};

// Roughly the nanoseconds to spend on the usual starts.
static const double BUDGET = 1.5e8;
// A peak with less than this share of the best one's mass isn't worth a chain.
static const double LEAST_SHARE = 0.002;

typedef struct {
  Peak peak;
  double log_mass; // by Laplace's approximation
  int found;       // by how many starts
} Finding;

typedef struct {
  Model *model;
  Target *target;
  Random random;
  bool *spreads; // parameters that set the spread of another's prior; NULL if there are none
  LIST(Finding) findings;
} Surveyor;

static double data_value(Surveyor *surveyor) {
  const Model *model = surveyor->model;
  if (!model->columns.count)
    return 10 * random_normal(&surveyor->random);
  const Node *column =
      model->columns.items[random_index(&surveyor->random, model->columns.count)]->value.node;
  return column->values[random_index(&surveyor->random, column->length)];
}

// Priors are often too vague to start from, so the data's own values and sizes are tried as well.
static double guess(Surveyor *surveyor, int kind, int i) {
  Random *random = &surveyor->random;
  double lower = surveyor->model->bounds.lower[i], upper = surveyor->model->bounds.upper[i], slope;
  double x = data_value(surveyor);
  if (kind == 1)
    x = 1 / x;
  else if (kind == 2)
    x = (random_uniform(random) < 0.5 ? -1 : 1) * pow(10, 10 * random_uniform(random) - 4);
  else if (kind == 3)
    x -= data_value(surveyor);
  x = lower >= 0 ? fabs(x) : x;
  if (kind < 4 && x > lower && x < upper)
    return x;
  return to_own_scale(4 * random_uniform(random) - 2, lower, upper, &slope);
}

static void make_candidate(Surveyor *surveyor, int number, double *x) {
  Model *model = surveyor->model;
  int style = number % 4;
  for (int i = 0; i < model->dimension; i++) {
    double slope;
    int kind = style == 2 ? 4 : style == 3 ? 0 : random_index(&surveyor->random, 6);
    x[i] = number ? guess(surveyor, kind, i)
                  : to_own_scale(0, model->bounds.lower[i], model->bounds.upper[i], &slope);
  }
  if (number == 0 || number % 8 == 1 || number % 8 == 5)
    draw_from_prior(model, number ? &surveyor->random : NULL, x);
}

// The best of a few tries. Varying how many keeps some starts bold and some careful.
static bool choose_start(Surveyor *surveyor, int start, int *tried, State *chosen) {
  Target *target = surveyor->target;
  Arena *scratch = &surveyor->model->scratch;
  State trial = state_new(scratch, target);
  double *x = new_vector(scratch, target->dimension);
  int wanted = start == 0 || start % 3 == 2 ? 1 : TRIES_PER_START - 1;
  int most = (int)fmin(MOST_TRIES, fmax(40, 4 * BUDGET / (target->program->cost + 100)));
  chosen->log_density = -INFINITY;
  for (int attempt = 0, found = 0; found < wanted && attempt < most; attempt++) {
    make_candidate(surveyor, (*tried)++, x);
    target_place(target, &trial, x);
    found += trial.log_density > -INFINITY;
    if (state_value(target, &trial) > state_value(target, chosen))
      state_copy(target, chosen, &trial);
  }
  return chosen->log_density > -INFINITY;
}

static bool *find_spreads(Model *model) {
  Nodes roots = {0};
  for (int i = 0; i < model->declared.count; i++) {
    const Term *term = &model->declared.items[i]->statement->term;
    for (int k = 0; k < term->distribution->argument_count; k++)
      if (term->distribution->arguments[k].domain != DOMAIN_REAL)
        PUSH(&model->scratch, roots, term->arguments[k]);
    // In standard units, the spread has moved into the value.
    if (model->noncentre && model->noncentre[term->statement])
      PUSH(&model->scratch, roots, model->declared.items[i]->statement->inputs[1]->node);
  }
  Nodes order = graph_order(&model->graph, roots.items, roots.count, THROUGH_PARAMETERS);
  bool *spreads = NULL;
  for (int i = 0; i < model->dimension; i++) {
    if (order_has(&order, model->owners[i]->leaf)) {
      spreads = spreads ? spreads : NEW(&model->scratch, bool, model->dimension);
      spreads[i] = true;
    }
  }
  return spreads;
}

static bool is_same_peak(Surveyor *surveyor, const Peak *known, const Peak *peak) {
  int size = surveyor->target->dimension;
  double *gap = copy_vector(&surveyor->model->scratch, peak->state.z, size);
  vector_add_scaled(gap, -1, known->state.z, size);
  factor_solve(&known->factor, gap);
  return vector_dot(gap, gap, size) < 1;
}

static void record(Surveyor *surveyor, const Peak *peak) {
  double log_mass =
      state_value(surveyor->target, &peak->state) + factor_log_determinant(&peak->factor);
  Finding finding = {*peak, isfinite(log_mass) ? log_mass : -INFINITY, 1};
  for (int i = 0; i < surveyor->findings.count; i++) {
    Finding *known = &surveyor->findings.items[i];
    if (peak->definite && known->peak.definite && is_same_peak(surveyor, &known->peak, peak)) {
      known->found++;
      return;
    }
  }
  PUSH(&surveyor->model->scratch, surveyor->findings, finding);
}

// A search that ends many orders of magnitude out has found no peak, only an improper tail.
static bool ran_away(const Target *target, const Peak *peak) {
  for (int i = 0; i < target->dimension; i++) {
    bool logarithmic = isfinite(target->scale.lower[i]) || isfinite(target->scale.upper[i]);
    if (!(fabs(peak->state.z[i]) < (logarithmic ? 100 : 1e100)))
      return !peak->definite;
  }
  return false;
}

static void release_spreads(const Surveyor *surveyor, Peak *peak) {
  for (int j = 0; j < surveyor->target->dimension; j++)
    if (surveyor->spreads[j])
      factor_column(&peak->factor, j)[j] = 0.5;
  peak->definite = false;
}

// A hierarchical density rises without limit as a spread shrinks, where there is no mass at all. So
// some searches hold the spreads still, and the mass decides among them.
static bool explore(Surveyor *surveyor, int start, int *tried) {
  Target *target = surveyor->target;
  const bool *held = start % 2 ? NULL : surveyor->spreads;
  Peak peak = peak_new(&surveyor->model->arena, target, held);
  if (!choose_start(surveyor, start, tried, &peak.state))
    return false;
  Peak first = peak_new(&surveyor->model->arena, target, NULL);
  state_copy(target, &first.state, &peak.state);
  peak_find(target, &peak);
  if (surveyor->spreads && !held && !peak.definite)
    return true;
  if (ran_away(target, &peak)) {
    first.unbounded = true;
    record(surveyor, &first);
    return true;
  }
  if (held)
    release_spreads(surveyor, &peak);
  record(surveyor, &peak);
  return true;
}

// A width that had to be guessed can be far too large, so a true peak gets the benefit of the
// doubt.
static double merit(const Surveyor *surveyor, const Finding *finding) {
  return finding->log_mass + (finding->peak.definite ? 5 + 0.5 * surveyor->target->dimension : 0);
}

static const Finding *best_finding(const Surveyor *surveyor) {
  const Finding *best = surveyor->findings.items;
  for (int i = 1; i < surveyor->findings.count; i++)
    if (merit(surveyor, &surveyor->findings.items[i]) > merit(surveyor, best))
      best = &surveyor->findings.items[i];
  return best;
}

// If the best of several peaks has hardly been found, a better one may not have been found at all.
static bool is_rugged(const Surveyor *surveyor, int enough) {
  int peaks = 0;
  for (int i = 0; i < surveyor->findings.count; i++)
    peaks += surveyor->findings.items[i].peak.definite;
  return peaks >= 3 && best_finding(surveyor)->found < enough;
}

// Moves one held spread by a step on its unconstrained scale. True if that found more mass.
static bool shift_spread(Surveyor *surveyor, int j, double step) {
  Target *target = surveyor->target;
  const Finding *best = best_finding(surveyor);
  double before = best->log_mass;
  Peak peak = peak_new(&surveyor->model->arena, target, surveyor->spreads);
  state_copy(target, &peak.state, &best->peak.state);
  peak.state.z[j] += step;
  target_evaluate(target, &peak.state);
  if (peak.state.log_density == -INFINITY)
    return false;
  peak_find(target, &peak);
  release_spreads(surveyor, &peak);
  if (!ran_away(target, &peak))
    record(surveyor, &peak);
  return best_finding(surveyor)->log_mass > before;
}

// The spreads were held wherever their starts put them; this walks them to where the mass is.
static void settle_spreads(Surveyor *surveyor, double most_evaluations) {
  for (int j = 0, moves = 0; j < surveyor->target->dimension; j++) {
    double step = -2;
    while (surveyor->spreads[j] && fabs(step) > 0.3 && moves++ < MOST_SHIFTS &&
           surveyor->target->evaluations < most_evaluations)
      if (!shift_spread(surveyor, j, step))
        step = step < 0 ? -step : -step / 2;
  }
}

static void keep_peaks(Surveyor *surveyor, Survey *survey) {
  const Finding *best = best_finding(surveyor);
  PUSH(&surveyor->model->arena, survey->peaks, best->peak);
  for (int i = 0; i < surveyor->findings.count; i++) {
    const Finding *finding = &surveyor->findings.items[i];
    // Under jumps or on a ridge no search ends at a true peak, yet the ends still spread the
    // chains.
    bool comparable = finding->peak.definite || (!best->peak.definite && !surveyor->spreads);
    if (finding != best && comparable && finding->log_mass > best->log_mass + log(LEAST_SHARE))
      PUSH(&surveyor->model->arena, survey->peaks, finding->peak);
  }
}

Survey *model_survey(Model *model) {
  if (model->survey)
    return model->survey;
  Survey *survey = NEW(&model->arena, Survey, 1);
  survey->target = target_new(&model->arena, model, MCMC_POSTERIOR, &model->bounds, true);
  Surveyor surveyor = {.model = model, .target = &survey->target, .spreads = find_spreads(model)};
  random_seed(&surveyor.random, 0, 0);
  survey->first_try = new_vector(&model->arena, model->dimension);
  make_candidate(&surveyor, 0, survey->first_try);

  double size = model->dimension, dense = size <= MOST_DENSE ? size * size / 2 : 0;
  double cost = 3 * survey->target.program->cost + 30 * size + dense + 100;
  int least = surveyor.spreads ? 4 : 2;
  for (int start = 0, tried = 0; start < MOST_STARTS; start++) {
    bool rugged = start > 0 && is_rugged(&surveyor, 3);
    bool spent = survey->target.evaluations * cost > (rugged ? 5 : 1) * BUDGET;
    if (start >= least && (spent || (start >= USUAL_STARTS && !rugged)))
      break;
    if (!explore(&surveyor, start, &tried))
      break;
  }
  if (surveyor.findings.count) {
    if (surveyor.spreads && !best_finding(&surveyor)->peak.definite)
      settle_spreads(&surveyor, survey->target.evaluations + 4 * BUDGET / cost);
    keep_peaks(&surveyor, survey);
    survey->rugged = is_rugged(&surveyor, 2);
  }
  return model->survey = survey;
}
