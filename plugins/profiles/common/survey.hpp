// The width and the grid of a wall that is known only by its values.
#pragma once

#include <span>
#include <vector>

#include "wallflow/profile.hpp"

namespace wallflow::profiles {

struct Survey {
  /// Of the first field that varies: the distance that it travels over twice its steepest slope,
  /// which is L for a tanh. Zero if no field varies.
  double width = 0;
  std::vector<double> grid;
};

/// `z` ascends and resolves every field. The grid is a part of it, without the constant tails and
/// about as dense as a tanh's, however dense `z` is.
Survey survey(const Profile& profile, std::span<const double> z);

}  // namespace wallflow::profiles
