#include "common/leading_log.hpp"
#include "common/thermal_mass.hpp"

namespace {

using namespace wallflow;
using namespace wallflow::leading_log;

class GluonQuark final : public ScreenedAmplitude {
  Coupling alpha_s{this, couplings::alpha_s};
  ThermalMass m_q2{this, quark_mass2};
  ThermalMass m_g2{this, gluon_mass2};

  Legs legs() const override { return {"gluon", "light_quarks", "gluon", "light_quarks"}; }
  double squared(double s, double t, double u) const override {
    const double g_s2 = g_squared(alpha_s);
    return g_s2 * g_s2 * (80.0 / 3 * compton(s, u, m_q2) + 60 * coulomb(s, t, u, m_g2));
  }
};

}  // namespace

WALLFLOW_PLUGIN(GluonQuark, .name = "gq_gq", .summary = "A gluon scatters off a light quark",
                .formula = "|M|² = g_s⁴ [(80/3) (−s u)/(u − m_q²)² + 60 (s² + u²)/(t − m_g²)²]")
