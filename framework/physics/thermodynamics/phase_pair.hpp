// The two phases that a wall joins, and what else lies between them.
#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <string>

#include "physics/thermodynamics/minimum.hpp"

namespace wallflow::physics {

struct PhasePair {
  std::shared_ptr<const EffectivePotential> potential;
  Minimum outside, inside;
};

/// The minima downhill from two guesses. Throws Failure unless there are two.
PhasePair find_phases(EffectivePotential potential, Fields outside, Fields inside, double t);

/// A path through the fields, from the outside phase at x = 0 to the inside one at 1.
using Path = std::function<Fields(double x)>;

/// Throws Failure("deeper_minimum") if the path dips below both phases. Returns a warning if it
/// crosses the valley of a third minimum that is lower than the outside.
std::optional<std::string> check_path(const PhasePair& phases, const Path& path);

/// Names the noise of V in a failure that noise could have caused.
Failure with_noise(const Failure& failure, const EffectivePotential& potential, double t);

}  // namespace wallflow::physics
