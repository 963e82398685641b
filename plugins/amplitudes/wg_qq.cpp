#include "common/leading_log.hpp"
#include "common/thermal_mass.hpp"
#include "wallflow/internal/references.hpp"

namespace {

using namespace wallflow;
using namespace wallflow::leading_log;

class WGluonAnnihilation final : public ScreenedAmplitude {
  Coupling alpha_s{this, couplings::alpha_s};
  Coupling alpha_w{this, couplings::alpha_w};
  ThermalMass m_q2{this, quark_mass2};

  Legs legs() const override { return {"w_boson", "gluon", "light_quarks", "light_quarks"}; }
  double squared(double /*s*/, double t, double u) const override {
    const double g_s2 = g_squared(alpha_s);
    const double g_w2 = g_squared(alpha_w);
    return g_s2 * g_w2 * 24 * pair(t, u, m_q2);
  }
};

}  // namespace

WALLFLOW_PLUGIN(WGluonAnnihilation, .name = "wg_qq",
                .summary = "A W and a gluon annihilate into quarks",
                .formula = "|M|² = g_s² g_w² 24 u t [1/(t − m_q²)² + 1/(u − m_q²)²]",
                .references = {internal::moore_prokopec_1995()})
