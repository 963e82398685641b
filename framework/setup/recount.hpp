// Species that have one count of states in their collisions, and another in the friction.
#pragma once

#include <memory>
#include <vector>

#include "setup/plan.hpp"

namespace wallflow::framework {

/// A strategy that finds δf with the collisions' counts, and gives the friction of the true ones.
/// It is `strategy` itself unless they differ.
std::shared_ptr<const Strategy> recounted(std::shared_ptr<const Strategy> strategy,
                                          const std::vector<PreparedSpecies>& species);

}  // namespace wallflow::framework
