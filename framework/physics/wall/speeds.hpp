// What is known of a wall's speed before any friction is solved for.
#pragma once

#include <vector>

#include "physics/hydrodynamics/hydrodynamics.hpp"

namespace wallflow::physics {

/// Deflagrations and hybrids, and then detonations: the branches for `find_zeros`.
std::vector<std::vector<double>> speeds_to_try(Hydrodynamics& hydrodynamics);

/// v_lte: 1 if there is none, and NaN if a phase ends first.
double equilibrium_speed(Hydrodynamics& hydrodynamics,
                         const std::vector<std::vector<double>>& branches);

/// Bödeker and Moore's pressure at v → 1, of one state.
double limiting_friction(Statistics statistics, double mass2_outside, double mass2_inside,
                         double t);

}  // namespace wallflow::physics
