// The shear viscosity of a plasma whose every species is perturbed (Arnold, Moore and Yaffe,
// hep-ph/0302165): η = b·Γ₂⁻¹·b/15, with b_i = Σ N ∫ d³p/(2π)³ w p R_i.
#pragma once

#include "physics/collisions/operator.hpp"

namespace wallflow::framework {

/// In T³. Throws Failure if it is infinite, or if the relative `tolerance` cannot be met.
Estimate shear_viscosity(const std::vector<SpeciesInfo>& species, std::vector<Reaction> reactions,
                         std::vector<Split> splits, double tolerance);

}  // namespace wallflow::framework
