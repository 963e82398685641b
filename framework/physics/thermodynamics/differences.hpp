// V's first and second derivatives, with steps as short as its noise allows.
#pragma once

#include <vector>

#include "physics/thermodynamics/potential.hpp"
#include "wallflow/internal/matrix.hpp"

namespace wallflow::physics {

/// Each coordinate is counted in its own steps, so that `first` is uncertain by about `noise`, and
/// `second` by three times that. The coordinates are the fields and then, if asked for, q = (T/t)²:
/// radiation and thermal masses are polynomials of T², so long steps cost them nothing.
struct Differences {
  double value = 0;
  double noise = 0;
  std::vector<double> steps;
  std::vector<double> first;
  internal::Matrix second;
};

Differences differences(const EffectivePotential& potential, const Fields& fields, double t,
                        bool with_t);

/// Of each field. Thermal features are T wide, however far apart the phases are.
Fields shortest_steps(const EffectivePotential& potential, double t);

}  // namespace wallflow::physics
