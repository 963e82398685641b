#include "physics/numerics/scatter.hpp"

#include <array>
#include <cmath>
#include <numbers>

namespace wallflow::physics {

// Chebyshev's nodes are uneven, so no period of the noise can hide between them. Noise spreads
// evenly over his coefficients, and a smooth function has only the first few.
double scatter(const std::function<double(double)>& f) {
  constexpr int nodes = 20;
  constexpr int smooth = 6;
  static const auto chebyshev = [] {  // polynomial k at node j
    std::array<std::array<double, nodes>, nodes> table{};
    for (int k = 0; k < nodes; ++k) {
      for (int j = 0; j < nodes; ++j) {
        table[k][j] = std::cos(k * (std::numbers::pi * (j + 0.5) / nodes));
      }
    }
    return table;
  }();
  std::array<double, nodes> values{};
  for (int j = 0; j < nodes; ++j) {
    values[j] = f(chebyshev[1][j]);
  }
  double sum = 0;
  for (int k = smooth; k < nodes; ++k) {
    double coefficient = 0;
    for (int j = 0; j < nodes; ++j) {
      coefficient += (values[j] - values[nodes / 2]) * chebyshev[k][j];
    }
    sum += coefficient * coefficient;
  }
  return std::sqrt(2 * sum / (nodes * (nodes - smooth)));
}

}  // namespace wallflow::physics
