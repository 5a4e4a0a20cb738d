// A density estimate in two dimensions: counts in cells, blurred so that their contours are smooth.
#include "diagnostics/moments.h"
#include "mcmc.h"

#include <math.h>
#include <stdlib.h>

// A Gaussian blur along one axis, mirrored at the ends so that a bound keeps its density.
static void blur(const double *values, int cells, int stride, double sd, double *out) {
  int reach = (int)fmin(ceil(4 * sd), cells - 1);
  fill(out, cells * cells, 0);
  for (int offset = -reach; offset <= reach; offset++) {
    double weight = exp(-0.5 * (offset / sd) * (offset / sd));
    for (int cell = 0; cell < cells * cells; cell++) {
      int here = cell / stride % cells, there = here + offset;
      int mirrored = there < 0 ? -1 - there : there < cells ? there : 2 * cells - 1 - there;
      out[cell] += weight * values[cell + (mirrored - here) * stride];
    }
  }
}

bool mcmc_density_plane(const double *xs, const double *ys, int count, const double *box,
                        double effective, int cells, double *out) {
  const double *axes[] = {xs, ys}, quartiles[] = {0.25, 0.75};
  double *masses = out, *heights = out + cells * cells, per_unit[2], sds[2];
  for (int k = 0; k < 2; k++) {
    double middle[2];
    if (!mcmc_quantiles(axes[k], (double[]){count}, 1, quartiles, 2, middle))
      return false;
    per_unit[k] = cells / (box[2 * k + 1] - box[2 * k]);
    // Scott's rule, with the sd that the quartiles imply, and wider for the sparse outer contours.
    sds[k] = fmax(1, (middle[1] - middle[0]) / 1.35 * 1.5 * pow(effective, -1.0 / 6) * per_unit[k]);
  }
  fill(masses, cells * cells, 0);
  for (int k = 0; k < count; k++) {
    double i = (xs[k] - box[0]) * per_unit[0], j = (ys[k] - box[2]) * per_unit[1];
    if (i >= 0 && i < cells && j >= 0 && j < cells)
      masses[(int)i + (int)j * cells] += 1.0 / count;
  }
  double *across = malloc(sizeof(double) * cells * cells);
  if (!across)
    return false;
  blur(masses, cells, 1, sds[0], across);
  blur(across, cells, cells, sds[1], heights);
  free(across);
  return true;
}
