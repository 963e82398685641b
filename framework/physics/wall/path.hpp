// A wall's path through the space of its fields.
#pragma once

#include <cstddef>
#include <vector>

#include "physics/thermodynamics/phase_pair.hpp"
#include "wallflow/shape.hpp"

namespace wallflow::physics {

/// By its length, and bent a little so that it joins these phases.
Path path_of(const WallPoints& points, const PhasePair& phases);

/// V over the two fields that move the most. Any others are as on the nearest part of the path.
struct Plane {
  std::size_t x_field = 0, y_field = 0;
  std::vector<double> x, y;
  std::vector<double>
      heights;         ///< above the path's start, with y fastest; NaN where V is not known
  double barrier = 0;  ///< the greatest height on the path
};
Plane plane_around(const EffectivePotential& potential, const WallPoints& points, double t);

}  // namespace wallflow::physics
