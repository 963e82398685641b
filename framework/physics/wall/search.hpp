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

/// For `find_walls`.
struct SearchScope {
  bool faster_walls = true;  ///< the slowest wall is the same to the last digit without them
  /// The speed of a like problem's wall, or 0. Going down from there, the first speed at which the
  /// pressure clearly drives the wall is taken to lie below all zeros.
  double near = 0;
};

/// A speed that fails costs only itself, unless the slowest zero may lie there.
Findings find_zeros(const PressureAt& pressure, const Branches& branches,
                    Start start = Start::below_all_zeros);

}  // namespace wallflow::physics
