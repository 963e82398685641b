// A species that throws wherever its field is above a limit, and declares a coupling of its own.
#include "wallflow/species.hpp"

namespace {

using namespace wallflow;

class Sulky final : public Species {
  Parameter<double> limit{this, "limit", "the largest field that it bears", {.fallback = 1e3}};
  Coupling kappa{this, {"kappa", "m²/φ²", 0.25, positive}};

  Statistics statistics() const override { return Statistics::fermion; }
  double states() const override { return 2; }
  double mass2(std::span<const double> fields, double /*temperature*/) const override {
    if (fields[0] > limit) {
      throw std::domain_error("too strong a field");
    }
    return kappa * fields[0] * fields[0];
  }
};

}  // namespace

WALLFLOW_PLUGIN(Sulky, .name = "sulky", .summary = "Throws in strong fields")
