#include <wallflow/species.hpp>

namespace {

using namespace wallflow;

class KeptSpeciesPlugin final : public Species {
  // A key of the recipe's [species.kept_species] table.
  Parameter<double> y{this, "y", "its Yukawa coupling", {.fallback = 1, .range = non_negative}};

  Statistics statistics() const override { return Statistics::fermion; }
  double states() const override { return 4; }  // 2 spins, and the antiparticle

  // In GeV², from the wall's fields and the temperature in GeV.
  double mass2(std::span<const double> fields, double /*temperature*/) const override {
    const double phi = fields[0];
    return y * y * phi * phi / 2;
  }
};

}  // namespace

WALLFLOW_PLUGIN(KeptSpeciesPlugin, .name = "kept_species",
                .summary = "A Dirac fermion with a Yukawa mass", .formula = "m² = y² φ²/2")
