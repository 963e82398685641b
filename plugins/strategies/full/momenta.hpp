// Which flow paths stand for all of momentum space: dz d³p/(2π)³ = p⊥ dp⊥ k dk dτ / 4π².
#pragma once

#include "levels.hpp"
#include "paths.hpp"
#include "wallflow/internal/quadrature.hpp"

namespace wallflow::full {

struct Momenta {
  std::vector<Label> labels;
  int grading = 0;
  internal::Rule transverse;  ///< p⊥, with the weights p⊥ dp⊥ / 4π²
};

/// The same paths serve any basis with up to this many radial functions.
inline constexpr double served_radial = 7;

Momenta choose_momenta(const Medium& medium, const Levels& levels);

}  // namespace wallflow::full
