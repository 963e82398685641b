// One minimum of V, followed in temperature until it is gone, through continuous steps too.
#pragma once

#include <functional>
#include <optional>
#include <vector>

#include "physics/nucleation/free_energy.hpp"

namespace wallflow::physics {

/// A temperature at which the minimum is not smooth, but goes on.
struct Bend {
  Estimate t;
  bool second_order = false;  ///< otherwise a kink of V, as a loop has where some m² changes sign
  double jump = 0;            ///< of the fields, where that is more than a ripple
};

struct TrackEnd {
  enum class Kind {
    open,      ///< it was followed as far as was asked
    vanishes,  ///< and the fields fall to `next`
    merges,    ///< into another track, at `next`
    unknown,   ///< for the reason `why`
  };
  Kind kind = Kind::open;
  PhasePoint next = {};
  Failure why = {"", ""};
};

struct Track {
  std::vector<PhasePoint> nodes;  ///< by ascending temperature
  std::vector<Bend> bends = {};   ///< likewise
  TrackEnd cold = {}, hot = {};
  std::vector<PhasePoint> copies = {};  ///< images of it under a symmetry, as they were come upon

  [[nodiscard]] double coldest() const { return nodes.front().t; }
  [[nodiscard]] double hottest() const { return nodes.back().t; }
  [[nodiscard]] bool exists(double t) const { return t >= coldest() && t <= hottest(); }
  /// Interpolated, at the nearest temperature at which it exists.
  [[nodiscard]] PhasePoint at(double t) const;
  /// Worked out at this very temperature.
  [[nodiscard]] PhasePoint exactly(const FreeEnergy& potential, double t) const;
};

struct TrackLimits {
  double coldest = 0, hottest = 0;
  Fields hot_fields = {};  ///< where the universe starts
  /// Whether another track has this very point.
  std::function<bool(const PhasePoint&)> is_known = [](const PhasePoint&) { return false; };
};

Track follow(const FreeEnergy& potential, const PhasePoint& start, const TrackLimits& limits);

/// The cubic with these values and slopes at x = 0 and 1.
Sloped hermite(Sloped a, Sloped b, double x);

}  // namespace wallflow::physics
