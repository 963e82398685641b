// What the framework reads off any strategy's solution.
#pragma once

#include <vector>

#include "wallflow/strategy.hpp"

namespace wallflow::framework {

/// Above this, δf is too large beside f for the linearised equation to be trusted.
inline constexpr double doubtful_perturbation = 0.3;

/// Where F(z) is given: few z, over which the trapezoid rule still integrates it.
std::vector<double> profile_grid(const Problem& problem);

/// The largest ∫ |δf|/E ÷ ∫ f/E over species and a few z, to some ten per cent.
double measure_perturbation(const Problem& problem, const Solution& solution);

}  // namespace wallflow::framework
