#include "common/leading_log.hpp"
#include "common/thermal_mass.hpp"
#include "wallflow/internal/references.hpp"

namespace {

using namespace wallflow;
using namespace wallflow::leading_log;

class WToGluon final : public ScreenedAmplitude {
  Coupling alpha_s{this, couplings::alpha_s};
  Coupling alpha_w{this, couplings::alpha_w};
  ThermalMass m_q2{this, quark_mass2};

  Legs legs() const override { return {"w_boson", "light_quarks", "gluon", "light_quarks"}; }
  double squared(double s, double /*t*/, double u) const override {
    const double g_s2 = g_squared(alpha_s);
    const double g_w2 = g_squared(alpha_w);
    return g_s2 * g_w2 * 24 * compton(s, u, m_q2);
  }
};

}  // namespace

WALLFLOW_PLUGIN(WToGluon, .name = "wq_gq", .summary = "A W turns into a gluon on a quark",
                .formula = "|M|² = g_s² g_w² 24 (−s u)/(u − m_q²)²",
                .references = {internal::moore_prokopec_1995()})
