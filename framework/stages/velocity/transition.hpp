// What a case's strategies share: the phases, the speeds to try, and what hydrodynamics alone says.
#pragma once

#include <string>
#include <vector>

#include "physics/hydrodynamics/hydrodynamics.hpp"
#include "setup/plan.hpp"
#include "stages/velocity/columns.hpp"

namespace wallflow::framework {

struct Transition {
  /// Throws Failure if there are no two phases, and InputError if a mass between them is bad.
  Transition(const Case& one, const PhaseGuess& guess);

  /// "; a search of all speeds needs T from about … to … GeV"
  std::string temperatures_needed();

  physics::Hydrodynamics hydrodynamics;
  /// Deflagrations and hybrids, and then detonations. Empty if nothing drives the wall.
  std::vector<std::vector<double>> branches;
  /// With all that is the same for every strategy.
  Row common = col::wall.row();
  std::optional<std::string> obstacle;  ///< a warning of a third minimum
};

}  // namespace wallflow::framework
