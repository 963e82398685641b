// What is kept of δf before a Solution is dropped.
#pragma once

#include <vector>

#include "stages/friction/columns.hpp"
#include "stages/friction/keys.hpp"
#include "wallflow/strategy.hpp"

namespace wallflow::framework {

/// Called once for each point that is solved, from any thread.
std::vector<Sample> sample_point(const FigureOptions& options, const Problem& problem,
                                 const Solution& solution, const Row& point);

}  // namespace wallflow::framework
