#include "common/leading_log.hpp"
#include "common/thermal_mass.hpp"
#include "wallflow/internal/references.hpp"

namespace {

using namespace wallflow;
using namespace wallflow::leading_log;

class WLepton final : public ScreenedAmplitude {
  Coupling alpha_w{this, couplings::alpha_w};
  ThermalMass m_l2{this, lepton_mass2};
  ThermalMass m_w2{this, w_mass2};

  Legs legs() const override { return {"w_boson", "leptons", "w_boson", "leptons"}; }
  double squared(double s, double t, double u) const override {
    const double g_w2 = g_squared(alpha_w);
    return g_w2 * g_w2 * (9.0 / 2 * compton(s, u, m_l2) + 12 * coulomb(s, t, u, m_w2));
  }
};

}  // namespace

WALLFLOW_PLUGIN(WLepton, .name = "wl_wl", .summary = "A W scatters off a lepton",
                .formula = "|M|² = g_w⁴ [(9/2) (−s u)/(u − m_l²)² + 12 (s² + u²)/(t − m_W²)²]",
                .references = {internal::moore_prokopec_1995()})
