#include "wallflow/internal/references.hpp"
#include "wallflow/species.hpp"

namespace {

using namespace wallflow;

class Top final : public Species {
  Coupling y_t{this, couplings::y_t};

  Statistics statistics() const override { return Statistics::fermion; }
  double states() const override { return 12; }  // 2 spins × 3 colours, and the antitop
  double mass2(std::span<const double> fields, double /*temperature*/) const override {
    const double phi = fields[0];
    return y_t * y_t * phi * phi / 2;
  }
};

}  // namespace

WALLFLOW_PLUGIN(Top, .name = "top", .summary = "The top quark: a fermion with 12 states",
                .formula = "m² = y_t² φ²/2", .references = {internal::de_curtis_2022()})
