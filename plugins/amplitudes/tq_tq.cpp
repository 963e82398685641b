#include "common/leading_log.hpp"
#include "common/thermal_mass.hpp"
#include "wallflow/internal/references.hpp"

namespace {

using namespace wallflow;
using namespace wallflow::leading_log;

class TopQuark final : public ScreenedAmplitude {
  Coupling alpha_s{this, couplings::alpha_s};
  ThermalMass m_g2{this, gluon_mass2};

  Legs legs() const override { return {"top", "light_quarks", "top", "light_quarks"}; }
  double squared(double s, double t, double u) const override {
    const double g_s2 = g_squared(alpha_s);
    return g_s2 * g_s2 * 80.0 / 3 * coulomb(s, t, u, m_g2);
  }
};

}  // namespace

WALLFLOW_PLUGIN(TopQuark, .name = "tq_tq", .summary = "A top scatters off a light quark",
                .formula = "|M|² = g_s⁴ (80/3) (s² + u²)/(t − m_g²)²",
                .references = {internal::de_curtis_2022()})
