// The search for one wall, and its findings as results.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "velocity/transition.hpp"

namespace wallflow::framework::velocity {

/// One case and strategy.
struct Answer {
  WallResult wall;
  std::optional<Point> point;  ///< none for a runaway, or with no transition
  std::vector<double> z;       ///< of the point's F(z)
  std::vector<std::string> warnings;
};

/// If it throws, `answer` still holds the pressures that were found on the way.
void find_wall(const Case& one, const PreparedStrategy& strategy, Transition transition,
               Answer& answer);

}  // namespace wallflow::framework::velocity
