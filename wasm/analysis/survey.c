// Searches for the peaks of the posterior, and keeps those that hold its mass.
#include "analysis/surveyor.h"

enum { USUAL_STARTS = 16, MOST_STARTS = 96, FEW_PARAMETERS = 12, VALLEY_PARTS = 8 };

// The nanoseconds for far starts, or a first scan of every axis: fewer where nothing hints at a
// second peak.
static const double BRIEF_BUDGET = 2e6, CALM_BUDGET = 1.5e5;
// A dip of this many log units parts two peaks that have no curvature to tell them by.
static const double VALLEY = 3;

static bool *find_spreads(Model *model) {
  Nodes roots = {0};
  for (int i = 0; i < model->parameters.count; i++) {
    const Term *term = model->parameters.items[i]->prior;
    for (int k = 0; k < term->distribution->argument_count && !term->distribution->discrete; k++)
      if (term->distribution->arguments[k].domain != DOMAIN_REAL)
        PUSH(&model->scratch, roots, term->arguments[k]);
    PUSH(&model->scratch, roots, term->joint.kind == JOINT_NORMAL ? term->joint.spread : NULL);
    // In standard units, the spread has moved into the value.
    PUSH(&model->scratch, roots, model->parameters.items[i]->spread);
  }
  Nodes order = graph_order(&model->graph, roots.items, roots.count, THROUGH_PARAMETERS);
  bool *spreads = NULL;
  for (int i = 0; i < model->continuous; i++) {
    if (order_has(&order, model->owners[i]->leaf)) {
      spreads = spreads ? spreads : NEW(&model->arena, bool, model->dimension);
      spreads[i] = true;
    }
  }
  return spreads;
}

static int true_peaks(const Surveyor *surveyor) {
  int peaks = 0;
  for (int i = 0; i < surveyor->findings.count; i++)
    peaks += surveyor->findings.items[i].peak.definite;
  return peaks;
}

// If the best of several peaks has hardly been found, a better one may not have been found at all.
static bool is_rugged(const Surveyor *surveyor, int enough) {
  double best = best_finding(surveyor)->log_mass;
  int found = 0;
  // Its copies with the labels in another order count as the same.
  for (int i = 0; i < surveyor->findings.count; i++)
    if (!(fabs(surveyor->findings.items[i].log_mass - best) > 1e-4))
      found += surveyor->findings.items[i].found;
  return true_peaks(surveyor) >= 3 && found < enough;
}

// Every search ended in one place, and no `target +=` can hide a mixture.
static bool is_calm(const Surveyor *surveyor) {
  for (int t = 0; t < surveyor->model->terms.count; t++)
    if (!surveyor->model->terms.items[t]->distribution)
      return false;
  return surveyor->spreads ? true_peaks(surveyor) <= 1 : surveyor->findings.count == 1;
}

static void try_usual_starts(Surveyor *surveyor, double *first_try) {
  State state = state_new(&surveyor->model->scratch, surveyor->target);
  int least = surveyor->spreads ? 4 : 2;
  for (int start = 0, tried = 0; start < MOST_STARTS; start++) {
    bool rugged = start > 0 && !surveyor->coupled && is_rugged(surveyor, 3);
    bool spent = !surveyor_can_spend(surveyor, 0, (rugged ? 5 : 1) * BUDGET);
    if (start >= least && (spent || (start >= USUAL_STARTS && !rugged)))
      return;
    bool chosen = surveyor_start(surveyor, start, &tried, &state);
    if (!chosen && !start && move_into_support(surveyor->model, first_try))
      target_place(surveyor->target, &state, first_try);
    surveyor_explore(surveyor, &state, start % 2 == 0, NULL);
    if (!chosen)
      return;
  }
}

// A known conditional has one peak. Among many parameters, a vector's elements are let go.
static Indices choose_axes(Analysis *analysis) {
  const Indices *others = &model_conjugacy(analysis)->others;
  Indices axes = {0};
  for (int k = 0; k < others->count; k++)
    if (others->count <= FEW_PARAMETERS ||
        analysis->model->owners[others->items[k]]->leaf->length == 1)
      PUSH(&analysis->model->scratch, axes, others->items[k]);
  return axes;
}

