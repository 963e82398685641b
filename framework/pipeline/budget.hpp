// Solves a plan again under each of its variations, and tabulates the spread.
#pragma once

#include "pipeline/stage.hpp"

namespace wallflow::framework {

/// After `stage.solve(run)`. A variation that fails costs only its own part of the table.
void add_budget(const Stage& stage, Run& run);

}  // namespace wallflow::framework
