// What the odeint peers share: a sweep as a C++ modeller would write it, on
// Boost.odeint's dense-output Dormand-Prince.
#pragma once

#include <boost/numeric/odeint.hpp>

#include <algorithm>
#include <array>
#include <charconv>
#include <cstdio>
#include <vector>

struct Parameters {
  double beta, sigma, gamma;
};

// Reads the parameter sets, as raw doubles, from the file that argv names, and
// writes a CSV row for each: the parameters, the daily peak and a final count.
template <class Model>
int sweep(int argc, char** argv) {
  std::FILE* in = argc == 2 ? std::fopen(argv[1], "rb") : nullptr;
  if (!in) {
    std::fprintf(stderr, "usage: %s PARAMETERS\n", argv[0]);
    return 2;
  }
  using State = typename Model::State;
  namespace odeint = boost::numeric::odeint;
  auto stepper = odeint::make_dense_output(1e-6, 1e-6, odeint::runge_kutta_dopri5<State>());
  std::puts("beta,sigma,gamma,peak_infectious,final");
  for (Parameters p; std::fread(&p, sizeof p, 1, in) == 1;) {
    State x = Model::start();
    double peak = Model::infectious(x);
    stepper.initialize(x, 0.0, 0.5);
    for (int day = 1; day <= Model::days; day++) {
      while (stepper.current_time() < day) stepper.do_step(Model{p});
      stepper.calc_state(day, x);
      peak = std::max(peak, Model::infectious(x));
    }
    char row[160], *end = row;
    for (double value : {p.beta, p.sigma, p.gamma, peak, Model::final(x)}) {
      end = std::to_chars(end, end + 31, value).ptr;
      *end++ = ',';
    }
    end[-1] = '\n';
    std::fwrite(row, 1, end - row, stdout);
  }
  return 0;
}
