// The paper's own scheme (its section 3): twice the annihilation's loss term damps δf along the
// paths, and the rest of the collision term is a source, taken from the step before.
#pragma once

#include "ladder.hpp"

namespace wallflow::full {

/// Iterates on the resolution that each ladder has reached, and replaces `groups` by the result.
/// Returns the history. Throws ConvergenceFailure, "diverged" or "not_converged", with it.
Diagnostics iterate_as_in_paper(std::span<const std::unique_ptr<Ladder>> ladders, double target,
                                std::vector<GroupSolution>& groups);

}  // namespace wallflow::full
