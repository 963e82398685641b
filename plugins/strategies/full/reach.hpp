// The scales of a problem that the solver must know before its first solve.
#pragma once

#include "levels.hpp"
#include "mesh.hpp"

namespace wallflow::full {

/// A dozen of the longest decay lengths of these coupled species, on each side.
Reach diffusion_reach(const Problem& problem, std::span<const std::size_t> species);

/// The radial functions that suit these coupled species on this wall.
RadialShape radial_shape(const Problem& problem, std::span<const std::size_t> species);

/// For `Levels::zoom`. All that a fast wall turns back or slows down lies within about 1/γ of c =
/// −1.
double zoom_needed(const Problem& problem);

/// Whether most collisions turn a thermal particle by less than the coarsest basis resolves.
bool forward_peaked(const Problem& problem, std::span<const std::size_t> species);

}  // namespace wallflow::full
