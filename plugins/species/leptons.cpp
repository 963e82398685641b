#include "wallflow/species.hpp"

namespace {

using namespace wallflow;

class Leptons final : public Species {
  Statistics statistics() const override { return Statistics::fermion; }
  double states() const override { return 18; }  // the count that the W's amplitudes assume
  double mass2(std::span<const double> /*fields*/, double /*temperature*/) const override {
    return 0;
  }
  bool perturbed_by_default() const override { return false; }
};

}  // namespace

WALLFLOW_PLUGIN(Leptons, .name = "leptons",
                .summary = "The left-handed leptons: fermions with 18 states, a bath by default",
                .formula = "m² = 0")
