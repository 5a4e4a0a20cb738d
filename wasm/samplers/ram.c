// Robust adaptive Metropolis (Vihola 2012): the proposal stretches along steps that did better than
// the target acceptance rate, and shrinks along those that did worse.
#include "samplers/samplers.h"

// S S' becomes S (I + gain (acceptance - aim) u u' / |u|^2) S', where the step was S u.
void tune_robustly(Chain *chain, Walk *walk, double acceptance) {
  int size = walk->parameters.count;
  double gain = fmin(1, size * pow(chain->iteration, -2.0 / 3));
  double miss = acceptance - walk->aim;
  double weight = sqrt(gain * fabs(miss) / vector_dot(walk->noise, walk->noise, size));
  for (int i = 0; i < size; i++)
    walk->step[i] *= weight;
  factor_update(&walk->factor, walk->step, miss > 0 ? 1 : -1);
}

static bool prepare(Chain *chain) {
  chain->settings.adapt = ADAPT_RAM;
  return metropolis_prepare(chain);
}

const Sampler ram = {"ram",
                     "Robust adaptive Metropolis",
                     PROPOSAL_OPTIONS "targetAcceptance ",
                     10000,
                     prepare,
                     metropolis_step};
