// From a plan with a model to the speed and shape of its wall, under every strategy.
#pragma once

#include "base/parallel.hpp"
#include "results/results.hpp"
#include "setup/plan.hpp"

namespace wallflow::framework {

/// Fills `Results::walls`, and `Results::points` with the friction at each wall's speed. A search
/// that fails is recorded as such. Call it inside `with_threads`.
Results solve_velocities(const Plan& plan, const Progress& progress = {});

}  // namespace wallflow::framework
