// Draws in sorted order. Every rejection repeats a draw, so repeats are sorted once, as a run.
#pragma once

// Draws `start` to `start + repeats - 1` all equal `value`.
typedef struct {
  double value;
  int start;
  int repeats;
} Run;

// `items` ascend by value. Separate runs may tie.
typedef struct {
  Run *items;
  int count;
  int draws;
} Runs;

// `room` and `scratch` each hold `count` runs. The result lives in `room`. No value may be NaN.
Runs sort_runs(const double *values, int count, Run *room, Run *scratch);
// Drops all but the first `draws` draws.
void truncate_runs(Runs *runs, int draws);
// The runs of |value - centre|, in `room`.
Runs fold_runs(Runs runs, double centre, Run *room);
// R's default quantiles (type 7 of Hyndman and Fan), quickest when the probabilities ascend.
void run_quantiles(Runs runs, const double *probabilities, int count, double *out);

// What a draw of this rank, counted from 1, is replaced by.
typedef double RankScore(double rank, const void *context);

// Writes each draw's score at the draw's own index. Tied draws share the average of their ranks.
static inline void score_runs(Runs runs, RankScore *score, const void *context, double *out) {
  int below = 0;
  for (int first = 0, end = 0; first < runs.count; first = end) {
    int tied = 0;
    do
      tied += runs.items[end++].repeats;
    while (end < runs.count && runs.items[end].value == runs.items[first].value);

    double value = score(below + 0.5 * (tied + 1), context);
    below += tied;
    for (const Run *run = runs.items + first; run < runs.items + end; run++) {
      out[run->start] = value;
      for (int i = 1; i < run->repeats; i++)
        out[run->start + i] = value;
    }
  }
}
