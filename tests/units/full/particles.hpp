// A second solution with real collisions: δf as a swarm of weighted particles, each followed
// through the wall and through random collisions. It has no grid, no basis and no collision
// integrals.
#pragma once

#include <array>
#include <functional>
#include <vector>

#include "wallflow/strategy.hpp"

namespace wallflow::testing {

/// A way for a particle of the species to meet b and become c and d, under massless kinematics.
struct Encounter {
  enum class Leg { itself, bath_fermion, bath_boson };
  std::array<Leg, 3> others;
  /// The number of the species' legs, over the process's symmetry factor n.
  double multiplicity = 1;
  std::function<double(double s, double t, double u)> squared;
};

struct Swarm {
  std::vector<Encounter> encounters;
  /// About a diffusion length behind the wall. It changes the noise alone.
  double stride = 0;
  std::size_t histories = 0;
};

/// The friction of one species at constant T and v, with its standard deviation.
Estimate friction_of_swarm(const Problem& problem, std::size_t species, const Swarm& swarm);

}  // namespace wallflow::testing
