// Reactions that differ only in the names of their bath legs are integrated as one.
#pragma once

#include "physics/collisions/assembly.hpp"

namespace wallflow::framework {

/// Under massless kinematics a bath leg is known by its statistics alone. So the |M|² of reactions
/// that are then alike are summed first, which a file of a hundred processes needs.
std::vector<BoundReaction> merge_alike(std::vector<BoundReaction> reactions,
                                       const std::vector<SpeciesInfo>& species);

}  // namespace wallflow::framework
