// Small values that every kind of plugin shares.
#pragma once

#include <functional>
#include <span>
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

/// A particle of the recipe's model, which a species may stand for.
struct ModelParticle {
  std::string name;
  Statistics statistics = Statistics::fermion;
  double states = 0;
  /// m² in GeV², from the model's fields and the temperature in GeV. It owns what it needs.
  std::function<double(std::span<const double> fields, double temperature)> mass2;
};

}  // namespace wallflow
