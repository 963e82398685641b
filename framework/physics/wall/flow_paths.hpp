// The flow paths, on which p_z² + m²(z) is constant. δf may jump where one class meets another.
#pragma once

#include <vector>

namespace wallflow::physics {

/// The values of p_z² + m²(z) that just clear a summit of `mass2`, at an end or between them.
/// Of very many, the highest are given.
std::vector<double> barriers(const std::vector<double>& mass2);

/// A stretch of z on which p_z² = k² − m²(z) is positive, and the upper branch of p_z on it.
struct Stretch {
  std::vector<double> z, p_z;
  bool turns_left = false, turns_right = false;
};

std::vector<Stretch> stretches(const std::vector<double>& z, const std::vector<double>& mass2,
                               double k2);

}  // namespace wallflow::physics
