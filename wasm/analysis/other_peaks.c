// Given one peak, the searches for others: far off, along axes, by component and by relabelling.
#include "analysis/scan.h"
#include "analysis/surveyor.h"

enum { FAR_STARTS = 32, FAR_TRIES = 40, MOST_SCANS = 4, PATIENCE = 24, MOST_PEAKS = 130 };

// A peak this many log units above all the others is not one of a crowd.
static const double TOWERING = 20;

void try_far_starts(Surveyor *surveyor) {
  Model *model = surveyor->model;
  Target *target = surveyor->target;
  State trial = state_new(&model->scratch, target), chosen = state_new(&model->scratch, target);
  double *x = new_vector(&model->scratch, model->dimension), since = target->evaluations;
  for (int start = 0;
       start < FAR_STARTS && surveyor_can_spend(surveyor, since, surveyor->brief_budget); start++) {
    Peak best = best_finding(surveyor)->peak;
    double least = INFINITY;
    chosen.log_density = -INFINITY;
    for (int attempt = 0; attempt < (start % 2 ? 1 : FAR_TRIES); attempt++) {
      guess_far_point(model, &surveyor->random, &best, x);
      target_place(target, &trial, x);
      double squared = peak_squared_distance(&best, trial.z, x);
      double fall = (state_value(target, &best.state) - state_value(target, &trial)) / squared;
      if (squared > 9 && fall < least) {
        least = fall;
        state_swap(&chosen, &trial);
      }
    }
    surveyor_explore(surveyor, &chosen, !best.definite, &best);
  }
}

static bool is_towering(const Surveyor *surveyor) {
  double best = best_finding(surveyor)->log_mass;
  for (int i = 0; i < surveyor->findings.count; i++) {
    double gap = best - surveyor->findings.items[i].log_mass;
    if (gap > 0.01 && gap < TOWERING)
      return false;
  }
  return true;
}

bool scan_axes(Surveyor *surveyor, Indices axes) {
  Target *target = surveyor->target;
  State state = state_new(&surveyor->model->scratch, target);
  double since = target->evaluations, cost = target->program->cost + 20 * target->dimension + 50;
  int points = (int)fmin(2000, fmax(48, surveyor->brief_budget / (2 * cost * axes.count)));
  for (int round = 0; round < MOST_SCANS; round++) {
    Finding best = *best_finding(surveyor);
    int rugged = 0;
    for (int k = 0; k < axes.count; k++) {
      if (!surveyor_can_spend(surveyor, since, (rugged || round ? 20 : 1) * BUDGET))
        return false;
      Scan scan =
          scan_axis(target, &best.peak, axes.items[k], points, fmin(2e5, 3 * BUDGET / cost));
      rugged += scan.rugged;
      surveyor->rippled |= scan.rugged;
      surveyor->unresolved |= !scan.resolved;
      for (int i = 0; i < scan.count && surveyor_can_spend(surveyor, since, 20 * BUDGET); i++) {
        vector_copy(state.z, best.peak.state.z, target->dimension);
        state.z[axes.items[k]] = scan.humps[i].z;
        target_evaluate(target, &state);
        surveyor_explore(surveyor, &state, !best.peak.definite, &best.peak);
      }
    }
    if (finding_merit(surveyor, best_finding(surveyor)) < finding_merit(surveyor, &best) + 1 ||
        (round && surveyor->unresolved))
      return !surveyor->unresolved && (rugged == 1 || is_towering(surveyor));
  }
  return false;
}

static bool is_worthwhile(const Surveyor *surveyor, const Finding *finding) {
  return finding->peak.definite &&
         finding->log_mass > best_finding(surveyor)->log_mass + log(LEAST_SHARE);
}

// In the scratch arena. They stay good as findings are added.
static Indices worthwhile_findings(const Surveyor *surveyor) {
  Indices chosen = {0};
  for (int i = 0; i < surveyor->findings.count; i++)
    if (is_worthwhile(surveyor, surveyor->findings.items + i))
      PUSH(&surveyor->model->scratch, chosen, i);
  return chosen;
}

