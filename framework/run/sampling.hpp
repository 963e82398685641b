// What is kept of δf before a Solution is dropped, and the recipe's keys that choose it.
#pragma once

#include <vector>

#include "recipe/section.hpp"
#include "results/results.hpp"
#include "wallflow/strategy.hpp"

namespace wallflow::framework {

struct FigureOptions {};

/// Reads its tables from a case's `root`, and records them there. See `top_level_keys` too.
FigureOptions read_figure_options(Section& root);

/// Called once for each point that is solved, from any thread. The result is `Point::samples`.
std::vector<Sample> sample_point(const FigureOptions& options, const Problem& problem,
                                 const Solution& solution, double velocity);
/// Called once for each case, on a problem with no flow. The result is `CaseResult::samples`.
std::vector<Sample> sample_case(const FigureOptions& options, const Problem& problem);

}  // namespace wallflow::framework
