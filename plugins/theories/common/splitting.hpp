// The 1 ↔ 2 process of each gauge vertex: dΓ/dx = (g²/2π²) P(x) ∫ B dB Γ₃ |F|².
#pragma once

#include "plasma.hpp"
#include "wallflow/theory.hpp"

namespace wallflow::theories {

std::vector<Splitting> gauge_splittings(const Plasma& plasma, std::span<const SpeciesInfo> species,
                                        std::span<const std::size_t> owners);

}  // namespace wallflow::theories
