// The net pressure on a wall of a given shape. Positive opposes the wall.
#pragma once

#include "physics/wall/equations.hpp"

namespace wallflow::physics {

struct Balance {
  double pressure = 0;
  double doubt = 0;     ///< in that, from the relief behind a sonic wall
  double miss = 0;      ///< the largest of any Local
  double residual = 0;  ///< √(∫ R² / ∫ φ″²), over all fields
  /// The part of that which no pressure accounts for. It shows a front that has left the wall.
  double unexplained = 0;
};

/// Σ ∫ R_i φ_i′ dz for an ansatz. For a wall that solves R_i = −λ φ_i′ it is the same, but is taken
/// from the entropy that the wall makes, which no error in the shape disturbs at first order.
Balance balance_of(const WallEquations& equations, const WallPoints& points, bool is_ansatz);

/// The tanh between the field's two ends that is nearest to it, in ∫ (φ − tanh)² dz.
WallShape::Feature nearest_tanh(const WallPoints& points, std::size_t field, double outside,
                                double inside);

}  // namespace wallflow::physics
