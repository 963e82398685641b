#include "common/leading_log.hpp"
#include "common/thermal_mass.hpp"
#include "wallflow/internal/references.hpp"

namespace {

using namespace wallflow;
using namespace wallflow::leading_log;

class WQuark final : public ScreenedAmplitude {
  Coupling alpha_w{this, couplings::alpha_w};
  ThermalMass m_q2{this, quark_mass2};
  ThermalMass m_w2{this, w_mass2};

  Legs legs() const override { return {"w_boson", "light_quarks", "w_boson", "light_quarks"}; }
  double squared(double s, double t, double u) const override {
    const double g_w2 = g_squared(alpha_w);
    return g_w2 * g_w2 * (27.0 / 2 * compton(s, u, m_q2) + 36 * coulomb(s, t, u, m_w2));
  }
};

}  // namespace

WALLFLOW_PLUGIN(WQuark, .name = "wq_wq", .summary = "A W scatters off a quark",
                .formula = "|M|² = g_w⁴ [(27/2) (−s u)/(u − m_q²)² + 36 (s² + u²)/(t − m_W²)²]",
                .references = {internal::moore_prokopec_1995()})
