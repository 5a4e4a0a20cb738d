// Finds priors such as dnorm(0, 0.0001), which are vague in JAGS and BUGS and all but fixed here. A
// small sd is right for a small quantity, so the data decide.
#include "analysis/analysis.h"

static const double LARGEST_SUSPECT = 0.01;
// The data have no say if they are this much less precise than the prior.
static const double NO_SAY = 0.01;
// They are overruled if they would pull it this many prior sds.
static const double OVERRULED = 4;

static double likelihood_at(Model *model, double *x, int parameter, double shift) {
  double held = x[parameter];
  x[parameter] += shift;
  double value = model_log_density(model, MCMC_LIKELIHOOD, x);
  x[parameter] = held;
  return value;
}

static bool is_out_of_scale(Analysis *analysis, int parameter, double mean, double sd) {
  Model *model = analysis->model;
  double *x =
      copy_vector(&model->scratch, model_survey(analysis)->peaks.items->state.x, model->dimension);
  bool logarithmic = model->owners[parameter]->prior->distribution == &dlnorm;
  double step = logarithmic ? sd * x[parameter] : sd;
  double here = likelihood_at(model, x, parameter, 0);
  double ahead = likelihood_at(model, x, parameter, step) - here;
  double behind = likelihood_at(model, x, parameter, -step) - here, bend = fabs(ahead + behind);
  if (fabs(ahead - behind) / 2 > OVERRULED && bend < 1)
    return true;
  if (!(bend < NO_SAY))
    return false;
  // A narrow prior away from 0 is likelier a known constant, unless the data point elsewhere.
  double gain = 0;
  for (int k = 0; k < log(3 / (sd * sqrt(sd))) / log(1.5); k++)
    gain =
        fmax(gain, likelihood_at(model, x, parameter, copysign(step * pow(1.5, k), ahead)) - here);
  return mean == 0 || gain > 3;
}

const char *find_tight_priors(Analysis *analysis, Arena *arena) {
  Model *model = analysis->model;
  Texts names = {0};
  double example = NAN;
  for (int i = 0; i < model->parameters.count && model->observed.count; i++) {
    const Variable *variable = model->parameters.items[i];
    const Term *term = variable->prior;
    int argument = precision_argument(term->distribution);
    const Node *sd = argument < 0 ? NULL : term->arguments[argument];
    if (!sd || !sd->values || sd->values[0] > LARGEST_SUSPECT || !variable->used ||
        !model_survey(analysis)->peaks.count)
      continue;
    const Node *mean = term->arguments[argument - 1];
    if (!is_out_of_scale(analysis, variable->leaf->index, mean->values ? mean->values[0] : NAN,
                         sd->values[0]))
      continue;
    PUSH(&model->scratch, names, variable->name);
    example = fmin(example, sd->values[0]);
  }
  if (!names.count)
    return NULL;
  return arena_format(arena,
                      "The prior sd of %s is tiny against the scale of the data, so the prior "
                      "overrules them. `dnorm` takes an sd here, not a precision as in JAGS and "
                      "BUGS: a precision of %g is an sd of %.3g.",
                      list_names(arena, names.items, names.count), example, 1 / sqrt(example));
}
