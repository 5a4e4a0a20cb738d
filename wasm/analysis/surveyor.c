// Climbs from a start to its peak, and keeps the list of those found.
#include "analysis/surveyor.h"

enum { MOST_SHIFTS = 30, TRIES_PER_START = 8, MOST_ALTERNATIONS = 6 };

double finding_merit(const Surveyor *surveyor, const Finding *finding) {
  return finding->log_mass + (finding->peak.definite ? 5 + 0.5 * surveyor->target->dimension : 0);
}

const Finding *best_finding(const Surveyor *surveyor) {
  const Finding *best = surveyor->findings.items;
  for (int i = 1; i < surveyor->findings.count; i++)
    if (finding_merit(surveyor, &surveyor->findings.items[i]) > finding_merit(surveyor, best))
      best = &surveyor->findings.items[i];
  return best;
}

bool surveyor_can_spend(const Surveyor *surveyor, double since, double budget) {
  return (surveyor->target->evaluations - since) * surveyor->cost < budget;
}

bool surveyor_start(Surveyor *surveyor, int start, int *tried, State *chosen) {
  Target *target = surveyor->target;
  Arena *scratch = &surveyor->model->scratch;
  State trial = state_new(scratch, target);
  double *x = new_vector(scratch, target->length);
  int wanted = start == 0 || start % 3 == 2 ? 1 : TRIES_PER_START - 1;
  int most = (int)fmin(MOST_TRIES, fmax(40, 4 * BUDGET / (target->program->cost + 100)));
  chosen->log_density = -INFINITY;
  for (int attempt = 0, found = 0; found < wanted && attempt < most; attempt++) {
    guess_point(surveyor->model, &surveyor->random, (*tried)++, x);
    target_place(target, &trial, x);
    if (surveyor->coupled && trial.log_density == -INFINITY && attempt < TRIES_PER_START * wanted) {
      sweep_uphill(surveyor->sweeper, x);
      target_place(target, &trial, x);
    }
    found += trial.log_density > -INFINITY;
    if (state_value(target, &trial) > state_value(target, chosen))
      state_copy(target, chosen, &trial);
  }
  return chosen->log_density > -INFINITY;
}

double peak_squared_distance(const Peak *peak, const double *z, double *gap) {
  int size = peak->factor.size;
  vector_copy(gap, z, size);
  vector_add_scaled(gap, -1, peak->state.z, size);
  factor_solve(&peak->factor, gap);
  return vector_dot(gap, gap, size);
}

static void record(Surveyor *surveyor, const Peak *peak) {
  Finding finding = {*peak, peak_log_mass(surveyor->target, peak), 1};
  double *gap = new_vector(&surveyor->model->scratch, surveyor->target->dimension);
  for (int i = 0; i < surveyor->findings.count; i++) {
    Finding *known = &surveyor->findings.items[i];
    bool same_wholes = true;
    for (int j = surveyor->target->dimension; j < surveyor->target->length && surveyor->coupled;
         j++)
      same_wholes &= peak->state.x[j] == known->peak.state.x[j];
    if (same_wholes && peak->definite && known->peak.definite &&
        peak_squared_distance(&known->peak, peak->state.z, gap) < 1 &&
        peak_squared_distance(peak, known->peak.state.z, gap) < 1) {
      known->found++;
      return;
    }
  }
  PUSH(&surveyor->model->scratch, surveyor->findings, finding);
}

// A search that ends many orders of magnitude out has found no peak, only an improper tail. Nor
// has one whose width is lost in the rounding of its position.
static bool ran_away(const Target *target, const Peak *peak) {
  for (int i = 0; i < target->dimension; i++) {
    double width = fabs(factor_column(&peak->factor, i)[i]);
    if (width > 0 && width < 1e-15 * fabs(peak->state.z[i]))
      return true;
  }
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

// Climbs the continuous parameters and the whole numbers by turns.
static void find_peak(Surveyor *surveyor, Peak *peak) {
  Target *target = surveyor->target;
  for (int round = 0; round < MOST_ALTERNATIONS; round++) {
    target_give(target, peak->state.x);
    peak_find(target, peak);
    if (!surveyor->sweeper || !sweep_uphill(surveyor->sweeper, peak->state.x))
      return;
    target_give(target, peak->state.x);
    target_evaluate(target, &peak->state);
  }
}

void surveyor_explore(Surveyor *surveyor, const State *start, bool hold_spreads,
                      const Peak *rival) {
  Target *target = surveyor->target;
  const bool *held = hold_spreads ? surveyor->spreads : NULL;
  if (start->log_density == -INFINITY)
    return;
  Peak peak = peak_new(&surveyor->model->arena, target, held);
  state_copy(target, &peak.state, start);
  find_peak(surveyor, &peak);
  if (surveyor->spreads && !held && !peak.definite)
    return;
  bool lower = rival && state_value(target, &peak.state) < state_value(target, &rival->state);
  if (rival && (ran_away(target, &peak) || (lower && rival->definite && !peak.definite)))
    return;
  if (rival && !keeps_its_digits(target, &peak.state, &rival->state))
    return;
  if (ran_away(target, &peak)) {
    peak = peak_new(&surveyor->model->arena, target, NULL);
    state_copy(target, &peak.state, start);
    peak.unbounded = true;
  } else if (held) {
    release_spreads(surveyor, &peak);
  }
  record(surveyor, &peak);
}

// Moves one held spread by a step on its unconstrained scale. True if that found more mass.
static bool shift_spread(Surveyor *surveyor, int j, double step) {
  Target *target = surveyor->target;
  const Finding *best = best_finding(surveyor);
  double before = best->log_mass;
  Peak peak = peak_new(&surveyor->model->arena, target, surveyor->spreads);
  state_copy(target, &peak.state, &best->peak.state);
  peak.state.z[j] += step;
  target_give(target, peak.state.x);
  target_evaluate(target, &peak.state);
  if (peak.state.log_density == -INFINITY)
    return false;
  find_peak(surveyor, &peak);
  release_spreads(surveyor, &peak);
  if (!ran_away(target, &peak))
    record(surveyor, &peak);
  return best_finding(surveyor)->log_mass > before;
}

void settle_spreads(Surveyor *surveyor, double most_evaluations) {
  for (int j = 0, moves = 0; j < surveyor->target->dimension; j++) {
    double step = -2;
    while (surveyor->spreads[j] && fabs(step) > 0.3 && moves++ < MOST_SHIFTS &&
           surveyor->target->evaluations < most_evaluations)
      if (!shift_spread(surveyor, j, step))
        step = step < 0 ? -step : -step / 2;
  }
}
