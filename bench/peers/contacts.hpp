// The contact matrix of ages.epi, stored by columns so that mixing vectorises.
#pragma once

#include <array>
#include <cmath>

constexpr int ages = 16;
constexpr double pop = 50000;

alignas(64) inline const auto contactsWith = [] {
  std::array<std::array<double, ages>, ages> columns;
  for (int j = 0; j < ages; j++)
    for (int i = 0; i < ages; i++) columns[j][i] = std::round(1000 * (0.4 + 3 * std::exp(-std::abs(i - j)))) / 1000;
  return columns;
}();

// For each age, the sum over j of C[i, j] * infectious[j].
template <class Count>
inline std::array<double, ages> mix(const Count* infectious) {
  std::array<double, ages> met{};
  for (int j = 0; j < ages; j++) {
#pragma GCC unroll 1  // keeps the compiler from vectorising across j instead
    for (int i = 0; i < ages; i++) met[i] += contactsWith[j][i] * infectious[j];
  }
  return met;
}
