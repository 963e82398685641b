// One strategy's steps, as rows.
#pragma once

#include "physics/nucleation/cooling.hpp"
#include "stages/transition/walls.hpp"

namespace wallflow::framework {

/// The attempt gets a row of `col::step` for each. Its `if_failed` is their blank.
void follow_steps(const Case& one, SpeedSource source, const physics::Cooling& cooling,
                  Detail detail, Attempt& attempt);

/// One for each phase. A second-order step starts a new one.
std::vector<Sample> phase_samples(const Case& one, const physics::PhaseMap& map);

}  // namespace wallflow::framework
