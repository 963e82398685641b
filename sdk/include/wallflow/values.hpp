// Small values that every kind of plugin shares.
#pragma once

#include <string>

namespace wallflow {

enum class Statistics { fermion, boson };

/// A function of z and its derivative, at one z.
struct Sloped {
  double value = 0;
  double slope = 0;
};

/// A number and a bound on its absolute numerical error.
struct Estimate {
  double value = 0;
  double error = 0;
};

/// One [species.LABEL] table of the recipe.
struct SpeciesInfo {
  std::string label;
  Statistics statistics = Statistics::fermion;
  double states = 0;  ///< N, antiparticles included
  bool perturbed = false;
};

}  // namespace wallflow
