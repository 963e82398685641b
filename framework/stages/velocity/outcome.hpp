// The search for one wall, and its findings as rows.
#pragma once

#include <optional>

#include "physics/wall/search.hpp"
#include "pipeline/jobs.hpp"
#include "stages/velocity/transition.hpp"

namespace wallflow::framework {

/// The friction on a steady wall: a row of `col::point`, with F(z) at the wall's own z.
struct WallFriction {
  Row point;
  Numbers z;
};

/// Fills the attempt's row of `col::wall`. Nothing is returned for a runaway, or with no
/// transition.
std::optional<WallFriction> find_wall(const Case& one, const PreparedStrategy& strategy,
                                      Transition transition, physics::SearchScope scope,
                                      Detail detail, Attempt& attempt);

}  // namespace wallflow::framework
