// How far δf spreads from the wall.
#pragma once

#include "mesh.hpp"

namespace wallflow::full {

/// A dozen of the longest decay lengths of these coupled species, on each side.
Reach diffusion_reach(const Problem& problem, std::span<const std::size_t> species);

}  // namespace wallflow::full
