#include <numbers>

#include "wallflow/internal/references.hpp"
#include "wallflow/species.hpp"

namespace {

using namespace wallflow;

class WBoson final : public Species {
  Coupling alpha_w{this, couplings::alpha_w};

  Statistics statistics() const override { return Statistics::boson; }
  double states() const override { return 9; }  // W⁺, W⁻ and Z, with 3 spins each
  double mass2(std::span<const double> fields, double /*temperature*/) const override {
    const double g_w2 = 4 * std::numbers::pi * alpha_w;
    const double phi = fields[0];
    return g_w2 * phi * phi / 4;
  }
};

}  // namespace

WALLFLOW_PLUGIN(WBoson, .name = "w_boson", .summary = "The W and Z together: a boson with 9 states",
                .formula = "m² = g_w² φ²/4", .references = {internal::moore_prokopec_1995()})
