// Internal: may change in any release.
// The functions of `RadialBasis` with their recurrence laid open, for loops that must be fast.
#pragma once

#include <cmath>

#include "wallflow/collisions.hpp"
#include "wallflow/internal/orthonormal.hpp"

namespace wallflow::internal {

struct HeatedBasis {
  static const HeatedBasis& of(Statistics statistics, RadialShape shape);

  /// The variable in which the R_i are polynomials, and its inverse.
  [[nodiscard]] double coordinate(double p) const {
    return soft_scale > 0
               ? std::log(p / soft_scale + std::sqrt(1 + p * p / (soft_scale * soft_scale)))
               : std::sqrt(p);
  }
  [[nodiscard]] double momentum(double x) const {
    return soft_scale > 0 ? soft_scale * std::sinh(x) : x * x;
  }
  /// R_0(p), R_1(p), … up to the size of `values`.
  void evaluate(double p, std::span<double> values) const;
  /// What stands for w at an energy Ē.
  [[nodiscard]] double weight(double energy) const;
  [[nodiscard]] bool reweighted() const { return tail_weight > 0 || cutoff > 0; }
  /// What multiplies the R_i of a species that `vanishes_at_rest`: 1 if they are plain.
  [[nodiscard]] double taper(double p) const {
    return soft_scale > 0 ? p / std::sqrt(p * p + soft_scale * soft_scale) : 1;
  }
  /// The energy up to which the first `count` functions have any weight in the tail.
  [[nodiscard]] double tail_reach(std::size_t count) const;

  Statistics statistics = Statistics::fermion;
  double tail_weight = 0;
  double tail_energy = 0;
  double soft_scale = 0;              ///< p₀, or zero for √p̄
  double cutoff = 0;                  ///< w is multiplied by Ē²/(Ē² + cutoff²)
  Orthonormal polynomials = {{}, 0};  ///< the R_i, in `coordinate`
};

}  // namespace wallflow::internal
