// What the framework reads off any strategy's solution.
#pragma once

#include <vector>

#include "setup/plan.hpp"

namespace wallflow::framework {

/// Above this, δf is too large beside f for the linearised equation to be trusted.
inline constexpr double doubtful_perturbation = 0.3;

/// Where F(z) is given: few z, over which the trapezoid rule still integrates it.
std::vector<double> profile_grid(const Problem& problem);

/// The perturbed species as they stand in a point that fails, with F(z) at that many z.
std::vector<SpeciesResult> unsolved_species(const Case& one, std::size_t positions);

/// Sets the point's frictions, its F(z) at `z` and its diagnostics. Throws Failure("not_finite").
void read_solution(const Case& one, const Problem& problem, const Solution& solution,
                   const std::vector<double>& z, Point& point);

}  // namespace wallflow::framework
