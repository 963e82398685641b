// How bubbles fill the universe as it cools along one route.
//
//   Γ = T⁴ (S/2π)^(3/2) e^(−S),    H² = 8π (3w/4 + Δθ)/3M²,    dT/dt = −3c² H T
//   I = (4π/3) ∫ dt′ Γ a³ [∫ v_w dt″/a]³,    and the false vacuum's share is P = e^(−I).
#pragma once

#include "physics/nucleation/route.hpp"

namespace wallflow::physics {

/// Where on a route the universe is.
struct Descent {
  const Route* route = nullptr;
  double t_start = 0;
  /// The energy density of a decoupled sector, over T⁴.
  double decoupled = 0;
};

/// The energy density that drives the expansion, in GeV⁴.
double total_energy(const Descent& descent, const PhasePoint& outside, const PhasePoint& inside);

struct History {
  /// A temperature, which is NaN if it is never reached.
  struct Event {
    double t = std::nan("");
    double rate = 0;   ///< −d/dln T of the logarithm of what defines it
    double doubt = 0;  ///< the action's error there

    [[nodiscard]] bool reached() const { return t > 0; }
    /// Given the relative error of v_w.
    [[nodiscard]] double error(double of_speed) const { return t * (doubt + 3 * of_speed) / rate; }
  };

  Event nucleation, percolation, finish;
  double t_early = std::nan("");        ///< the walls' speed hardly matters above this
  double spacing = std::nan("");        ///< HR at T_p
  double final_spacing = std::nan("");  ///< of all bubbles that ever form, at T_p's H and a
  bool shrinks = false;                 ///< the false vacuum's physical volume, at T_p
  double bubbles = 0;                   ///< in a Hubble volume, in all
  ActionReading least = {.action = HUGE_VAL};
  bool is_rising = false;        ///< Γ/H⁴ or I, where the route ended before the transition did
  std::vector<double> t, share;  ///< P(T), by falling T
};

using WallSpeed = std::function<double(double t)>;

/// It stops at `t_stop` unless the bubbles have percolated by then.
History history_of(const Descent& descent, const WallSpeed& speed, double t_stop = 0);

}  // namespace wallflow::physics
