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
  const auto angle = [](int j) { return std::numbers::pi * (j + 0.5) / nodes; };
  std::array<double, nodes> values{};
  for (int j = 0; j < nodes; ++j) {
    values[j] = f(std::cos(angle(j)));
  }
  double sum = 0;
  for (int k = smooth; k < nodes; ++k) {
    double coefficient = 0;
    for (int j = 0; j < nodes; ++j) {
      coefficient += (values[j] - values[nodes / 2]) * std::cos(k * angle(j));
    }
    sum += coefficient * coefficient;
  }
  return std::sqrt(2 * sum / (nodes * (nodes - smooth)));
}

}  // namespace wallflow::physics
