// The widths and centres that balance a wall at one speed, for a given δf.
#pragma once

#include <optional>

#include "physics/wall/equations.hpp"
#include "wallflow/internal/matrix.hpp"

namespace wallflow::physics {

struct BalancedWall {
  Shape shape;
  Balance balance;
};

/// No kink is squeezed, and each is pushed in proportion to its inertia, so that they would speed
/// up together. At a zero of the pressure, none is pushed.
class ShapeSolver {
 public:
  /// Nothing if no shape near `start` is balanced. `tolerance` is relative to the widths.
  std::optional<BalancedWall> solve(const WallEquations& equations, const Backreaction& extra,
                                    const Shape& start, std::size_t nodes, double tolerance);

 private:
  /// Kept from one call to the next, since it changes little.
  internal::Matrix jacobian_;
};

}  // namespace wallflow::physics
