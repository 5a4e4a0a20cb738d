// A density estimate for plots. Binned draws are smoothed by diffusion between walls (Botev,
// Grotowski and Kroese 2010), so no mass crosses a bound, and further where draws are sparse
// (Abramson 1982). The multiplicative correction of Jones, Linton and Nielsen (1995) then takes
// out the widening that smoothing causes.
#include "diagnostics/moments.h"
#include "mcmc.h"
#include "numeric/special.h"

#include <math.h>
#include <stdlib.h>

// Implicit steps of the heat equation. With this many, the kernel is close to a normal one.
enum { DIFFUSION_STEPS = 6, BINS_A_POINT = 2, ARRAYS = 6 };

typedef struct {
  double from;
  double to;
  int bins;
  double *counts;
  // Draws where a chain was stuck. They are a point mass, and are not smoothed.
  double *stuck;
  // The kernel's variance at each bin, in bins squared.
  double *variance;
  double *pilot;
  double *estimate;
  double *pivots;
} Grid;

// Fills the counts, and returns how many equally weighted draws would be as noisy as they are.
static double bin_draws(const Grid *grid, const double *draws, int chains, int length) {
  double per_unit = grid->bins / (grid->to - grid->from);
  double long_stay = fmin(length, fmax(50, length / 10.0));
  double total = 0;
  double squares = 0;
  for (int c = 0; c < chains; c++, draws += length)
    for (int start = 0, end = 1; start < length; start = end++) {
      double draw = draws[start];
      while (end < length && draws[end] == draw)
        end++;
      if (!(draw >= grid->from && draw <= grid->to))
        continue;
      double place = (draw - grid->from) * per_unit;
      int bin = place < grid->bins ? (int)place : grid->bins - 1;
      double repeats = end - start;
      if (repeats >= long_stay) {
        grid->stuck[bin] += repeats;
        continue;
      }
      grid->counts[bin] += repeats;
      total += repeats;
      squares += repeats * repeats;
    }
  return total > 0 ? total * total / squares : 0;
}

// How readily mass passes between a bin and the next in one step.
static double conductance(const Grid *grid, int bin) {
  return (grid->variance[bin] + grid->variance[bin + 1]) / (4 * DIFFUSION_STEPS);
}

// Each step solves one tridiagonal system, at a cost that is free of the bandwidth.
static void diffuse(const Grid *grid, const double *values, double *out) {
  int last = grid->bins - 1;
  double *pivots = grid->pivots;
  double carried = 0;
  for (int i = 0; i <= last; i++) {
    double onward = i < last ? conductance(grid, i) : 0;
    pivots[i] = 1 / (1 + carried + onward);
    carried = onward * (1 + carried) * pivots[i];
    out[i] = values[i];
  }
  for (int step = 0; step < DIFFUSION_STEPS; step++) {
    for (int i = 0; i < last; i++)
      out[i + 1] += conductance(grid, i) * pivots[i] * out[i];
    out[last] *= pivots[last];
    for (int i = last - 1; i >= 0; i--)
      out[i] = out[i] * pivots[i] + conductance(grid, i) * pivots[i] * out[i + 1];
  }
}

// The bandwidth h, in bins, that solves h^5 = 1 / (2 sqrt(pi) n R), where the roughness R is the
// integral of f''^2 under a pilot whose width follows h (after Sheather and Jones 1991). Coming
// down from a wide start finds the narrow h of separated modes, which a rule based on the sd
// misses.
static double plug_in_bandwidth(const Grid *grid, double total, double draws) {
  double bandwidth = grid->bins / 8.0;
  for (int round = 0; round < 16; round++) {
    double width = 0.83 * bandwidth * pow(draws, 2.0 / 35);
    fill(grid->variance, grid->bins, width * width);
    diffuse(grid, grid->counts, grid->pilot);
    double roughness = 0;
    for (int i = 1; i < grid->bins - 1; i++) {
      double curvature = (grid->pilot[i - 1] - 2 * grid->pilot[i] + grid->pilot[i + 1]) / total;
      roughness += curvature * curvature;
    }
    double next = pow(2 * sqrt(PI) * draws * roughness, -0.2);
    if (next > 0.95 * bandwidth)
      return fmin(next, bandwidth);
    bandwidth = next;
  }
  return bandwidth;
}