void try_branches(Surveyor *surveyor) {
  Model *model = surveyor->model;
  Target *target = surveyor->target;
  Nodes branches = find_branches(model);
  surveyor->branched = branches.count && !surveyor->spreads;
  State state = state_new(&model->scratch, target);
  double since = target->evaluations;
  for (int b = 0; b < branches.count; b++) {
    const Program *branch = program_build(&model->graph, branches.items + b, 1, PROGRAM_GRADIENT);
    Indices origins = worthwhile_findings(surveyor);
    // The first is tried twice over, so what only a branch leads to isn't taken for a lucky find.
    for (int k = -2;
         k < origins.count && surveyor_can_spend(surveyor, since, (k < 0 ? 20 : 0.2) * BUDGET);
         k++) {
      Peak best = best_finding(surveyor)->peak;
      const Peak *origin = k < 0 ? &best : &surveyor->findings.items[origins.items[k]].peak;
      state_copy(target, &state, &origin->state);
      climb_branch(target, branch, &state);
      // A component is worth having even if its top is pointed or flat.
      bool hold_spreads = !best.definite;
      best.definite &= !surveyor->branched;
      surveyor_explore(surveyor, &state, hold_spreads, &best);
    }
  }
}

static bool is_equal(double a, double b) {
  return fabs(a - b) < 1e-4 * fabs(b);
}

// Where labels trade places, one peak's numbers are another's in a new order. That order, put on a
// third peak, leads to a fourth. False if that one is known.
static bool relabel(Surveyor *surveyor, Indices known, double *x, State *state) {
  Target *target = surveyor->target;
  const Finding *findings = surveyor->findings.items;
  const double *three[3];
  for (int k = 0; k < 3; k++)
    three[k] = findings[known.items[random_index(&surveyor->random, known.count)]].peak.state.x;
  vector_copy(x, three[1], target->length);
  // A simplex's last element is not among the numbers, so its others can't be matched.
  for (int i = 0; i < target->dimension; i++) {
    x[i] = NAN;
    for (int j = 0; j < target->dimension && !surveyor->model->owners[i]->constraint.kind; j++)
      x[i] = is_equal(three[0][j], three[1][i]) ? three[2][j] : x[i];
  }
  for (int k = 0; k < known.count; k++) {
    bool same = true;
    for (int i = 0; i < target->dimension; i++)
      same &= isnan(x[i]) || is_equal(x[i], findings[known.items[k]].peak.state.x[i]);
    if (same)
      return false;
  }
  for (int i = 0; i < target->dimension; i++)
    x[i] = isnan(x[i]) ? three[1][i] : x[i];
  target_place(target, state, x);
  return true;
}

bool find_the_rest(Surveyor *surveyor) {
  State state = state_new(&surveyor->model->scratch, surveyor->target);
  Indices known = worthwhile_findings(surveyor);
  double since = surveyor->target->evaluations;
  double *x = new_vector(&surveyor->model->scratch, surveyor->target->length);
  for (int start = 0, idle = 0, owed = 0, tried = MOST_TRIES;
       known.count > 1 && idle < PATIENCE + 3 * known.count; start++) {
    bool relabelled = false;
    // After a few that led nowhere, every other start is a random one.
    for (int i = 0; i < 8 * known.count && !relabelled && (idle < 4 || start % 2); i++)
      relabelled = relabel(surveyor, known, x, &state);
    bool promising = (relabelled && idle < 4) || owed > idle;
    if (known.count > MOST_PEAKS ||
        !surveyor_can_spend(surveyor, since, (promising ? 10 : 1) * BUDGET))
      return known.count <= MOST_PEAKS && !promising;
    if (!relabelled)
      surveyor_start(surveyor, start, &tried, &state);
    Peak best = best_finding(surveyor)->peak;
    int before = surveyor->findings.count;
    surveyor_explore(surveyor, &state, false, &best);
    idle++;
    if (surveyor->findings.count > before &&
        is_worthwhile(surveyor, surveyor->findings.items + before)) {
      known = worthwhile_findings(surveyor);
      idle = 0;
      // What a random start found calls for more of them.
      owed = relabelled ? owed : PATIENCE;
    }
  }
  return true;
}
