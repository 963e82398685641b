// Under massive kinematics a reaction is integrated at a few sets of masses and interpolated.
#pragma once

#include <array>
#include <vector>

#include "wallflow/internal/matrix.hpp"

namespace wallflow::framework {

/// m/T of the legs a, b, c and d.
using Masses = std::array<double, 4>;

/// Across the wall a reaction's masses trace a curve, which may turn back on itself. A Gaussian
/// kernel interpolates along any such curve, and its pivoted Cholesky factor picks the nodes: each
/// goes where the interpolant is least certain (De Marchi, Schaback and Wendland's P-greedy rule).
class MassInterpolation {
 public:
  /// Rates are taken to be smooth in m below `scale`, and in ln m above it.
  MassInterpolation(std::vector<Masses> curve, int refinement, double scale);

  [[nodiscard]] const std::vector<Masses>& nodes() const { return nodes_; }
  /// The weight of each node in the value at `masses`.
  [[nodiscard]] std::vector<double> weights(const Masses& masses) const;

 private:
  [[nodiscard]] double kernel(const Masses& one, const Masses& other) const;

  double scale_;
  std::vector<std::size_t> varying_;  // legs, less those that only repeat another's mass
  std::vector<Masses> nodes_;
  internal::Matrix factor_;
};

}  // namespace wallflow::framework
