#include "common/leading_log.hpp"
#include "common/thermal_mass.hpp"
#include "wallflow/internal/references.hpp"

namespace {

using namespace wallflow;
using namespace wallflow::leading_log;

class WToLeptons final : public ScreenedAmplitude {
  Coupling alpha_w{this, couplings::alpha_w};
  ThermalMass m_l2{this, lepton_mass2};

  Legs legs() const override { return {"w_boson", "w_boson", "leptons", "leptons"}; }
  double squared(double /*s*/, double t, double u) const override {
    const double g_w2 = g_squared(alpha_w);
    return g_w2 * g_w2 * 9.0 / 2 * pair(t, u, m_l2);
  }
};

}  // namespace

WALLFLOW_PLUGIN(WToLeptons, .name = "ww_ll", .summary = "Two Ws annihilate into leptons",
                .formula = "|M|² = g_w⁴ (9/2) u t [1/(t − m_l²)² + 1/(u − m_l²)²]",
                .references = {internal::moore_prokopec_1995()})
