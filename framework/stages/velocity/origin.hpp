// What a recipe may leave out: the wall's temperature and its two phases.
#pragma once

#include <memory>
#include <string>
#include <vector>

#include "physics/nucleation/cooling.hpp"
#include "setup/plan.hpp"

namespace wallflow::framework {

/// Empty if the model has none.
PhaseGuess guesses_of(const Case& one);

/// The case's phases, and the ways between them. Throws Failure if they cannot be found.
std::shared_ptr<const physics::Cooling> cooling_of(const Case& one);
/// What the search for phases leaves in doubt.
std::vector<std::string> doubts_of(const physics::PhaseMap& map);
/// Why a step has no bubbles: its least action, and where that is.
std::string why_no_nucleation(const physics::Step& step);

/// The case at a temperature at which it has a wall between these phases.
struct Origin {
  Case one;
  PhaseGuess phases;
  std::vector<std::string> warnings = {};
};

/// On a route, at this temperature.
Origin origin_on(const Case& one, const physics::Route& route, double t);
/// As the recipe gives it, with what it lacks taken from the universe's history.
Origin origin_of(const Case& one);

/// ". A wall needs T from … to …", or nothing if that cannot be found.
std::string temperatures_with_wall(const Case& one);

}  // namespace wallflow::framework
