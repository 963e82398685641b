// The bounce is a saddle of S = K + U, with K = ∫ φ′²/2 and U = ∫ V. But a profile with U < 0 can
// be stretched by √λ to where S is greatest,
//
//   λ = −(d − 2) K / d U,    S = (2/d) λ^((d − 2)/2) K,
//
// and the bounce is the minimum of that (Coleman, Glaser and Martin). So no step need go uphill.
#pragma once

#include <optional>

#include "profile.hpp"
#include "wallflow/bounce.hpp"

namespace wallflow::bounce {

struct Action {
  double value = 0;  ///< infinite unless U < 0
  double kinetic = 0;
  double stretch2 = 0;  ///< λ
  double relief = 0;    ///< the largest |V| at a node
};

Action action_of(const Barrier& barrier, const Profile& profile);

struct Relaxed {
  Action action;
  double slack = 1;  ///< the share by which the action may still fall
  double noise = 0;  ///< what V's noise leaves uncertain of it
  bool settled = false;
  std::optional<Failure> obstacle = {};  ///< V failed where the last step would have led
};

/// A few damped steps of Newton's method. `damping` carries over from one call to the next.
Relaxed relax(const Barrier& barrier, Profile& profile, double& damping);

}  // namespace wallflow::bounce