// Makes the kernel's variance inversely proportional to the pilot, up to `widest`, and renews that.
static void adapt_pilot(const Grid *grid, double total, double bandwidth, double widest) {
  double typical = sum_of_products(grid->counts, grid->pilot, grid->bins) / total;
  for (int i = 0; i < grid->bins; i++)
    grid->variance[i] = fmin(bandwidth * bandwidth * typical / grid->pilot[i], widest * widest);
  diffuse(grid, grid->counts, grid->pilot);
}

static void smooth(const Grid *grid, double draws) {
  double total = 0;
  double first_moment = 0;
  double second_moment = 0;
  for (int i = 0; i < grid->bins; i++) {
    total += grid->counts[i];
    first_moment += grid->counts[i] * i;
    second_moment += grid->counts[i] * i * i;
  }
  double sd = sqrt(fmax(0, second_moment / total - pow(first_moment / total, 2)));
  // With the bias corrected, a kernel can be wider than the plain estimate's best. One much wider
  // than a normal target would call for fattens the tails.
  double bandwidth = 1.3 * plug_in_bandwidth(grid, total, draws);
  double widest = fmin(6 * bandwidth, 1.8 * sd * pow(draws, -0.2));
  adapt_pilot(grid, total, bandwidth, widest);
  adapt_pilot(grid, total, bandwidth, widest);

  double *estimate = grid->estimate;
  for (int i = 0; i < grid->bins; i++)
    estimate[i] = grid->counts[i] > 0 ? grid->counts[i] / grid->pilot[i] : 0;
  diffuse(grid, estimate, estimate);
  double factor = total / sum_of_products(estimate, grid->pilot, grid->bins);
  for (int i = 0; i < grid->bins; i++)
    estimate[i] *= factor * grid->pilot[i];
}

// The draws between two places, counted in bins.
static double draws_between(const Grid *grid, double left, double right) {
  double total = 0;
  for (int i = (int)left; i < right; i++)
    total += (grid->estimate[i] + grid->stuck[i]) * (fmin(right, i + 1) - fmax(left, i));
  return total;
}

bool mcmc_density(const double *draws, int chains, int length, double lower, double upper,
                  double from, double to, int points, double *out) {
  fill(out, points, 0);
  // At the very ends of the doubles' range, a bin's width or its inverse would overflow.
  double overlap = fmin(to, upper) - fmax(from, lower);
  if (points < 2 || !(overlap > 1e-300 && fabs(from) + fabs(to) < 1e307))
    return true;
  // Walls that are not bounds stand back from the points, where they would flatten the curve.
  double spacing = (to - from) / (points - 1);
  double beyond = ceil(points / 8.0) * spacing;
  Grid grid = {.from = fmax(from - beyond, lower), .to = fmin(to + beyond, upper)};
  grid.bins = BINS_A_POINT * (int)fmax(points - 1, round((grid.to - grid.from) / spacing));
  double *memory = calloc(grid.bins, ARRAYS * sizeof(double));
  if (!memory)
    return false;
  double **arrays[ARRAYS] = {&grid.counts, &grid.stuck,    &grid.variance,
                             &grid.pilot,  &grid.estimate, &grid.pivots};
  for (int i = 0; i < ARRAYS; i++)
    *arrays[i] = memory + i * grid.bins;

  double distinct = bin_draws(&grid, draws, chains, length);
  if (distinct > 0)
    smooth(&grid, distinct);

  // A point shows the average over the stretch nearest to it, so a narrow peak keeps its area.
  double bin_width = (grid.to - grid.from) / grid.bins;
  double step = spacing / bin_width;
  double margin = 1e-6;
  for (int i = 0; i < points; i++) {
    double place = (from - grid.from) / bin_width + i * step;
    if (!(place >= -margin && place <= grid.bins + margin))
      continue;
    double left = place - step < -margin ? 0 : place - step / 2;
    double right = place + step > grid.bins + margin ? grid.bins : place + step / 2;
    out[i] = draws_between(&grid, left, right) / ((right - left) * bin_width) / chains / length;
  }
  free(memory);
  return true;
}
