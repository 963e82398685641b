// The zeros of the net pressure, whatever gives it.
#pragma once

#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "wallflow/errors.hpp"

namespace wallflow::framework::velocity {

enum class Effort {
  rough,  ///< enough for the sign and for a plot
  trial,  ///< smooth in v_w, but with no estimate of its error
  exact,
};

/// The net pressure at one speed. Positive opposes the wall.
struct Reading {
  double pressure = 0;
  double error = 0;  ///< a bound under Effort::exact, and otherwise only a guide
  /// Why this can guide the search but cannot be an answer.
  std::optional<Failure> flaw = {};
};

/// Throws Failure where there is no pressure to give.
using Gauge = std::function<Reading(double v_w, Effort effort)>;

struct Zero {
  double v_w = 0;
  double error = 0;
  bool stable = false;
  double slope = 0;  ///< of the pressure against v_w
};

struct Probe {
  double v_w = 0;
  std::size_t branch = 0;
  Reading reading = {};
  Effort effort = Effort::rough;
  std::optional<Failure> failure = {};  ///< there is then no reading
};

struct Findings {
  std::vector<Probe> probes;  ///< ascending
  std::vector<Zero> zeros;    ///< ascending; the first is the wall's speed, and none means runaway
  std::optional<Failure> failure;  ///< the wall's speed is not known, and `zeros` is empty
  std::vector<std::string> warnings;
};

/// Each branch lists ascending speeds between which the pressure should be continuous. The first
/// starts near rest, where the pressure is negative.
Findings find_zeros(const Gauge& gauge, const std::vector<std::vector<double>>& branches);

}  // namespace wallflow::framework::velocity
