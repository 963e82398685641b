// A minimum of V, followed in temperature as far as it is needed: the equation of state.
#pragma once

#include <array>
#include <deque>
#include <memory>
#include <optional>
#include <string>

#include "physics/thermodynamics/minimum.hpp"

namespace wallflow::physics {

struct Fluid {
  double pressure = 0;
  double enthalpy = 0;
  double sound2 = 0;

  [[nodiscard]] double energy() const { return enthalpy - pressure; }
};

/// It learns as it is asked, so each thread needs its own copy. No answer depends on earlier ones.
class Phase {
 public:
  /// `name` is as in "the outside phase". Throws Failure unless 0 < c² < 1 at `start`.
  Phase(std::shared_ptr<const EffectivePotential> potential, const Minimum& start,
        std::string name);

  [[nodiscard]] const Minimum& start() const { return start_; }
  /// For a phase that is only ever heated: below its start it then counts as ended.
  void never_cool();

  /// Past the phase's end this goes on with a constant sound speed. That only keeps the root
  /// finders' functions defined: no result may rest on it, which `require` sees to.
  Fluid operator()(double t);
  [[nodiscard]] bool exists(double t);
  /// Throws a Failure that says how the phase ends, unless it exists at t.
  void require(double t);
  /// The nearest temperature at which it exists.
  [[nodiscard]] double limited(double t);
  /// Worked out at this very temperature, not interpolated.
  Minimum minimum(double t);

 private:
  struct Node : Minimum {
    bool leap = false;  ///< it was reached across a point where the minimum is not smooth
  };
  struct Frontier {
    double step = 0;  ///< in ln T
    std::optional<Failure> end = {};
  };

  void extend(bool upward);
  [[nodiscard]] std::optional<Node> smooth_step(const Minimum& from, double t) const;
  [[nodiscard]] Node leap(const Minimum& from, bool upward) const;
  [[nodiscard]] std::size_t interval(double t) const;

  std::shared_ptr<const EffectivePotential> potential_;
  std::string name_;
  Minimum start_;
  std::deque<Node> nodes_;  ///< by ascending temperature
  std::array<Frontier, 2> frontiers_ = {{{-0.004}, {0.004}}};
};

}  // namespace wallflow::physics
