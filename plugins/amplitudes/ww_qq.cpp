#include "common/leading_log.hpp"
#include "common/thermal_mass.hpp"
#include "wallflow/internal/references.hpp"

namespace {

using namespace wallflow;
using namespace wallflow::leading_log;

class WToQuarks final : public ScreenedAmplitude {
  Coupling alpha_w{this, couplings::alpha_w};
  ThermalMass m_q2{this, quark_mass2};

  Legs legs() const override { return {"w_boson", "w_boson", "light_quarks", "light_quarks"}; }
  double squared(double /*s*/, double t, double u) const override {
    const double g_w2 = g_squared(alpha_w);
    return g_w2 * g_w2 * 27.0 / 2 * pair(t, u, m_q2);
  }
};

}  // namespace

WALLFLOW_PLUGIN(WToQuarks, .name = "ww_qq", .summary = "Two Ws annihilate into quarks",
                .formula = "|M|² = g_w⁴ (27/2) u t [1/(t − m_q²)² + 1/(u − m_q²)²]",
                .references = {internal::moore_prokopec_1995()})
