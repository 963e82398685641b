// The solver's resolution. Each direction is refined on its own, so each has its own error.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>

#include "wallflow/internal/heat.hpp"

namespace wallflow::full {

using internal::HeatedBasis;

/// The size of the basis in which the gain term is expanded. Zero without collisions.
struct BasisSize {
  std::size_t radial = 0;
  std::size_t angular = 0;

  [[nodiscard]] std::size_t count() const { return radial * angular; }
};

struct Levels {
  int collisions = 0;  ///< the operator's quadrature
  int space = 0;       ///< the elements in z
  int paths = 0;       ///< the flow paths
  int radial = 0;      ///< the gain term's basis in p̄
  int angular = 0;     ///< and in c

  // These are chosen once, and not refined.
  int heat = 0;         ///< of the radial basis
  bool peaked = false;  ///< whether the collisions' forward peak is taken out of σ

  [[nodiscard]] BasisSize basis_size() const {
    constexpr std::array<std::size_t, 6> radials{5, 7, 10, 14, 18, 24};
    constexpr std::array<std::size_t, 8> angulars{7, 9, 12, 15, 22, 30, 40, 54};
    return {radials.at(static_cast<std::size_t>(radial)),
            angulars.at(static_cast<std::size_t>(angular))};
  }
  [[nodiscard]] internal::HeatedResolution resolution() const {
    // The forward peak is measured on the first harmonic beyond the basis.
    return {{basis_size().radial, basis_size().angular + (peaked ? 1 : 0), collisions}, heat};
  }
};

inline constexpr Levels finest_levels{3, 5, 6, 5, 7};

/// Thrown in place of taking more than about a gigabyte for one species' paths or Gram factors.
struct TooLarge : Failure {
  TooLarge()
      : Failure("rough_wall", "the wall has more structure than the solver can hold in memory") {}
};
inline constexpr std::size_t most_bytes = std::size_t{1} << 30;

/// What a relative tolerance is taken of: the friction, unless F(z) all but cancels in it.
/// `gross` is ∫ |F| dz.
inline double friction_scale(double friction, double gross) {
  return std::max(std::abs(friction), gross / 10);
}

}  // namespace wallflow::full
