// The plasma's motion at T_p, the gravitational waves from it, and what detectors make of them.
#pragma once

#include "physics/nucleation/cooling.hpp"
#include "stages/transition/walls.hpp"

namespace wallflow::framework {

/// Adds the flow to a step's row, and the spectrum if the step completes. The row must hold the
/// step's history and its wall.
void describe_waves(const Case& one, const physics::FreeEnergy& potential,
                    const physics::Step& step, double speed_doubt, Row& row,
                    std::vector<std::string>& warnings);

/// Widens the row's band, which is the least and the greatest total spectrum of a budget.
void widen_band(Row& central, const Row& varied);

/// Each detector's noise, for the page.
std::vector<Sample> noise_samples(const Case& one);

}  // namespace wallflow::framework
