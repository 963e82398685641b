// The scales of a problem that the solver must know before its first solve.
#pragma once

#include "mesh.hpp"

namespace wallflow::full {

/// A dozen of the longest decay lengths of these coupled species, on each side.
Reach diffusion_reach(const Problem& problem, std::span<const std::size_t> species);

/// The HeatedBasis that reaches the particles which the wall turns back. In the plasma's frame they
/// gain an energy of up to 2γv √Δm², and polynomials under w alone diverge on them.
int heat_needed(const Problem& problem, std::span<const std::size_t> species);

/// Whether most collisions turn a thermal particle by less than the coarsest basis resolves.
bool forward_peaked(const Problem& problem, std::span<const std::size_t> species);

}  // namespace wallflow::full
