// Internal: may change in any release.
// The equilibrium distribution, at an energy in units of the temperature.
#pragma once

#include <cmath>

#include "wallflow/values.hpp"

namespace wallflow::internal {

/// The sign in f = 1/(exp E ± 1).
constexpr double sign_of(Statistics statistics) {
  return statistics == Statistics::fermion ? 1 : -1;
}

inline double occupation(Statistics statistics, double energy) {
  return 1 / (statistics == Statistics::fermion ? std::exp(energy) + 1 : std::expm1(energy));
}

/// w = f (1 ∓ f) = −df/dE
inline double response(Statistics statistics, double energy) {
  const double f = occupation(statistics, energy);
  return f * (1 - sign_of(statistics) * f);
}

inline double lorentz_factor(double v) { return 1 / std::sqrt((1 - v) * (1 + v)); }

}  // namespace wallflow::internal
