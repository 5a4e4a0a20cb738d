// A quantity's summary row, with the rank-normalised split R-hat, bulk and tail ESS and MCSE of
// Vehtari, Gelman, Simpson, Carpenter and Bürkner (2021), "Rank-normalization, folding, and
// localization: an improved R-hat for assessing convergence of MCMC".
#include "diagnostics/ess.h"
#include "diagnostics/runs.h"
#include "mcmc.h"
#include "numeric/special.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { MEAN, SD, Q025, Q25, Q50, Q75, Q975, MCSE, ESS_BULK, ESS_TAIL, RHAT, FIELDS };

// What the quantities of one call share.
typedef struct {
  int chains;
  int length;
  // Each chain is split into two halves of this length. `split` draws lie in the halves.
  int half;
  int split;
  // The normal scores of the whole ranks up to the middle one; 0 until first needed.
  double *scores;
  // Each holds a run or a double for every draw, by turns.
  void *first;
  void *second;
} Workspace;

// Blom's score, the normal quantile of (rank - 3/8) / (n + 1/4). It is odd about the middle rank.
static double normal_score(double rank, const void *context) {
  const Workspace *work = context;
  double mirrored = work->split + 1 - rank;
  double lower = rank < mirrored ? rank : mirrored;
  int whole = (int)lower;
  double score = whole == lower ? work->scores[whole] : 0;
  if (score == 0) {
    score = normal_quantile((lower - 0.375) / (work->split + 0.25));
    if (whole == lower)
      work->scores[whole] = score;
  }
  return rank < mirrored ? score : -score;
}

// A chain of odd length has a middle draw that is in neither half. Those go after all the halves.
static void set_middles_aside(const Workspace *work, double *draws) {
  int half = work->half;
  double *middles = work->first;
  for (int c = 0; c < work->chains; c++) {
    const double *chain = draws + c * work->length;
    middles[c] = chain[half];
    memmove(draws + 2 * c * half, chain, sizeof(double) * half);
    memmove(draws + (2 * c + 1) * half, chain + half + 1, sizeof(double) * half);
  }
  memcpy(draws + work->split, middles, sizeof(double) * work->chains);
}

// Centres the halves of `series`, and gives their R-hat and, if `ess` is not NULL, their ESS.
static bool judge_halves(const Workspace *work, double *series, double *rhat, double *ess) {
  int halves = 2 * work->chains;
  Moments moments = centre_chains(series, halves, work->half);
  *rhat = sqrt(moments.between / moments.within + (work->half - 1.0) / work->half);
  return !ess || effective_size(series, halves, work->half, moments, ess);
}

static bool judge_ranks(const Workspace *work, Runs runs, double *series, double *rhat,
                        double *ess) {
  score_runs(runs, normal_score, work, series);
  return judge_halves(work, series, rhat, ess);
}

// The smaller ESS of the indicators that a draw is at most each of two quantiles.
static bool tail_ess(const Workspace *work, const double *draws, const double *tails, double *out) {
  double *series = work->second;
  double ess[2];
  double rhat;
  for (int side = 0; side < 2; side++) {
    double limit = tails[side];
    for (int i = 0; i < work->split; i++)
      series[i] = draws[i] <= limit ? 1 : 0;
    if (!judge_halves(work, series, &rhat, ess + side))
      return false;
  }
  *out = isnan(ess[0]) || ess[0] < ess[1] ? ess[0] : ess[1];
  return true;
}

static bool summarize(const Workspace *work, double *draws, double *row) {
  int count = work->chains * work->length;
  fill(row, FIELDS, NAN);
  if (any_nan(draws, count))
    return true;
  int stuck = count_stuck(draws, work->chains, work->length);
  if (work->split < count)
    set_middles_aside(work, draws);

  static const double probabilities[] = {0.025, 0.05, 0.25, 0.5, 0.75, 0.95, 0.975};
  double points[7];
  Runs runs = sort_runs(draws, count, work->first, work->second);
  run_quantiles(runs, probabilities, 7, points);
  row[Q025] = points[0];
  row[Q25] = points[2];
  row[Q50] = points[3];
  row[Q75] = points[4];
  row[Q975] = points[6];
  double least = runs.items[0].value;
  double greatest = runs.items[runs.count - 1].value;
  if (isinf(least) || isinf(greatest)) {
    row[MEAN] = least + greatest;
    return true;
  }

  double *series = work->second;
  double unit = rescale(draws, count, series);
  Moments pooled = centre_chains(series, 1, count);
  row[MEAN] = draws[0] + unit * pooled.mean;
  row[SD] = unit * sqrt(pooled.within);
  if (stuck == work->chains || work->half < 2)
    return true;

  // A stuck chain that sits among the others adds no autocorrelation, and would pass for a
  // perfect one. R-hat of the folded draws does notice it.
  double rhat;
  if (!stuck) {
    double tails[] = {points[1], points[5]};
    double mean_ess;
    if (!judge_halves(work, series, &rhat, &mean_ess) ||
        !tail_ess(work, draws, tails, row + ESS_TAIL))
      return false;
    row[MCSE] = row[SD] / sqrt(mean_ess);
  }
  truncate_runs(&runs, work->split);
  if (!judge_ranks(work, runs, series, &rhat, stuck ? NULL : row + ESS_BULK))
    return false;
  judge_ranks(work, fold_runs(runs, row[Q50], work->second), work->first, row + RHAT, NULL);
  if (isnan(rhat) || rhat > row[RHAT])
    row[RHAT] = rhat;
  return true;
}

bool mcmc_summarize(double *draws, int quantities, int chains, int length, double *out) {
  int count = chains * length;
  if (count < 1) {
    fill(out, quantities * FIELDS, NAN);
    return true;
  }
  int half = length / 2;
  Workspace work = {
      .chains = chains,
      .length = length,
      .half = half,
      .split = 2 * chains * half,
      .scores = calloc(chains * half + 1, sizeof(double)),
      .first = malloc(sizeof(Run) * count),
      .second = malloc(sizeof(Run) * count),
  };
  bool done = work.scores && work.first && work.second;
  for (int q = 0; done && q < quantities; q++)
    done = summarize(&work, draws + q * count, out + q * FIELDS);
  free(work.scores);
  free(work.first);
  free(work.second);
  return done;
}
