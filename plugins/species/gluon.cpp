#include "wallflow/species.hpp"

namespace {

using namespace wallflow;

class Gluon final : public Species {
  Statistics statistics() const override { return Statistics::boson; }
  double states() const override { return 16; }  // 2 spins × 8 colours
  double mass2(std::span<const double> /*fields*/, double /*temperature*/) const override {
    return 0;
  }
  bool perturbed_by_default() const override { return false; }
};

}  // namespace

WALLFLOW_PLUGIN(Gluon, .name = "gluon",
                .summary = "The gluon: a boson with 16 states, a bath by default",
                .formula = "m² = 0")
