// What the framework reads off any strategy's solution.
#pragma once

#include <vector>

#include "setup/plan.hpp"
#include "stages/friction/columns.hpp"

namespace wallflow::framework {

/// Above this, δf is too large beside f for the linearised equation to be trusted.
inline constexpr double doubtful_perturbation = 0.3;
inline constexpr const char* doubtful_warning = "linearising is doubtful";

/// Where F(z) is given: few z, over which the trapezoid rule still integrates it.
std::vector<double> profile_grid(const Problem& problem);

/// A row of `col::point` as it stands if it fails, with F(z) at that many z.
Row unsolved_point(const Case& one, std::size_t positions);

void record_diagnostics(const Diagnostics& diagnostics, Row& point);
/// Sets an unsolved point's frictions, its F(z) at `z` and its diagnostics. Throws
/// Failure("not_finite").
void read_solution(const Case& one, const Problem& problem, const Solution& solution,
                   const std::vector<double>& z, Row& point);

}  // namespace wallflow::framework
