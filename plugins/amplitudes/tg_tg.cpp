#include "common/leading_log.hpp"
#include "common/thermal_mass.hpp"
#include "wallflow/internal/references.hpp"

namespace {

using namespace wallflow;
using namespace wallflow::leading_log;

class TopGluon final : public ScreenedAmplitude {
  Coupling alpha_s{this, couplings::alpha_s};
  ThermalMass m_q2{this, quark_mass2};
  ThermalMass m_g2{this, gluon_mass2};

  Legs legs() const override { return {"top", "gluon", "top", "gluon"}; }
  double squared(double s, double t, double u) const override {
    const double g_s2 = g_squared(alpha_s);
    return g_s2 * g_s2 * (64.0 / 9 * compton(s, u, m_q2) + 16 * coulomb(s, t, u, m_g2));
  }
};

}  // namespace

WALLFLOW_PLUGIN(TopGluon, .name = "tg_tg", .summary = "A top scatters off a gluon",
                .formula = "|M|² = g_s⁴ [(64/9) (−s u)/(u − m_q²)² + 16 (s² + u²)/(t − m_g²)²]",
                .references = {internal::de_curtis_2022()})
