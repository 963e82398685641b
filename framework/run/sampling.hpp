// What is kept of δf before a Solution is dropped.
#pragma once

#include <vector>

#include "results/results.hpp"
#include "setup/figure_options.hpp"
#include "wallflow/strategy.hpp"

namespace wallflow::framework {

/// Called once for each point that is solved, from any thread. The result is `Point::samples`.
std::vector<Sample> sample_point(const FigureOptions& options, const Problem& problem,
                                 const Solution& solution, const Point& point);

}  // namespace wallflow::framework
