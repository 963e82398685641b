// One step of Newton's method on φ″ = U + λ φ′, collocated at the spline's own nodes.
#pragma once

#include <optional>

#include "spline_wall.hpp"

namespace wallflow::free_wall {

struct Step {
  std::vector<double> value, slope;
  double lambda = 0;
};

/// The ends are held at the phases. At z = 0 the fields are held halfway between those, measured
/// along the line that joins them, which no rotation changes. `damping` is added to ∂U_i/∂φ_i: the
/// step is then one of the relaxation ∂φ/∂τ = φ″ − U − λ φ′, with Δτ = 1/damping. Nothing if the
/// equations are singular.
std::optional<Step> newton_step(const FieldEquations& equations, const SplineWall& wall,
                                const std::vector<double>& forces,
                                const std::vector<double>& stiffness, double damping);

}  // namespace wallflow::free_wall
