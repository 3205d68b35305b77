// What the stochastic peers share: so many runs on GSL's taus2, summed up.
#pragma once

#define HAVE_INLINE
#include <gsl/gsl_randist.h>
#include <gsl/gsl_rng.h>

#include <cmath>
#include <cstdio>
#include <cstdlib>

// Writes the mean and the sd of the peaks that run returns.
template <class Run>
int ensemble(int argc, char** argv, Run run) {
  if (argc != 2) {
    std::fprintf(stderr, "usage: %s RUNS\n", argv[0]);
    return 2;
  }
  gsl_rng* random = gsl_rng_alloc(gsl_rng_taus2);
  double runs = std::atof(argv[1]), sum = 0, squares = 0;
  for (int i = 0; i < runs; i++) {
    double peak = run(random);
    sum += peak;
    squares += peak * peak;
  }
  std::printf("peak_infectious\n%.17g\n%.17g\n", sum / runs, std::sqrt((squares - sum * sum / runs) / (runs - 1)));
  gsl_rng_free(random);
  return 0;
}
