// The search in two parts: up to the slowest wall, which is the answer, and above it.
#pragma once

#include "physics/wall/pressure.hpp"
#include "physics/wall/search.hpp"

namespace wallflow::physics {

/// As `find_zeros`. `solver` then holds the slowest wall, and counts all solves.
Findings find_walls(PressureSolver& solver, const Branches& branches, SearchScope scope);

}  // namespace wallflow::physics
