#include "common/leading_log.hpp"
#include "common/thermal_mass.hpp"

namespace {

using namespace wallflow;
using namespace wallflow::leading_log;

class WW final : public ScreenedAmplitude {
  Coupling alpha_w{this, couplings::alpha_w};
  ThermalMass m_w2{this, w_mass2};

  Legs legs() const override { return {"w_boson", "w_boson", "w_boson", "w_boson"}; }
  double squared(double s, double t, double u) const override {
    const double g_w2 = g_squared(alpha_w);
    return g_w2 * g_w2 * 32 * four_vectors(s, t, u, m_w2);
  }
};

}  // namespace

WALLFLOW_PLUGIN(WW, .name = "ww_ww", .summary = "Two Ws scatter",
                .formula = "|M|² = g_w⁴ 32 [−s u/(t − m_W²)² − s t/(u − m_W²)²]")
