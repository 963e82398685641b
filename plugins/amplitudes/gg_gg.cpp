#include "common/leading_log.hpp"
#include "common/thermal_mass.hpp"

namespace {

using namespace wallflow;
using namespace wallflow::leading_log;

class GluonGluon final : public ScreenedAmplitude {
  Coupling alpha_s{this, couplings::alpha_s};
  ThermalMass m_g2{this, gluon_mass2};

  Legs legs() const override { return {"gluon", "gluon", "gluon", "gluon"}; }
  double squared(double s, double t, double u) const override {
    const double g_s2 = g_squared(alpha_s);
    return g_s2 * g_s2 * 72 * four_vectors(s, t, u, m_g2);
  }
};

}  // namespace

WALLFLOW_PLUGIN(GluonGluon, .name = "gg_gg", .summary = "Two gluons scatter",
                .formula = "|M|² = g_s⁴ 72 [−s u/(t − m_g²)² − s t/(u − m_g²)²]")
