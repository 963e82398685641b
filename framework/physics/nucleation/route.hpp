// A way out of a phase: the temperatures at which another is deeper, and S₃/T at each.
#pragma once

#include <map>
#include <memory>
#include <mutex>

#include "physics/nucleation/phase_map.hpp"
#include "wallflow/bounce.hpp"

namespace wallflow::physics {

using BounceSolver = std::function<CriticalBubble(const Barrier&)>;

struct ActionReading {
  double t = 0;
  double action = 0, error = 0;  ///< S₃/T
  double slope = 0;              ///< dS/dln T
  double radius = 0;             ///< in 1/T, where the fields are halfway
  Fields centre = {};            ///< GeV
};

/// Any thread may ask it. It solves for bubbles as they are needed, on a lattice of temperatures
/// that it halves until they can be interpolated. So no answer depends on what was asked before.
class Route {
 public:
  struct Window {
    double coldest = 0, hottest = 0;
    Estimate t_c = {std::nan(""), std::nan("")};  ///< NaN for a phase that is born deeper
    bool closes = false;  ///< at its cold end the barrier is gone, or the phases are level again
    std::optional<Failure> cut = {};  ///< or else V does not hold below that
  };

  Route(const FreeEnergy& potential, BounceSolver solver, std::shared_ptr<const Track> from,
        std::shared_ptr<const Track> to, Window span);

  /// The lattice is even in u = ln[(T_c − T)/(T − T_end)], in which ln S is nearly straight.
  [[nodiscard]] double u_of(double t) const { return std::log((top_ - t) / (t - bottom_)); }
  [[nodiscard]] double t_of(double u) const {
    return bottom_ + (top_ - bottom_) / (1 + std::exp(u));
  }
  [[nodiscard]] double du_dlnt(double t) const { return -t / (top_ - t) - t / (t - bottom_); }
  [[nodiscard]] double first_u() const { return first_u_; }
  [[nodiscard]] double last_u() const { return last_u_; }

  [[nodiscard]] ActionReading node(double u) const;
  /// Interpolated. Above `ceiling` the action matters little, and is only rough.
  [[nodiscard]] ActionReading at(double t, double ceiling) const;
  /// Interpolated to a relative error of about 10⁻⁴.
  [[nodiscard]] ActionReading closely(double t) const;
  /// With `dimensions` = 4, the O(4) action.
  [[nodiscard]] ActionReading exactly(double t, int dimensions = 3) const;
  /// The two minima, as near to one another as their flat directions allow.
  [[nodiscard]] std::pair<PhasePoint, PhasePoint> phases(double t) const;

  const std::shared_ptr<const Track> outside, inside;
  const Window window;

 private:
  /// `allowed` gives the error allowed of S in an interval, from its least value and slope.
  [[nodiscard]] ActionReading interpolated(
      double t, const std::function<double(double, double)>& allowed) const;

  const FreeEnergy& potential_;
  BounceSolver solver_;
  double top_, bottom_;
  double first_u_, last_u_;
  mutable std::mutex mutex_;
  mutable std::map<double, ActionReading> nodes_;
};

/// Every way out of this track, the hottest first.
std::vector<std::shared_ptr<const Route>> routes_from(const PhaseMap& map,
                                                      const std::shared_ptr<const Track>& outside,
                                                      const BounceSolver& solver);

}  // namespace wallflow::physics
