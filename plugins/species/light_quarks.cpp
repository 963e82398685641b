#include "wallflow/species.hpp"

namespace {

using namespace wallflow;

class LightQuarks final : public Species {
  Statistics statistics() const override { return Statistics::fermion; }
  double states() const override { return 60; }  // 5 flavours × 2 spins × 3 colours, and antiquarks
  double mass2(std::span<const double> /*fields*/, double /*temperature*/) const override {
    return 0;
  }
  bool perturbed_by_default() const override { return false; }
};

}  // namespace

WALLFLOW_PLUGIN(LightQuarks, .name = "light_quarks",
                .summary = "The five light quarks: fermions with 60 states, a bath by default",
                .formula = "m² = 0")
