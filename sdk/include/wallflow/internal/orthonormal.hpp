// Internal: may change in any release.
// Polynomials that are orthonormal under a given weight.
#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "wallflow/internal/quadrature.hpp"

namespace wallflow::internal {

/// P_0 = scale[0], and P_i = scale[i] (x − shift[i]) P_{i−1} − back[i] P_{i−2}.
struct Orthonormal {
  /// The first `count`, by Stieltjes' procedure. `measure` must reach well past the last one's
  /// zeros.
  Orthonormal(const Rule& measure, std::size_t count);

  [[nodiscard]] std::size_t size() const { return scale.size(); }
  /// P_0(x), P_1(x), … up to the size of `values`.
  void evaluate(double x, std::span<double> values) const;
  /// The Gauss rule for their weight, on the zeros of the last one.
  [[nodiscard]] Rule gauss_rule() const;

  std::vector<double> scale, shift, back;
};

}  // namespace wallflow::internal
