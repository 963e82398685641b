// A bounce plugin: the critical bubble, which solves
//
//   φ″ + (d − 1) φ′/r = ∂V/∂φ,    φ′(0) = 0,    φ(∞) = outside.
//
// All is in units of the temperature, so for d = 3 its action is S₃/T.
#pragma once

#include <functional>
#include <span>
#include <vector>

#include "wallflow/plugin.hpp"

namespace wallflow {

struct Barrier {
  /// V less its value outside. It throws Failure where V is not known.
  std::function<double(std::span<const double> fields)> potential;
  std::vector<double> outside;  ///< the minimum that decays
  std::vector<double> inside;   ///< a lower one
  double noise = 0;             ///< the scatter of V near the outside
  int dimensions = 3;           ///< d, which is 3 or 4
};

struct CriticalBubble {
  struct Point {
    double r = 0;
    double volume = 0;  ///< its weight in ∫ dᵈx
    std::vector<double> fields = {};
  };

  Estimate action;
  /// By ascending r, from the centre. The framework integrates ∂V/∂T over them for dS/dT.
  std::vector<Point> points = {};
};

class WALLFLOW_API Bounce : public Plugin {
 public:
  static constexpr Kind kind{"bounce", "[bounce]", 6, "transition"};
  ~Bounce() override;

  /// Throws Failure rather than return an action that its error does not cover.
  [[nodiscard]] virtual CriticalBubble solve(const Barrier& barrier) const = 0;
  /// Whether it serves a recipe that has no [bounce].
  [[nodiscard]] virtual bool is_default() const { return false; }
};

}  // namespace wallflow
