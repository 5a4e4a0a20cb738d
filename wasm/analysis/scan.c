#include "analysis/scan.h"

#include "model/model.h"

// A hump rises this many log units above the valleys on both sides.
static const double PROMINENCE = 1;
static const double POINTS_PER_HUMP = 30;
static const double PRIOR_TAIL = 0.001;

// Either even steps of the parameter from `from` to `to`, or steps on its unconstrained scale that
// start at the peak's width and grow in proportion to the distance.
typedef struct {
  Target *target;
  const Peak *peak;
  int axis;
  bool even;
  double from, to, width;
} Transect;

static double point_on(const Transect *line, double share) {
  double t = line->from + share * (line->to - line->from);
  const Bounds *scale = &line->target->scale;
  return line->even ? from_own_scale(t, scale->lower[line->axis], scale->upper[line->axis])
                    : line->peak->state.z[line->axis] + line->width * sinh(t);
}

static void keep_hump(Scan *scan, Hump hump) {
  int at = scan->count < MOST_HUMPS ? scan->count++ : MOST_HUMPS;
  for (; at > 0 && scan->humps[at - 1].height < hump.height; at--)
    if (at < MOST_HUMPS)
      scan->humps[at] = scan->humps[at - 1];
  if (at < MOST_HUMPS)
    scan->humps[at] = hump;
}

// Far out, the rounding of a huge log density would pass for humps.
static bool is_well_below(double low, double high) {
  return low < high - PROMINENCE - 1e-6 * fabs(high);
}

// Returns how many humps there are.
static int sweep(const Transect *line, int points, State *trial, Scan *scan) {
  Target *target = line->target;
  double centre = line->peak->state.z[line->axis], valley = -INFINITY, valley_z = -INFINITY;
  double own_height = state_value(target, &line->peak->state);
  Hump top = {0, -INFINITY};
  bool rising = true;
  int count = 0;
  vector_copy(trial->z, line->peak->state.z, target->dimension);
  for (int i = 0; i <= points; i++) {
    double z = trial->z[line->axis] = point_on(line, (i + 0.5) / points), height = -INFINITY;
    if (i < points) {
      target_evaluate(target, trial);
      height = state_value(target, trial);
    }
    if (rising && height > top.height) {
      top = (Hump){z, height};
    } else if (rising && is_well_below(height, top.height)) {
      bool own = (valley_z - centre) * (z - centre) <= 0 && top.height < own_height + PROMINENCE;
      if (!own)
        keep_hump(scan, top);
      count++;
      rising = false;
      valley = INFINITY;
    }
    if (!rising && height <= valley) {
      valley = height;
      valley_z = z;
    } else if (!rising && is_well_below(valley, height)) {
      top = (Hump){z, height};
      rising = true;
    }
  }
  return count;
}

static Scan scan_line(const Transect *line, int points, double most_points, State *trial) {
  Scan scan = {.resolved = true};
  for (int before = 0, count = sweep(line, points, trial, &scan);
       count >= 3 && count > 1.02 * before; count = sweep(line, points, trial, &scan)) {
    before = count;
    scan.rugged = true;
    if (3 * points > most_points) {
      // Under a period's prior the humps crowd without end towards 0, in ever less of the range.
      scan.resolved = points > POINTS_PER_HUMP * count;
      break;
    }
    points *= 3;
    scan.count = 0;
  }
  return scan;
}

// The parameter's bounds, or else the range of its prior; infinite if that is improper.
static void find_ends(Transect *line) {
  Model *model = line->target->model;
  const Variable *variable = model->owners[line->axis];
  const Term *term = variable->prior;
  line->from = model->bounds.lower[line->axis];
  line->to = model->bounds.upper[line->axis];
  if (isfinite(line->to - line->from) || !term->distribution->log_cdf)
    return;
  double a[MAX_OPERANDS];
  vector_copy(model->graph.point, line->peak->state.x, model->dimension);
  read_inputs(model_inputs(model, term), line->axis - variable->leaf->index, a);
  line->from =
      distribution_quantile(term->distribution, a, a[TERM_LOWER], a[TERM_UPPER], PRIOR_TAIL);
  line->to =
      distribution_quantile(term->distribution, a, a[TERM_LOWER], a[TERM_UPPER], 1 - PRIOR_TAIL);
}

Scan scan_axis(Target *target, const Peak *peak, int axis, int points, double most_points) {
  Arena *scratch = &target->model->scratch;
  State trial = state_new(scratch, target);
  Transect line = {target, peak, axis, .even = true};
  find_ends(&line);
  Scan scan = {0};
  if (isfinite(line.to - line.from))
    scan = scan_line(&line, points, most_points, &trial);

  bool logarithmic = isfinite(target->scale.lower[axis]) || isfinite(target->scale.upper[axis]);
  line.even = false;
  line.width = fabs(factor_conditional(scratch, &peak->factor, &axis, 1).values[0]);
  double reach = fabs(peak->state.z[axis]) + (logarithmic ? 30 : fmax(1e7 * line.width, 1e7));
  line.to = asinh(reach / line.width);
  line.from = -line.to;
  bool covered = scan.rugged && scan.resolved;
  Scan wider = scan_line(&line, points, covered ? 0 : most_points, &trial);
  for (int i = 0; i < wider.count; i++)
    keep_hump(&scan, wider.humps[i]);
  scan.resolved = covered || (wider.resolved && (wider.rugged || !scan.rugged));
  scan.rugged |= wider.rugged;
  return scan;
}
