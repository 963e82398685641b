// The wall's speed against T, solved together with the history that depends on it.
#pragma once

#include <map>

#include "physics/hydrodynamics/hydrodynamics.hpp"
#include "physics/nucleation/history.hpp"
#include "pipeline/jobs.hpp"

namespace wallflow::framework {

/// Above this α no flow is measurably slower than light, and it carries all the released energy.
inline constexpr double vast_alpha = 1e5;

/// Where the speed comes from: an assumption, a strategy, or with neither, equilibrium.
struct SpeedSource {
  std::optional<double> assumed = {};
  const PreparedStrategy* strategy = nullptr;
  double near = 0;  ///< as in `SearchScope`
};

struct WallAt {
  Estimate v_w;
  std::string outcome = {};  ///< empty for an assumed speed
  std::vector<Sample> samples = {};
  std::vector<std::string> warnings = {};
};

struct Growth {
  physics::History history;
  WallAt wall;                           ///< at T_p
  double speed_doubt = 0;                ///< the relative error of v_w, over the bubbles' lives
  std::map<double, WallAt> solved = {};  ///< by temperature
};

/// In units of `t`.
physics::Hydrodynamics hydrodynamics_on(const physics::FreeEnergy& potential,
                                        const physics::Route& route, double t);
double alpha_of(const physics::PhasePoint& outside, const physics::PhasePoint& inside);

/// `fastest` is the history with walls at the speed of light, which percolates.
Growth grow(const Case& one, SpeedSource source, const physics::FreeEnergy& potential,
            const physics::Descent& descent, const physics::History& fastest, Detail detail);

}  // namespace wallflow::framework