// Whether the line to each separate peak passes through a valley.
static bool stands_apart(Surveyor *surveyor, const Survey *survey, const Peak *peak) {
  Target *target = surveyor->target;
  State trial = state_new(&surveyor->model->scratch, target);
  bool apart = surveyor->branched && !peak->unbounded;
  for (int k = 0; k < survey->peaks.count && apart; k++) {
    const State *other = &survey->peaks.items[k].state;
    double rim = fmin(state_value(target, other), state_value(target, &peak->state));
    apart = !survey->peaks.items[k].separate;
    for (int part = 1; part < VALLEY_PARTS && !apart; part++) {
      for (int i = 0; i < target->dimension; i++)
        trial.z[i] = other->z[i] + (peak->state.z[i] - other->z[i]) * part / VALLEY_PARTS;
      target_evaluate(target, &trial);
      apart = state_value(target, &trial) < rim - VALLEY;
    }
  }
  return apart;
}

static void keep_peaks(Surveyor *surveyor, Survey *survey) {
  const Finding *best = best_finding(surveyor);
  for (int i = -1; i < surveyor->findings.count; i++) {
    const Finding *finding = i < 0 ? best : &surveyor->findings.items[i];
    double log_mass = finding->log_mass + (surveyor->branched ? finding->peak.trimmed : 0);
    if (i >= 0 && (finding == best || !(log_mass > best->log_mass + log(LEAST_SHARE))))
      continue;
    Peak peak = finding->peak;
    peak.separate = peak.definite || stands_apart(surveyor, survey, &peak);
    // Under jumps or on a ridge no search ends at a true peak, yet the ends still spread the
    // chains.
    if (i < 0 || peak.separate || (!best->peak.definite && !surveyor->spreads))
      PUSH(&surveyor->model->arena, survey->peaks, peak);
  }
}

Survey *model_survey(Analysis *analysis) {
  Model *model = analysis->model;
  if (analysis->survey)
    return analysis->survey;
  Survey *survey = NEW(&model->arena, Survey, 1);
  survey->target = target_new(&model->arena, model, MCMC_POSTERIOR, &model->bounds, true);
  survey->spreads = find_spreads(model);
  double size = model->continuous, dense = size <= MCMC_MOST_DENSE ? size * size / 2 : 0;
  survey->cost = 3 * survey->target.program->cost + 30 * size + dense + 100;
  Surveyor surveyor = {model, &survey->target, .spreads = survey->spreads, .cost = survey->cost};
  surveyor.coupled = model_discrete(model)->coupled;
  surveyor.sweeper = survey->sweeper =
      survey->target.given ? sweeper_new(&model->arena, model, 1e6) : NULL;
  random_seed(&surveyor.random, 0, 0);
  survey->first_try = new_vector(&model->arena, model->dimension);
  guess_point(model, &surveyor.random, 0, survey->first_try);

  try_usual_starts(&surveyor, survey->first_try);
  if (surveyor.findings.count) {
    if (surveyor.spreads && !best_finding(&surveyor)->peak.definite)
      settle_spreads(&surveyor, survey->target.evaluations + 4 * BUDGET / survey->cost);
    if (!surveyor.coupled)
      try_branches(&surveyor);
    // A peak that a later search leads to, however often, has not been found by chance.
    double before = finding_merit(&surveyor, best_finding(&surveyor));
    bool rare = is_rugged(&surveyor, 2);
    surveyor.brief_budget = is_calm(&surveyor) ? CALM_BUDGET : BRIEF_BUDGET;
    Indices axes = surveyor.coupled ? (Indices){0} : choose_axes(analysis);
    if (axes.count && model->continuous <= FEW_PARAMETERS)
      try_far_starts(&surveyor);
    bool thorough = axes.count && scan_axes(&surveyor, axes);
    rare |= surveyor.unresolved || finding_merit(&surveyor, best_finding(&surveyor)) > before + 1;
    survey->rugged = rare && !surveyor.coupled && !thorough && true_peaks(&surveyor) >= 3;
    if (!survey->rugged && !surveyor.coupled)
      survey->rugged = !find_the_rest(&surveyor);
    keep_peaks(&surveyor, survey);
    target_give(&survey->target, survey->peaks.items->state.x);
    survey->crowded = surveyor.rippled && (!thorough || survey->peaks.count > 1);
  }
  return analysis->survey = survey;
}
