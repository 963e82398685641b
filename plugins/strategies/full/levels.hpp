// The solver's resolution. Each direction is refined on its own, so each has its own error.
#pragma once

#include <array>
#include <cmath>
#include <cstddef>

#include "wallflow/collisions.hpp"

namespace wallflow::full {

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

  [[nodiscard]] BasisSize basis_size() const {
    constexpr std::array<std::size_t, 6> radials{6, 7, 10, 14, 18, 24};
    constexpr std::array<std::size_t, 8> angulars{7, 9, 12, 16, 22, 30, 40, 54};
    return {radials.at(static_cast<std::size_t>(radial)),
            angulars.at(static_cast<std::size_t>(angular))};
  }
  [[nodiscard]] Resolution resolution() const {
    return {basis_size().radial, basis_size().angular, collisions};
  }
};

inline constexpr Levels finest_levels{3, 5, 6, 5, 7};

}  // namespace wallflow::full
