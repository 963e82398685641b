// Internal: may change in any release.
// Gauss rules, grids and Legendre polynomials.
#pragma once

#include <cstddef>
#include <span>
#include <vector>

namespace wallflow::internal {

struct Node {
  double x = 0;
  double weight = 0;
};
using Rule = std::vector<Node>;

/// Gauss–Legendre on [from, to], ascending.
Rule gauss(std::size_t count, double from, double to);
/// On [0, to], Gauss–Legendre in asinh(x/scale): even below `scale` and logarithmic above it.
Rule gauss_asinh(std::size_t count, double scale, double to);
/// Momenta up to `to`, with the weights d³p/(2π)³ of an isotropic function. Gauss–Legendre in √p.
Rule momentum_rule(std::size_t count, double to);
/// Ascending points, with one more halfway between each two.
std::vector<double> with_midpoints(std::span<const double> points);
/// P_0(c), P_1(c), … up to the size of `values`.
void legendre(double c, std::span<double> values);

}  // namespace wallflow::internal
