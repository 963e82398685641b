// What a recipe may validly say, but most likely says by mistake.
#pragma once

#include <string>
#include <vector>

#include "setup/plan.hpp"

namespace wallflow::framework {

/// A reaction, and the table of the recipe that it comes from.
struct DeclaredReaction {
  const Reaction* reaction;
  std::string label;
  std::string where;
};

/// Warnings about a case whose species are prepared, and about its wall if it has a profile.
/// `legs` has a theory's bath beside the case's own species.
std::vector<std::string> likely_slips(const Case& one, const std::vector<SpeciesInfo>& legs,
                                      const std::vector<DeclaredReaction>& reactions,
                                      const std::vector<Split>& splits);

/// What to do about a process's leg that no species is labelled as.
std::string advice_on_leg(const std::string& leg, const Case& one);

/// A warning for each perturbed species whose mass changes, and is that of none of the model's
/// `particles`, if it lists any.
std::vector<std::string> foreign_masses(const Case& one,
                                        const std::vector<ModelParticle>& particles);

}  // namespace wallflow::framework
