#include "common/leading_log.hpp"
#include "common/thermal_mass.hpp"

namespace {

using namespace wallflow;
using namespace wallflow::leading_log;

class GluonAnnihilation final : public ScreenedAmplitude {
  Coupling alpha_s{this, couplings::alpha_s};
  ThermalMass m_q2{this, quark_mass2};

  Legs legs() const override { return {"gluon", "gluon", "light_quarks", "light_quarks"}; }
  double squared(double /*s*/, double t, double u) const override {
    const double g_s2 = g_squared(alpha_s);
    return g_s2 * g_s2 * 80.0 / 3 * pair(t, u, m_q2);
  }
};

}  // namespace

WALLFLOW_PLUGIN(GluonAnnihilation, .name = "gg_qq",
                .summary = "Two gluons annihilate into light quarks",
                .formula = "|M|² = g_s⁴ (80/3) u t [1/(t − m_q²)² + 1/(u − m_q²)²]")
