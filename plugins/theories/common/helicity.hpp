// The tree-level Σ|M|² of every 2 ↔ 2 process among massless fields.
#pragma once

#include <span>

#include "plasma.hpp"

namespace wallflow::theories {

/// Each has no dimension and at most double poles, so with s + t + u = 0 it is a sum of
///   s²/t², s/t, s²/u², s/u, 1, (t − u)/s and tu/s².
using Coefficients = std::array<double, 7>;
using LegSpecies = std::array<std::size_t, 4>;

/// Summed over the states of all four legs, for a ≤ b, c ≤ d and (a, b) ≤ (c, d).
std::map<LegSpecies, Coefficients> squared_amplitudes(const Plasma& plasma,
                                                      std::span<const std::size_t> owners);

}  // namespace wallflow::theories
