// ages.epi, by hand.
#include <numeric>

#include "contacts.hpp"
#include "odeint.hpp"

struct Ages {
  enum { S = 0, E = ages, I = 2 * ages, R = 3 * ages };
  using State = std::array<double, 4 * ages>;
  static constexpr int days = 365;
  Parameters p;

  static State start() {
    State x{};
    std::fill_n(&x[S], ages, pop - 2);
    std::fill_n(&x[E], ages, 2);
    return x;
  }
  static double infectious(const State& x) { return std::reduce(&x[I], &x[I] + ages); }
  static double final(const State& x) { return std::reduce(&x[R], &x[R] + ages); }

  void operator()(const State& __restrict x, State& __restrict change, double) const {
    auto met = mix(&x[I]);
    for (int i = 0; i < ages; i++) {
      double infection = p.beta * (1 / pop) * x[S + i] * met[i];
      double onset = p.sigma * x[E + i], recovery = p.gamma * x[I + i];
      change[S + i] = -infection;
      change[E + i] = infection - onset;
      change[I + i] = onset - recovery;
      change[R + i] = recovery;
    }
  }
};

int main(int argc, char** argv) { return sweep<Ages>(argc, argv); }
