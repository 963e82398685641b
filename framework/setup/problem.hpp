// A case's species on a given wall → the Problem that a strategy solves.
#pragma once

#include <cstddef>
#include <functional>
#include <span>
#include <vector>

#include "physics/wall/kinetics.hpp"
#include "setup/plan.hpp"

namespace wallflow::framework {

using physics::Wall;

/// Throws Failure("negative_mass2") or Failure("not_finite"), saying where, if some m² is so on the
/// wall's grid. The problem's functions do the same between its points.
Problem make_problem(const Case& one, Wall wall);

/// On the case's profile, lacking only its flow. Throws InputError for a bad m² or a bad wall.
Problem problem_on_profile(const Case& one);
/// The case's own wall, in a plasma of constant temperature and speed.
Problem problem_at(const Case& one, double velocity);

/// `Problem::species` and then `Problem::bath`, each sorted by label, so that the order of a
/// recipe's tables changes no number.
std::vector<const PreparedSpecies*> solving_order(const Case& one);
/// The place in `Problem::species` of each perturbed species, in the recipe's order.
std::vector<std::size_t> output_order(const Case& one);

/// m² at these fields and this temperature, all in units of `unit` GeV. It may be negative or NaN.
double mass2_at(const PreparedSpecies& species, std::span<const double> fields, double temperature,
                double unit);

}  // namespace wallflow::framework
