// town.epi, by hand.
#include "odeint.hpp"

struct Town {
  enum { S, E, I, R, D };
  using State = std::array<double, 5>;
  static constexpr int days = 420;
  static constexpr double N = 32382, mu = 0.0004;
  Parameters p;

  static State start() { return {N, 10, 0, 0, 0}; }
  static double infectious(const State& x) { return x[I]; }
  static double final(const State& x) { return x[D]; }

  void operator()(const State& x, State& change, double) const {
    double infection = p.beta * (1 / N) * x[S] * x[I], onset = p.sigma * x[E];
    double recovery = p.gamma * x[I], death = mu * x[I];
    change = {-infection, infection - onset, onset - recovery - death, recovery, death};
  }
};

int main(int argc, char** argv) { return sweep<Town>(argc, argv); }
