// ages.epi in binomial steps of a quarter of a day, by hand.
#include <algorithm>
#include <numeric>

#include "contacts.hpp"
#include "ensemble.hpp"

static double run(gsl_rng* random) {
  constexpr double beta = 0.03, sigma = 0.2, gamma = 0.15, step = 0.25;
  const double onsetChance = -std::expm1(-sigma * step), recoveryChance = -std::expm1(-gamma * step);
  auto draw = [&](double chance, int n) -> int { return n > 0 && chance > 0 ? gsl_ran_binomial(random, chance, n) : 0; };
  std::array<int, ages> S, E, I{}, R{};
  S.fill(pop - 2);
  E.fill(2);
  int peak = 0;
  for (int k = 1; k <= 365 * 4; k++) {
    auto met = mix(I.data());
    for (int i = 0; i < ages; i++) {
      int infections = draw(-std::expm1(-beta * step / pop * met[i]), S[i]);
      int onsets = draw(onsetChance, E[i]), recoveries = draw(recoveryChance, I[i]);
      S[i] -= infections;
      E[i] += infections - onsets;
      I[i] += onsets - recoveries;
      R[i] += recoveries;
    }
    if (k % 4 == 0) peak = std::max(peak, std::reduce(I.begin(), I.end()));
  }
  return peak;
}

int main(int argc, char** argv) { return ensemble(argc, argv, run); }
