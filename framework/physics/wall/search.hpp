// The zeros of the net pressure, whatever gives it.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "physics/wall/probes.hpp"

namespace wallflow::physics {

struct Zero {
  double v_w = 0;
  double error = 0;
  bool stable = false;
};

struct Findings {
  std::vector<Probe> probes;  ///< ascending
  std::vector<Zero> zeros;    ///< ascending; the first is the wall's speed, and none means runaway
  std::optional<Failure> failure;  ///< the wall's speed is not known, and `zeros` is empty
  std::vector<std::string> warnings;
};

/// Each branch lists ascending speeds between which the pressure should be continuous. The first
/// starts near rest, where the pressure is negative. A speed that fails costs only itself, unless
/// the first zero may lie there.
Findings find_zeros(const PressureAt& pressure, const std::vector<std::vector<double>>& branches);

}  // namespace wallflow::physics
