// town.epi by the direct method, by hand.
#include <algorithm>

#include "ensemble.hpp"

static double run(gsl_rng* random) {
  constexpr double N = 32382, beta = 0.25, sigma = 0.25, gamma = 0.1, mu = 0.0004;
  double S = N, E = 10, I = 0, R = 0, D = 0, t = 0, peak = 0;
  for (int day = 1; day <= 420;) {
    double infection = beta / N * S * I, onset = infection + sigma * E, recovery = onset + gamma * I, total = recovery + mu * I;
    if (total == 0) break;
    t -= std::log(gsl_rng_uniform_pos(random)) / total;
    for (; day <= 420 && day < t; day++) peak = std::max(peak, I);
    double which = total * gsl_rng_uniform(random);
    if (which < infection) {
      S--, E++;
    } else if (which < onset) {
      E--, I++;
    } else if (which < recovery) {
      I--, R++;
    } else {
      I--, D++;
    }
  }
  return peak;
}

int main(int argc, char** argv) { return ensemble(argc, argv, run); }
